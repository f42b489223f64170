"""The method `white-background`, and the shading that evens out its light."""

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal
from skimage import color

import autowb
from tests.core.pictures import LUMINANCE, decode, encode, photo, to_bytes
from tools.accuracy.scenes import falloff, still_life

SCENE, PARTS = still_life(120, 160)
LAMP, WINDOW = np.array([0.6, 0.48, 0.3]), np.array([0.45, 0.55, 0.68])
UNEVEN = to_bytes(SCENE * falloff(SCENE.shape, 3, (0.8, 1, 1.4)) * LAMP)
LIGHTS = {
    "even": LAMP,
    "vignette": falloff(SCENE.shape, 1.15) * WINDOW,
    "uneven": falloff(SCENE.shape, 2) * WINDOW,
    "two colours": falloff(SCENE.shape, 3, (0.8, 1, 1.4)) * LAMP,
    "dim": falloff(SCENE.shape, 1.5) * LAMP / 5,
}


def lightness_and_chroma(result, part=...):
    lab = color.rgb2lab(result)[part]
    return lab[..., 0].mean(), np.hypot(lab[..., 1], lab[..., 2]).mean()


@pytest.mark.parametrize("light", LIGHTS.values(), ids=LIGHTS)
def test_the_ground_is_white_and_all_on_it_is_kept(light):
    result = autowb.balance(to_bytes(SCENE * light), "white-background")
    found = {name: lightness_and_chroma(result, part) for name, part in PARTS.items()}
    white, chroma = found["ground"]
    assert white >= 92 and chroma <= 1.5
    assert white + 2 < found["whiter"][0] < 99.8
    for name in ("pencil", "shadow", "cream"):
        wanted = lightness_and_chroma(to_bytes(SCENE * ((white + 16) / 116) ** 3), PARTS[name])
        assert found[name] == pytest.approx(wanted, abs=1.5)


@pytest.mark.parametrize("light", LIGHTS.values(), ids=LIGHTS)
def test_nothing_but_paper(light):
    white, chroma = lightness_and_chroma(
        autowb.balance(to_bytes(np.ones_like(SCENE) * light), "white-background")
    )
    assert white >= 92 and chroma <= 1.5


def test_a_page_on_a_larger_desk():
    desk = np.full((200, 300, 3), (0.45, 0.3, 0.18))
    desk[40:160, 70:230] = SCENE
    assert_allclose(
        autowb.estimate(to_bytes(desk * LAMP), "white-background").illuminant, LAMP / LAMP[1], rtol=0.02
    )


def test_a_slide_that_is_mostly_tissue():
    slide = decode(skimage.data.immunohistochemistry()[:240:2, :320:2] / 255) * 0.8
    slide[30:60, 40:90] = 1
    assert_allclose(
        autowb.estimate(to_bytes(slide * LAMP), "white-background").illuminant, LAMP / LAMP[1], rtol=0.03
    )


def test_without_whitening_the_ground_keeps_its_brightness():
    result = decode(autowb.balance(to_bytes(SCENE * LAMP), "white-background", whiten=False) / 255)
    assert_allclose(result[PARTS["ground"]].mean(axis=0), LAMP @ LUMINANCE, rtol=0.02)


def test_only_uneven_light_makes_it_vary_and_only_if_asked():
    assert not autowb.estimate(to_bytes(SCENE * LIGHTS["vignette"]), "white-background").varies
    assert autowb.estimate(UNEVEN, "white-background").varies
    shot = to_bytes(SCENE * LIGHTS["uneven"])
    fix = autowb.estimate(shot, "white-background", even_out=False)
    assert not fix.varies and lightness_and_chroma(fix.apply(shot), PARTS["ground"])[0] >= 92


def test_a_busy_picture_is_left_as_it_is():
    fix = autowb.estimate(np.random.default_rng(0).random((90, 90, 3)), "white-background")
    assert fix.is_identity and "no white ground" in fix.details["note"]


def test_shading_is_the_same_in_parts_and_in_any_storage():
    fix = autowb.estimate(UNEVEN, "white-background")
    whole = fix.apply(UNEVEN)
    assert_array_equal(fix.apply(UNEVEN[50:, 30:], window=(30, 50, 160, 120)), whole[50:, 30:])
    assert_allclose(255 * encode(fix.apply(decode(UNEVEN / 255), linear=True)), whole, atol=1.5)
    with_alpha = np.dstack([UNEVEN, UNEVEN[..., 0]])
    assert_array_equal(fix.apply(with_alpha), np.dstack([whole, UNEVEN[..., 0]]))


def test_shading_is_stored_as_version_3():
    fix = autowb.estimate(UNEVEN, "white-background")
    assert fix.to_dict()["version"] == 3
    assert autowb.Correction.from_json(fix.to_json()) == fix


def stored_with(shading):
    plain = autowb.estimate(photo(), "gray-world", strength=0).to_dict()
    return autowb.Correction.from_dict({**plain, "version": 3, "shading": shading})


def test_stored_shading_follows_the_formats_page():
    fix = stored_with([[[1, 3], [1, 3]]] * 3)
    values = np.repeat([[0.2, 0.2], [0.8, 1]], 3).reshape(2, 2, 3)  # the gains there are 1.5 and 2.5
    above = 0.8 * 1.5 - 0.965
    eased = 0.965 + above / (1 + above * (1 / 0.035 - 1 / (1.5 - 0.965)))
    assert_allclose(fix.apply(values)[..., 1], [[0.3, 0.5], [eased, 1]], rtol=1e-5)


@pytest.mark.parametrize("shading", [[[[1, 1]]] * 3, [[[1, 0], [1, 1]]] * 3, [[[1, 1], [1, 1]]], "even"])
def test_damaged_shading_is_refused(shading):
    with pytest.raises(autowb.Error, match='"shading"'):
        stored_with(shading)


@pytest.mark.parametrize("light", ["even", "uneven", "vignette"])
def test_auto_names_it(light):
    noise = np.random.default_rng(0).normal(1, 0.01, SCENE.shape)
    assert (
        autowb.estimate(to_bytes(SCENE * LIGHTS[light] * noise)).details["suggestion"] == "white-background"
    )


@pytest.mark.parametrize(
    "light", [photo(), SCENE * 0.9, SCENE * (0.2, 0.4, 0.8)], ids=["photo", "white already", "blue sky"]
)
def test_auto_does_not_name_it_for_others(light):
    assert autowb.estimate(to_bytes(light)).details.get("suggestion") != "white-background"


def test_glare_is_no_ground_but_blown_white_all_round_is():
    board = SCENE * LAMP
    board[:70, :90] = 1
    assert_allclose(
        autowb.estimate(to_bytes(board), "white-background").illuminant, LAMP / LAMP[1], rtol=0.02
    )
    cut_out = to_bytes(SCENE)
    assert_allclose(autowb.balance(cut_out, "white-background"), cut_out, atol=1)
