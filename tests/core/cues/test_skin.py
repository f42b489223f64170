"""auto's option `skin`."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from skimage import color

import autowb
from tests.core.pictures import LUMINANCE, decode, photo, to_bytes

FACE = np.s_[16:21, 53:59]  # the astronaut's forehead
MAGENTA = np.array([1, 0.4, 0.9])


def clicked(shot, **options):
    return autowb.estimate(shot, skin=shot[FACE].mean(axis=(0, 1)) / 255, **options)


def difference(result, light):
    got = decode(result / 255)
    got *= (light @ LUMINANCE).mean() / (got @ LUMINANCE).mean()
    return color.deltaE_ciede2000(color.rgb2lab(to_bytes(got)), color.rgb2lab(to_bytes(light))).mean()


def with_skin_of(code):
    """The photo, with its face in another tone."""
    light = photo().copy()
    light[14:42, 44:68] *= decode(np.array(list(bytes.fromhex(code))) / 255) / light[FACE].mean(axis=(0, 1))
    return light


TONES = ["e0b8a0", "c68f70", "8d5a3c", "54362a"]


@pytest.mark.parametrize("tone", TONES)
def test_a_right_photo_keeps_its_skin(tone):
    shot = to_bytes(with_skin_of(tone))
    assert difference(clicked(shot).apply(shot), with_skin_of(tone)) < 3


@pytest.mark.parametrize("tone", TONES)
def test_magenta_light_is_removed(tone):
    shot = to_bytes(with_skin_of(tone) * MAGENTA)
    assert difference(clicked(shot).apply(shot), with_skin_of(tone)) < 5


@pytest.mark.parametrize("options", [{}, {"warmth": 40}, {"strength": 0.5}])
@pytest.mark.parametrize("light", [MAGENTA, (1, 0.7, 0.35), (0.5, 0.7, 1)])
def test_skin_is_neither_lightened_nor_darkened(light, options):
    shot = to_bytes(with_skin_of("8d5a3c") * light)
    before, after = (
        color.rgb2lab(each)[FACE][..., 0].mean() for each in (shot, clicked(shot, **options).apply(shot))
    )
    assert after == pytest.approx(before, abs=0.3)


def test_the_click_moves_the_answer_against_its_own_tint():
    shot = to_bytes(photo())
    greenish, usual, pinkish = (
        autowb.estimate(shot, skin=each).tint for each in ("#b09c78", "#c0927a", "#c88488")
    )
    assert greenish < usual < pinkish


def test_a_gray_overrules_skin():
    shot = to_bytes(photo() * MAGENTA)
    assert_array_equal(clicked(shot, color="#c090b8").apply(shot), autowb.balance(shot, color="#c090b8"))


@pytest.mark.parametrize("skin", ["#ffffff", "#0000ff", "#00ff00", "#010000"])
def test_any_click_gives_a_correction_that_can_be_stored(skin):
    fix = autowb.estimate(to_bytes(photo()), skin=skin)
    assert np.isfinite(autowb.Correction.from_json(fix.to_json()).apply(photo())).all()


def test_black_is_refused():
    with pytest.raises(autowb.Error, match="skin that is well lit"):
        autowb.estimate(photo(), skin="#000000")


def chroma_and_hue(pixels):
    _, a, b = color.rgb2lab(pixels)[FACE].mean(axis=(0, 1))
    return np.hypot(a, b), np.degrees(np.arctan2(b, a))


@pytest.mark.parametrize("orange", ["f0a060", "d07c3c", "984818", "60280c"])
def test_orange_skin_becomes_real_skin_even_where_the_rest_is_right(orange):
    shot = to_bytes(with_skin_of(orange))
    result = clicked(shot).apply(shot)
    chroma, hue = chroma_and_hue(result)
    # The ColorChecker's dark and light skin have chromas of 20 and 25, and hues of 46° and 45°.
    assert 15 < chroma < min(34, 0.8 * chroma_and_hue(shot)[0])
    assert 35 < hue < 70


def test_white_does_not_turn_blue_for_the_sake_of_orange_skin():
    shot = to_bytes(with_skin_of("d07c3c"))
    _, a, b = color.rgb2lab(clicked(shot).apply(np.full((1, 1, 3), 200, np.uint8)))[0, 0]
    assert np.hypot(a, b) < 8


@pytest.mark.parametrize("tone", ["735244", "c29682", "473831"], ids=["dark skin", "light skin", "deep skin"])
def test_real_skin_keeps_its_colour(tone):
    shot = to_bytes(with_skin_of(tone))
    assert chroma_and_hue(clicked(shot).apply(shot))[0] == pytest.approx(chroma_and_hue(shot)[0], abs=3)
