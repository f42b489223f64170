"""A subject in open water: the water absorbs red, and adds a veil of its own colour."""

import numpy as np
import pytest
import skimage.data
from skimage.color import deltaE_ciede2000, rgb2lab

import autowb
from tests.core.pictures import decode, to_bytes

SCENE = skimage.data.astronaut()[::4, ::4]
SUBJECT, WATER = np.s_[64:, 32:160], np.s_[:56]
# What reaches the camera of the subject's light, and the water's own.
SEAS = {"blue": ([0.15, 0.7, 0.8], [0.005, 0.16, 0.4]), "green": ([0.15, 0.75, 0.5], [0.02, 0.3, 0.2])}


def dive(passed, water, noise=1):
    light = np.linspace(1.2, 0.7, 192)[:, None, None] * np.ones((192, 192, 1)) * water
    light[SUBJECT] = decode(SCENE / 255) * passed + 0.1 * np.array(water)
    grain = np.random.default_rng(0).normal(0, noise, light.shape)
    return np.rint(to_bytes(light) + grain).clip(0, 255).astype(np.uint8)


def error(result):
    return deltaE_ciede2000(rgb2lab(result[SUBJECT]), rgb2lab(SCENE)).mean()


def water_colour(pixels):
    """a* + b*i"""
    return complex(*rgb2lab(pixels[WATER]).mean(axis=(0, 1))[1:])


@pytest.fixture(params=SEAS)
def photo(request):
    return dive(*SEAS[request.param])


def test_the_subject_gets_its_colours_back(photo):
    result = autowb.balance(photo, "underwater")
    assert error(result) < 0.7 * error(photo)
    red, green, _ = result[SUBJECT][SCENE[..., 0] > 1.8 * SCENE[..., 1]].mean(axis=0)  # the orange suit
    assert red > 1.2 * green


def test_the_water_keeps_its_hue_and_most_of_its_colour(photo):
    kept = water_colour(autowb.balance(photo, "underwater")) / water_colour(photo)
    assert abs(np.angle(kept, deg=True)) < 10 and 0.75 < abs(kept) < 1.4


def test_the_user_sets_how_much_colour_the_water_keeps(photo):
    results = [autowb.balance(photo, "underwater", water=each) for each in (0, 0.5, 1)]
    none, half, whole = (abs(water_colour(each)) for each in results)
    assert none < 4 and 0.3 * whole < half < 0.7 * whole


def test_an_empty_red_channel_is_made_from_green_and_not_from_noise():
    clean, noisy = (dive([0, 0.7, 0.8], SEAS["blue"][1], noise) for noise in (0, 2))
    fix = autowb.estimate(noisy, "underwater")
    red, green, _ = fix.apply(noisy)[SUBJECT][SCENE.min(axis=2) > 170].mean(axis=0)  # what is white
    assert red > 2 / 3 * green  # from none at all; some of the water's tint stays
    grain = fix.apply(noisy).astype(int) - fix.apply(clean)
    assert grain[WATER].std() < 2 * 2 and grain[SUBJECT].std() < 2 * 3


def test_a_photo_on_land_is_told_so():
    assert "no blue or green water" in autowb.estimate(SCENE, "underwater").details["note"]
