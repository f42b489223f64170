"""8-bit pixels that go by a table of the picture's common colours."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import autowb
from autowb.applying import colour_table
from autowb.applying.float_path import Transform
from autowb.applying.kernels import needs_colour_table


@pytest.fixture
def fix(orange):
    fix = autowb.estimate(orange)
    assert needs_colour_table(fix.formula, autowb.SRGB, orange)
    return fix


def speckled(orange, channels=3, seed=0):
    """Common colours, among rare ones from more cells than a table has room for."""
    random = np.random.default_rng(seed)
    pixels = random.integers(0, 256, (1201, 1403, channels), np.uint8)
    common = random.random(pixels.shape[:2]) < 0.3
    pixels[common, :3] = np.resize(orange, (common.sum(), 3))
    return pixels


def assert_right(fix, pixels, result):
    plain = np.empty((pixels[..., 0].size, pixels.shape[2]))
    Transform(fix.formula, autowb.SRGB)(pixels.reshape(plain.shape) / 255, plain)
    assert np.abs(result.reshape(plain.shape) - np.rint(255 * plain.clip(0, 1))).max() <= 1
    assert np.array_equal(result[..., 3:], pixels[..., 3:])


def test_no_two_cells_share_a_key():
    red, green, blue = np.mgrid[:256:4, :256:4, :256:4].reshape(3, -1).astype(np.uint32)
    assert len(np.unique(colour_table._keys(red | green << 8 | blue << 16))) == 64**3


@pytest.mark.parametrize("channels", [3, 4])
def test_common_and_rare_colours_come_out_alike_wherever_they_stand(fix, orange, channels):
    pixels = speckled(orange, channels)
    result = fix.apply(pixels)
    assert_right(fix, pixels, result)
    assert np.array_equal(fix.apply(pixels[::-1, ::-1])[::-1, ::-1], result)
    assert np.array_equal(np.vstack([fix.apply(strip) for strip in np.array_split(pixels, 7)]), result)
    assert np.array_equal(fix.apply(pixels[:1, :1]), result[:1, :1])


@pytest.mark.parametrize("channels", [3, 4])
def test_a_part_is_corrected_in_place_and_the_rest_stays(fix, orange, channels):
    pixels = speckled(orange, channels)
    wanted = pixels.copy()
    wanted[5:, 3:-9] = fix.apply(pixels[5:, 3:-9].copy())
    fix.apply(pixels[5:, 3:-9], out=pixels[5:, 3:-9])
    assert np.array_equal(pixels, wanted)


def test_pictures_that_share_a_correction_may_be_corrected_at_once(fix, orange):
    pictures = [speckled(orange, seed=seed) for seed in range(3)]
    with ThreadPoolExecutor(3) as threads:
        results = list(threads.map(fix.apply, pictures))
    for pixels, result in zip(pictures, results, strict=True):
        assert_right(fix, pixels, result)
