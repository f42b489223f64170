"""What protection makes of pixels with clipped channels, when a blue cast is taken out."""

import json

import numpy as np
import pytest
import skimage.data

import autowb
from autowb.applying.highlights import at_risk, protect
from tools.pictures import with_cast

KNEE = 0.88
SKIN = (0.85, 0.8, 1), (0.9, 0.72, 0.55)  # as shot, and as the matrix alone leaves it
SKY = (0.3, 0.7, 1), (0.55, 0.66, 0.6)
WHITE = (1, 1, 1), (1.1, 0.9, 0.6)


def protected(old, new, keep_hue=True):
    return protect(np.array(old, float)[:, None], np.array(new, float)[:, None], KNEE, keep_hue)[:, 0]


def test_bright_skin_does_not_turn_purple():
    red, green, blue = protected(*SKIN)
    assert red > green > blue


def test_a_clipped_sky_stays_blue():
    red, green, blue = protected(*SKY)
    assert blue - green == pytest.approx(green - red) and blue > green


@pytest.mark.parametrize("keep_hue", [False, True])
def test_blown_white_stays_white(keep_hue):
    assert protected(*WHITE, keep_hue) == pytest.approx([1, 1, 1])


def test_without_keep_hue_a_channel_rises_to_the_brightest():
    """Corrections that were stored without the key count on this."""
    assert protected(*SKIN, keep_hue=False) == pytest.approx([0.9, 0.72, 0.9])


@pytest.fixture(scope="module")
def shot():
    return with_cast(skimage.data.astronaut()[::4, ::4], (0.55, 0.95, 1.55))


def test_a_stored_correction_keeps_the_hue_only_if_it_says_so(shot):
    fix = autowb.estimate(shot)
    data = json.loads(fix.to_json())
    assert autowb.Correction.from_json(json.dumps(data)).formula.keep_hue
    del data["formula"]["keep_hue"]
    assert not autowb.Correction.from_json(json.dumps(data)).formula.keep_hue


@pytest.mark.parametrize("channels", [3, 4])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_whole_numbers_are_protected_as_floats_are(shot, dtype, channels):
    fix, white = autowb.estimate(shot), np.iinfo(dtype).max
    bright = np.random.default_rng(0).integers(white // 2, white, (600, 600, channels), dtype, endpoint=True)
    wanted = fix.apply(bright / white).clip(0, 1)
    assert np.abs(fix.apply(bright) / white - wanted).max() < 1.5 / 255


@pytest.mark.parametrize("method", ["auto", "gray-point"])
@pytest.mark.parametrize("blown", [255, 250, 245])  # many cameras and most JPEGs fall short of 255
def test_blown_white_stays_white_after_a_click_on_a_gray_in_orange_light(orange, method, blown):
    photo = orange.copy()
    photo[:20, :40], photo[-20:, :40] = blown, (152, 101, 36)
    result = autowb.balance(photo, method, color=(152, 101, 36)).astype(int)
    assert np.ptp(result[-10, 20]) <= 1
    assert result[10, 20].min() >= blown - 5 and result[10, 20, 1] - result[10, 20, 0] <= 12


@pytest.mark.parametrize("keep_hue", [False, True])
def test_no_pixel_that_protection_changes_is_passed_over(keep_hue):
    old, new = np.random.default_rng(0).uniform(0.5, 1.1, (2, 3, 5000))
    changed = np.flatnonzero((protect(old, new, 0.8, keep_hue) != new).any(axis=0))
    found = at_risk(old, new, 0.8, keep_hue)
    assert set(changed) <= set(found) and len(found) < (old > 0.8).any(axis=0).sum()
