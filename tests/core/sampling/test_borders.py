"""A scan's border, mount or mat does not vote. Sky, snow and a backdrop do."""

import numpy as np
import pytest
import skimage.data
from PIL import Image

import autowb
from tests.core.pictures import decode, degrees, to_bytes

PRINT = to_bytes(decode(skimage.data.coffee()[::2, ::2] / 255) * [0.6, 0.75, 0.9])
MATS = {
    "paper": (242, 242, 242),
    "slide mount": (12, 12, 12),
    "cream": (235, 222, 190),
    "green": (40, 90, 60),
}


def framed(photo, colour, width=30, angle=0):
    turned = Image.fromarray(photo).rotate(angle, Image.Resampling.BILINEAR, expand=True, fillcolor=colour)
    scan = Image.new("RGB", (turned.width + 2 * width, turned.height + 2 * width), colour)
    scan.paste(turned, (width, width))
    return np.array(scan)


def grainy(pixels, noise=1.5):
    return np.random.default_rng(0).normal(pixels, noise).round().clip(0, 255).astype(np.uint8)


def assert_only_the_print_votes(scan):
    """Gray world's light is the mean of what votes."""
    fix = autowb.estimate(scan, "gray-world", border="skip")
    assert fix.details == {"border": True}
    assert degrees(fix.illuminant, decode(PRINT / 255).mean(axis=(0, 1))) < 1


@pytest.mark.parametrize("angle", [0, 1.5, -7, 20])
@pytest.mark.parametrize("mat", MATS)
def test_a_border_of_any_colour_at_any_skew(mat, angle):
    assert_only_the_print_votes(grainy(framed(PRINT, MATS[mat], angle=angle)))


@pytest.mark.parametrize("width", [5, 200])
def test_a_thin_border_and_a_wide_mat(width):
    assert_only_the_print_votes(framed(PRINT, MATS["paper"], width))


def test_dust_hairs_and_a_caption_on_the_border():
    scan = grainy(framed(PRINT, MATS["paper"], angle=3))
    for row, column in np.random.default_rng(1).integers(0, scan.shape[:2], (300, 2)):
        scan[row : row + 2, column : column + 2] = 40
    scan[:, 12] = scan[-18:-10, 120:200] = 60
    assert_only_the_print_votes(scan)


def test_a_print_with_a_margin_on_a_mat():
    assert_only_the_print_votes(grainy(framed(framed(PRINT, MATS["paper"], 15), MATS["green"], angle=4)))


def test_a_print_in_the_scanners_corner():
    assert_only_the_print_votes(grainy(framed(PRINT, MATS["paper"], 80)[80:, 80:]))


def test_two_prints_on_the_glass():
    assert_only_the_print_votes(grainy(np.hstack([framed(PRINT, MATS["paper"])] * 2)))


@pytest.mark.parametrize("method", ["auto", "faded", "underwater", "mixed-light"])
def test_these_methods_skip_it_unasked(method):
    fix = autowb.estimate(framed(PRINT, MATS["cream"], 100), method)
    assert fix.details["border"] and "graphic" not in fix.details.get("note", "")
    framed_result, plain = (each.parts()[0].apply(PRINT) for each in (fix, autowb.estimate(PRINT, method)))
    assert np.abs(framed_result.astype(int) - plain).mean() < 4


def test_a_papers_method_counts_it_unless_asked():
    scan = framed(PRINT, MATS["cream"])
    fix = autowb.estimate(scan, "gray-world", exclude_clipped=False)
    assert fix.details == {} and degrees(fix.illuminant, decode(scan / 255).mean(axis=(0, 1))) < 0.01


ROWS, COLUMNS = np.mgrid[:200, :300]
PLAIN_PARTS = {
    "sky over a level horizon": ROWS < 80,
    "sky over hills": 80 + 15 * np.sin(COLUMNS / 25) > ROWS,
    "sky and snow": (ROWS < 60) | (140 + 6 * np.sin(COLUMNS / 15) < ROWS),
    "a backdrop round a plate": np.hypot(ROWS - 100, COLUMNS - 150) > 80,
    "a backdrop behind a bust": (np.hypot(ROWS - 70, COLUMNS - 150) > 45)
    & (np.hypot(ROWS - 210, COLUMNS - 150) > 100),
}


@pytest.mark.parametrize("name", PLAIN_PARTS)
def test_what_is_plain_in_a_photo_is_no_border(name):
    photo = grainy(np.where(PLAIN_PARTS[name][..., None], [225, 232, 240], PRINT))
    assert "border" not in autowb.estimate(photo, "gray-world", border="skip").details
