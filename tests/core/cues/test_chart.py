"""The method `chart`, on simulated photos of a ColorChecker."""

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal
from skimage import color

import autowb
from tests.core.pictures import LUMINANCE, WARM, decode, to_bytes
from tools.accuracy.scenes import PATCHES, chart_corners, patch_colours, with_chart

SCENE = 0.8 * decode(skimage.data.coffee() / 255)
SIZE = SCENE.shape[1::-1]
CORNERS = chart_corners(SCENE.shape, 0.4, 20, 0.2)
PHOTO = with_chart(SCENE, CORNERS)
SKIN = (0.5, 0.3, 0.2)


def lab(result, corners=CORNERS):
    return color.rgb2lab(patch_colours(result / 255, corners)[None])[0]


def gray_chroma(result, corners=CORNERS):
    return np.hypot(*lab(result, corners)[19:23, 1:].T).max()


def points(text):
    return np.array(text.replace(" ", ",").split(","), float).reshape(-1, 2) * SIZE


@pytest.mark.parametrize(
    ("share", "degrees", "lean"),
    [(0.8, 0, 0), (0.4, 90, 0.4), (0.3, 225, 0.3), (0.1, 160, 0.2), (0.1, 310, 0)],
)
def test_it_is_found_at_any_angle_and_size(share, degrees, lean):
    corners = chart_corners(SCENE.shape, share, degrees, lean)
    shot = to_bytes(with_chart(SCENE, corners) * WARM)
    fix = autowb.estimate(shot, "chart")
    assert_allclose(points(fix.details["corners"]), corners, atol=share * SIZE[0] / 24)
    assert gray_chroma(fix.apply(shot), corners) < 1


def test_it_is_found_in_a_mirror_and_when_cut_off():
    assert_allclose(
        autowb.estimate(to_bytes(PHOTO * WARM)[:, ::-1], "chart").illuminant, WARM / WARM[1], rtol=0.03
    )
    assert_allclose(
        autowb.estimate(to_bytes(PHOTO * WARM)[:, :365], "chart").illuminant, WARM / WARM[1], rtol=0.03
    )


def test_grays_are_neutral_at_every_level_though_each_channel_has_its_own_curve():
    shot = to_bytes((PHOTO * WARM) ** (0.9, 1, 1.15))
    fix = autowb.Correction.from_json(autowb.estimate(shot, "chart").to_json())
    assert gray_chroma(fix.apply(shot)) < 1


@pytest.mark.parametrize("covered", [[20], [12, 13, 18, 19], [4, 5, 10, 11, 17, 23]])
def test_covered_patches_do_not_count(covered):
    patches = PATCHES.copy()
    patches[covered] = SKIN
    fix = autowb.estimate(to_bytes(with_chart(SCENE, CORNERS, patches) * WARM), "chart")
    assert_allclose(fix.illuminant, WARM / WARM[1], rtol=0.03)
    assert 21 - len(covered) <= len(points(fix.details["patches"])) <= 24 - len(covered)


def test_blown_patches_do_not_count():
    light = 2.2 * WARM
    fix = autowb.estimate(to_bytes(PHOTO * light), "chart")
    assert_allclose(fix.illuminant, WARM / WARM[1], rtol=0.03)
    assert len(points(fix.details["patches"])) <= np.sum((PATCHES * light).max(axis=1) < 1)


def test_all_patches_undoes_a_mixing_of_the_channels():
    dull = np.array([[0.7, 0.25, 0.05], [0.15, 0.7, 0.15], [0.05, 0.3, 0.65]])
    shot = to_bytes(PHOTO @ dull.T * WARM)

    def error(**options):
        light = decode(autowb.balance(shot, "chart", **options) / 255)
        light *= (PATCHES @ LUMINANCE).sum() / (patch_colours(light, CORNERS) @ LUMINANCE).sum()
        return color.deltaE_ciede2000(lab(to_bytes(light)), lab(to_bytes(PHOTO))).mean()

    assert error(all_patches=True) < 2 < 4 < error()


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [1, 2, 3, 0], [2, 1, 0, 3], [0, 1, 3, 2]])
def test_corners_may_be_given_in_any_order(order):
    shot = to_bytes(PHOTO * WARM)
    fix = autowb.estimate(shot, "chart", corners=(CORNERS[order] + 3) / SIZE)
    assert_allclose(points(fix.details["corners"]), CORNERS + 3, atol=0.1)
    assert gray_chroma(fix.apply(shot)) < 1


def tiles():
    return with_chart(SCENE, CORNERS, PATCHES[np.random.default_rng(0).permutation(24)])


@pytest.mark.parametrize(
    ("light", "corners"),
    [(SCENE, None), (tiles(), None), (SCENE, CORNERS / SIZE), (PHOTO, "0,0,0,0,0,0,0,0")],
    ids=["photo", "coloured tiles", "wrong corners", "one point"],
)
def test_without_a_chart_it_says_so_and_changes_nothing(light, corners):
    shot = to_bytes(light * WARM)
    fix = autowb.estimate(shot, "chart", corners=corners)
    assert "no colour chart" in fix.details["note"] and fix.details["found"] is False
    assert_array_equal(fix.apply(shot), shot)


@pytest.mark.parametrize("corners", ["1,2,3", CORNERS, "a,b,c,d,e,f,g,h", [np.nan] * 8])
def test_bad_corners_are_refused(corners):
    with pytest.raises(autowb.Error, match="four corners, each from 0 to 1"):
        autowb.estimate(PHOTO, "chart", corners=corners)
