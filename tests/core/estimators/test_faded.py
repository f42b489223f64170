"""Old prints and slides, made by weakening each dye's density and adding a stain."""

import sys

import numpy as np
import pytest
import skimage.data
from skimage.color import deltaE_ciede2000, rgb2lab

import autowb
from tests.core.estimators.photos import CASTS, FADINGS, PHOTOS, SLIDE, faded
from tools.pictures import with_cast


def error(result, scene=SLIDE):
    return deltaE_ciede2000(rgb2lab(result), rgb2lab(scene)).mean()


@pytest.fixture(params=FADINGS)
def scan(request):
    return faded(SLIDE, *FADINGS[request.param])


def test_it_halves_the_error_and_beats_levels(scan):
    restored = error(autowb.balance(scan, "faded"))
    assert restored < error(scan) / 2
    assert restored < error(autowb.balance(scan, "stretch"))


def test_black_and_white_come_back_with_detail_in_both(scan):
    result = autowb.balance(scan, "faded")
    darkest, brightest = np.percentile(result, [1, 99.9])
    assert darkest < 25 and brightest > 230
    assert np.mean(result == 0) < 0.005 and np.mean(result == 255) < 0.005
    shadows = result[..., 1][(SLIDE[..., 1] > 10) & (SLIDE[..., 1] < 40)]
    assert np.ptp(np.percentile(shadows, [5, 95])) > 27 / 2  # half of what they had


def test_without_contrast_only_the_colours_change(scan):
    def lightness_range(pixels):
        return np.percentile(rgb2lab(pixels)[..., 0], [1, 99])

    result = autowb.balance(scan, "faded", contrast=0)
    assert lightness_range(result) == pytest.approx(lightness_range(scan), abs=4)
    assert np.ptp(result[SLIDE.max(axis=2) < 3].mean(axis=0)) < 8


def test_a_scan_of_few_codes_is_not_pulled_into_bands():
    scan = faded(SLIDE, [0.08, 0.12, 0.1], [0.6, 0.5, 0.4])
    ramp = np.arange(256, dtype=np.uint8).repeat(3).reshape(1, 256, 3)
    steps = np.diff(autowb.estimate(scan, "faded").apply(ramp)[0].astype(int), axis=0)
    for channel in range(3):
        used = steps[scan[..., channel].min() : scan[..., channel].max(), channel]
        assert used.min() >= 0 and 1 < np.median(used) <= 4


def test_dust_and_scratches_do_not_set_the_levels(scan):
    dusty, rng = scan.copy(), np.random.default_rng(0)
    for value in (4, 250):
        for row, column in rng.integers(0, 254, (60, 2)):
            dusty[row : row + 2, column : column + 2] = value
    dusty[:, 100], dusty[40] = 250, 4
    clean, in_spite_of_dust = (autowb.estimate(each, "faded").apply(scan) for each in (scan, dusty))
    assert np.abs(clean.astype(int) - in_spite_of_dust).mean() < 2


def test_a_black_and_white_print_loses_its_stain():
    gray = skimage.data.camera()[::2, ::2, None].repeat(3, axis=2)
    result = autowb.balance(faded(gray, [0.55, 0.62, 0.7], [0.85, 0.72, 0.45]), "faded")
    assert np.percentile(np.ptp(result, axis=2), 99) <= 3
    assert np.ptp(np.percentile(result, [0.5, 99.5])) > 200


def test_one_flat_colour_is_left_alone():
    fix = autowb.estimate(np.full((40, 40, 3), [200, 120, 130], np.uint8), "faded")
    assert fix.is_identity and "flat colour" in fix.details["note"]


def test_the_cast_of_the_lamp_that_it_was_taken_by_is_eased(monkeypatch):
    scenes = [PHOTOS["astronaut"][::2, ::2], PHOTOS["coffee"][::2, ::2], skimage.data.rocket()[::4, ::4]]
    lamp_lit = [(with_cast(scene, CASTS["tungsten"]), scene) for scene in scenes]
    pairs = [(faded(shot, *fading), scene) for shot, scene in lamp_lit for fading in FADINGS.values()]

    def mean_error():
        return np.mean([error(autowb.balance(scan, "faded"), scene) for scan, scene in pairs])

    with_the_model = mean_error()
    monkeypatch.setattr(sys.modules["autowb.estimators.faded"], "_without_cast", lambda grays, _: grays)
    assert with_the_model < 0.95 * mean_error()


def test_saturation_strengthens_the_colours_and_keeps_their_lightness(scan):
    plain, vivid = (rgb2lab(autowb.balance(scan, "faded", saturation=each)) for each in (0, 0.5))
    chromas = [np.hypot(each[..., 1], each[..., 2]).mean() for each in (plain, vivid)]
    assert chromas[1] / chromas[0] == pytest.approx(1.5, abs=0.15)
    assert np.abs(vivid - plain)[..., 0].mean() < 2


def test_strength_weakens_the_saturation_too(scan):
    result = autowb.balance(scan, "faded", saturation=1, strength=0.01)
    assert np.abs(result.astype(int) - scan).max() <= 2
