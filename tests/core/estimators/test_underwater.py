"""A subject in open water: the water absorbs red, and adds a veil of its own colour."""

import numpy as np
import pytest
from skimage.color import deltaE_ciede2000, rgb2lab

import autowb
from tests.core.estimators.photos import DIVER, SEAS, SUBJECT, WATER, dive

FACE = np.s_[24:38, 48:64]  # within the subject


def error(result):
    return deltaE_ciede2000(rgb2lab(result[SUBJECT]), rgb2lab(DIVER)).mean()


def colour_of(pixels):
    """a* + b*i"""
    return complex(*rgb2lab(pixels).mean(axis=(0, 1))[1:])


def water_colour(pixels):
    return colour_of(pixels[WATER])


@pytest.fixture(params=SEAS)
def photo(request):
    return dive(*SEAS[request.param])


def test_the_subject_gets_its_colours_back(photo):
    result = autowb.balance(photo, "underwater")
    assert error(result) < 0.35 * error(photo)
    red, green, _ = result[SUBJECT][DIVER[..., 0] > 1.8 * DIVER[..., 1]].mean(axis=0)  # the orange suit
    assert red > 1.2 * green


@pytest.mark.parametrize("passed", [[0.15, 0.7, 0.8], [0.3, 0.5, 0.95]])
def test_a_face_does_not_turn_purple(passed):
    face = autowb.balance(dive(passed, [0.01, 0.12, 0.5], veil=0.3), "underwater")[SUBJECT][FACE]
    assert 30 < np.angle(colour_of(face), deg=True) < 85  # the hues of skin in CIELAB


def test_blue_water_keeps_its_hue_and_most_of_its_colour():
    photo = dive(*SEAS["blue"])
    kept = water_colour(autowb.balance(photo, "underwater")) / water_colour(photo)
    assert abs(np.angle(kept, deg=True)) < 10 and 0.75 < abs(kept) < 1.4


def test_green_water_does_not_stay_green():
    photo = dive(*SEAS["green"])
    assert water_colour(autowb.balance(photo, "underwater")).real > 0.3 * water_colour(photo).real


def test_the_user_sets_the_water_from_gray_to_blue(photo):
    none, some, whole = (water_colour(autowb.balance(photo, "underwater", water=x)) for x in (0, 0.7, 1))
    assert abs(none) < 0.3 * abs(water_colour(photo)) and none.imag > some.imag > whole.imag
    assert abs(whole) > 15 and -135 < np.angle(whole, deg=True) < -75  # from azure to blue


def test_the_user_sets_how_far_the_haze_is_cleared():
    def lightness_range(pixels):
        return np.ptp(np.percentile(rgb2lab(pixels[SUBJECT])[..., 0], [1, 99]))

    hazy = dive(np.array(SEAS["green"][0]) / 2, SEAS["green"][1], veil=0.5)
    none, half, whole = (
        lightness_range(autowb.balance(hazy, "underwater", clear_haze=x)) for x in (0, 0.5, 1)
    )
    assert none == pytest.approx(lightness_range(hazy), rel=0.25)
    assert none < half < whole and whole > 0.8 * lightness_range(np.pad(DIVER, [(64, 0), (32, 32), (0, 0)]))


def test_what_a_flash_has_lit_does_not_turn_red(photo):
    lit = np.s_[150:190, 4:28]  # a fortieth of the picture
    photo[lit] = np.linspace(90, 150, 40)[:, None, None]
    assert colour_of(autowb.balance(photo, "underwater")[lit]).real < 8


def test_an_empty_red_channel_is_made_from_green_and_not_from_noise():
    clean, noisy = (dive([0, 0.7, 0.8], SEAS["blue"][1], noise) for noise in (0, 2))
    fix = autowb.estimate(noisy, "underwater")
    red, green, _ = fix.apply(noisy)[SUBJECT][DIVER.min(axis=2) > 170].mean(axis=0)  # what is white
    assert red > 2 / 3 * green  # from none at all; some of the water's tint stays
    grain = fix.apply(noisy).astype(int) - fix.apply(clean)
    assert grain[WATER].std() < 2 * 2 and grain[SUBJECT].std() < 2 * 3


def test_a_photo_on_land_is_told_so():
    assert "no blue or green water" in autowb.estimate(DIVER, "underwater").details["note"]
