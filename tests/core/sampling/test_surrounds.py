"""What a camera or an eyepiece puts around the scene does not vote."""

import io

import numpy as np
import pytest
import skimage.data
from PIL import Image, ImageDraw

import autowb
from tests.core.pictures import decode, degrees, to_bytes

PHOTO = to_bytes(decode(skimage.data.chelsea() / 255) * [0.6, 0.75, 0.9])
ROWS, COLUMNS = np.mgrid[: PHOTO.shape[0], : PHOTO.shape[1]]


def as_jpeg(pixels):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "JPEG", quality=85)
    return np.asarray(Image.open(file))


def bar(paper, ink, height=30):
    strip = Image.new("RGB", (PHOTO.shape[1], height), paper)
    ImageDraw.Draw(strip).text(
        (8, height // 2), "GATE 4    -3 C    2031/11/05  06:12", ink, font_size=16, anchor="lm"
    )
    return np.asarray(strip)


def assert_only_these_vote(picture, pixels, within=0.7):
    """Gray world's light is the mean of what votes."""
    fix = autowb.estimate(picture, "gray-world", border="skip")
    assert fix.details == {"border": True}
    assert degrees(fix.illuminant, decode(pixels / 255).reshape(-1, 3).mean(axis=0)) < within


@pytest.mark.parametrize("turns", range(4))
@pytest.mark.parametrize("colours", [("#ebebeb", "black"), ("black", "white"), ("#e07010", "white")], ids=str)
def test_an_info_bar_along_any_edge(colours, turns):
    assert_only_these_vote(as_jpeg(np.rot90(np.vstack([PHOTO, bar(*colours)]), turns)), PHOTO)


def test_bars_of_two_colours_above_and_below():
    assert_only_these_vote(np.vstack([bar("black", "white"), PHOTO, bar("#dddddd", "black", 50)]), PHOTO)


def test_a_strip_of_clear_sky_is_no_bar():
    photo = np.vstack([np.full((40, PHOTO.shape[1], 3), (150, 185, 235), np.uint8), PHOTO])
    assert "border" not in autowb.estimate(photo, "gray-world", border="skip").details


@pytest.mark.parametrize(
    ("middle", "radii"),
    [((150, 225), (130, 130)), ((150, 225), (190, 190)), ((135, 260), (140, 140)), ((150, 225), (135, 195))],
    ids=["whole", "cut by the frame", "off centre", "oval"],
)
def test_a_round_field_with_a_coloured_fringe(middle, radii):
    away = np.hypot((ROWS - middle[0]) / radii[0], (COLUMNS - middle[1]) / radii[1])
    picture = np.where(away[..., None] < 0.97, PHOTO, (40, 90, 230))
    picture = np.where(away[..., None] < 1, picture, np.random.default_rng(0).integers(4, 16, PHOTO.shape))
    assert_only_these_vote(as_jpeg(picture.astype(np.uint8)), PHOTO[away < 0.95])


def test_a_night_scene_with_dark_corners_is_no_round_field():
    lit = np.hypot(ROWS - 150, COLUMNS - 225) < 110 + 35 * np.sin(5 * np.arctan2(ROWS - 150, COLUMNS - 225))
    assert "border" not in autowb.estimate(PHOTO * lit[..., None], "gray-world", border="skip").details
