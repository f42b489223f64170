"""Giving a picture the look of another."""

from itertools import pairwise

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_array_equal
from skimage import color, transform

import autowb
from tests.core.pictures import LUMINANCE, WARM, decode, encode, photo, to_bytes
from tests.core.shoots import lit, scenes

SCENE = 0.8 * decode(skimage.data.coffee()[::2, ::2] / 255)
LEFT, RIGHT = SCENE[:180, :180], SCENE[20:, 120:]
COOLER = np.array([0.6, 0.75, 1])


def difference(result, light):
    return color.deltaE_ciede2000(color.rgb2lab(result), color.rgb2lab(to_bytes(light))).mean()


def turned(light):
    move = transform.SimilarityTransform(scale=0.95, rotation=0.06, translation=(8, -4))
    return transform.warp(light, move, mode="edge")


@pytest.mark.parametrize(
    ("frame", "reference"),
    [(RIGHT, LEFT), (LEFT, RIGHT), (turned(RIGHT), LEFT), (RIGHT, LEFT[::2, ::2]), (SCENE[90:], SCENE[:130])],
    ids=["right", "left", "hand-held", "smaller reference", "below"],
)
def test_overlapping_frames_get_one_colour_and_brightness(frame, reference):
    shot = to_bytes(0.7 * frame * COOLER)
    fix = autowb.estimate_match(shot, to_bytes(reference))
    assert fix.details == {"matched_by": "overlap"}
    assert difference(autowb.Correction.from_json(fix.to_json()).apply(shot), frame) < 1.5


def test_what_moved_between_the_frames_does_not_count():
    reference = LEFT.copy()
    reference[60:100, 140:170] = (0.05, 0.1, 0.6)
    assert difference(autowb.match(to_bytes(RIGHT * COOLER), to_bytes(reference)), RIGHT) < 1.5


def test_another_scene_takes_the_references_warmth_and_keeps_its_brightness():
    other = 0.8 * decode(skimage.data.stereo_motorcycle()[0][::4, ::4] / 255)
    shot = to_bytes(photo() * COOLER)
    fix = autowb.estimate_match(shot, to_bytes(other * WARM))
    brightness = (decode(shot / 255) @ LUMINANCE).mean()
    wanted = photo() * WARM * brightness / (photo() * WARM @ LUMINANCE).mean()
    assert fix.details == {"matched_by": "light"}
    assert difference(fix.apply(shot), wanted) < difference(autowb.balance(shot), wanted) / 2
    assert (decode(fix.apply(shot) / 255) @ LUMINANCE).mean() == pytest.approx(brightness, rel=0.02)


def test_a_photo_matches_itself_as_it_is():
    fix = autowb.estimate_match(to_bytes(LEFT), to_bytes(LEFT))
    assert fix.is_identity and fix.details["alike"]


def test_another_scene_gives_a_visible_change_or_is_called_alike():
    fixes = [
        (each, autowb.estimate_match(each, other)) for each, other in pairwise(scenes()[:3] + scenes()[5:])
    ]
    for scene, fix in fixes:
        change = difference(fix.apply(scene), decode(scene / 255))
        assert change == 0 if fix.details.get("alike") else change > 1
    assert not all(fix.is_identity for _, fix in fixes)


def test_a_slightly_warmer_reference_makes_it_warmer():
    plain, other = scenes()[:2]
    cool, warm = (
        autowb.estimate_match(plain, lit(other, light)) for light in ((0.85, 0.9, 1), (1, 0.88, 0.72))
    )
    assert warm.gains[0] / warm.gains[2] > 1.15 * cool.gains[0] / cool.gains[2]


def test_the_two_may_be_stored_differently():
    p3 = autowb.Space.from_chromaticities((0.68, 0.32), (0.265, 0.69), (0.15, 0.06), (0.3127, 0.329))
    reference = np.rint(65535 * encode(LEFT @ np.linalg.inv(p3.to_srgb).T)).astype(np.uint16)
    result = autowb.match(RIGHT * COOLER, reference, linear=True, reference_space=p3)
    assert difference(to_bytes(result), RIGHT) < 0.5


def test_the_common_options_work():
    shot = to_bytes(RIGHT * COOLER)
    assert_array_equal(autowb.match(shot, to_bytes(LEFT), strength=0), shot)
    with pytest.raises(autowb.Error, match="no option 'caution'"):
        autowb.match(shot, shot, caution=0)


@pytest.mark.parametrize(
    "odd", [np.full((1, 1, 3), 0.5), np.ones((40, 40, 3)), photo()[:2], photo() * (1, 0, 0)]
)
def test_odd_pictures_give_proper_numbers(odd):
    assert np.isfinite(autowb.match(odd, photo())).all() and np.isfinite(autowb.match(photo(), odd)).all()


@pytest.mark.parametrize("reference", [np.zeros((9, 9, 3)), np.ones((9, 9)), "first.jpg"])
def test_a_bad_reference_is_named(reference):
    with pytest.raises(autowb.Error, match="the reference"):
        autowb.match(photo(), reference)
