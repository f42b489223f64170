"""The options that every method takes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import autowb
from tests.core.pictures import (
    LUMINANCE,
    METHODS,
    PUBLISHED,
    WARM,
    balance,
    decode,
    encode,
    estimate,
    gains,
    noise,
    photo,
    to_bytes,
)

CAST = photo() * WARM
GRAY = noise()[..., :1] * WARM


@pytest.mark.parametrize("method", METHODS)
def test_strength_0_changes_nothing(method):
    assert_array_equal(balance(to_bytes(CAST), method, strength=0), to_bytes(CAST))


@pytest.mark.parametrize("method", [each for each in METHODS if each not in ("chart", "white-background")])
def test_more_strength_changes_more(method):
    changes = [abs(balance(CAST, method, linear=True, strength=s) - CAST).mean() for s in (0.3, 0.6, 1, 1.5)]
    assert (np.diff(changes) > 0).all()


def test_half_strength_is_the_root_of_the_gains():
    assert_allclose(gains(GRAY, "gray-world", strength=0.5), np.sqrt(WARM[1] / WARM))


@pytest.mark.parametrize("method", METHODS)
def test_warmth_and_tint_go_the_way_they_say(method):
    plain, warmer, pinker = (
        balance(CAST, method, linear=True, **bias).mean(axis=(0, 1))
        for bias in ({}, {"warmth": 30}, {"tint": 30})
    )
    assert warmer[0] / warmer[2] > 1.1 * plain[0] / plain[2]
    assert pinker[1] / pinker.sum() < 0.97 * plain[1] / plain.sum()


def test_the_encoded_domain_works_on_encoded_values():
    values = encode(noise())
    means = values.mean(axis=(0, 1))
    assert_allclose(
        autowb.balance(values, "gray-world", domain="encoded"), values * means[1] / means, atol=1e-6
    )


@pytest.mark.parametrize("adaptation", ["rgb", "bradford", "cat16", "opponent"])
@pytest.mark.parametrize("method", ["gray-world", "retinex", "pca", "white-patches", "gray-edge", "fuzzy"])
def test_every_adaptation_makes_the_light_gray(method, adaptation):
    fix = autowb.estimate(GRAY, method, linear=True, adaptation=adaptation)
    assert_allclose(fix.illuminant, WARM / WARM[1], rtol=1e-6)
    assert np.ptp(fix.apply(GRAY), axis=2).max() < 1e-6


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("domain", ["linear", "encoded"])
def test_keep_brightness(method, domain):
    result = balance(CAST, method, linear=True, keep_brightness=True, domain=domain)
    assert (result @ LUMINANCE).mean() == pytest.approx((CAST @ LUMINANCE).mean(), rel=0.01)


def test_exclude_clipped():
    light = GRAY.copy()
    light[:6], light[6:9] = 1, [1, 0.2, 0.9]
    assert_allclose(gains(light, "gray-world"), WARM[1] / WARM)
    means = light.mean(axis=(0, 1))
    assert_allclose(gains(light, "gray-world", exclude_clipped=False), means[1] / means)


def test_clipped_pixels_vote_when_nothing_else_is_left():
    light = np.full((20, 20, 3), [1, 0.8, 0.5])
    light[0, 0] = [0.1, 0.2, 0.6]
    means = light.mean(axis=(0, 1))
    assert_allclose(gains(light, "gray-world"), means[1] / means)


def test_protect_highlights_fades_smoothly_into_white():
    pixels = to_bytes(np.concatenate([GRAY, np.ones((2, 32, 3))]))
    ramp = np.arange(256, dtype=np.uint8)[None, :, None].repeat(3, axis=2)
    kept, plain = (
        autowb.estimate(pixels, "gray-world", protect_highlights=on).apply(ramp)[0].astype(int)
        for on in (True, False)
    )
    assert kept[-1].tolist() == [255] * 3
    assert plain[-1, 0] == round(255 * float(encode(0.7)))
    assert_array_equal(kept[:200], plain[:200])
    assert 0 <= np.diff(kept, axis=0).min() <= np.diff(kept, axis=0).max() <= 4


def test_max_gain_bounds_both_ways():
    assert_allclose(gains(noise()[..., :1] * [1, 0.1, 0.01], "gray-world", max_gain=3), [1 / 3, 1, 3])


@pytest.mark.parametrize("method", [each for each in METHODS if each != "stretch"])
@pytest.mark.parametrize("domain", ["linear", "encoded"])
def test_max_gain_holds_for_every_method(method, domain):
    light = photo() * [1, 0.5, 0.1]
    before, after = (
        each.mean(axis=(0, 1))
        for each in (light, balance(light, method, linear=True, max_gain=1.5, domain=domain))
    )
    relative = after / before / (after[1] / before[1])
    # The bound is exact on one colour; over a whole picture, curves and matrices move it a little.
    assert np.abs(np.log(relative)).max() < np.log(1.5) + 0.05


@pytest.mark.parametrize("method", METHODS)
def test_unused_options_have_no_effect(method):
    for option in autowb.methods()[method].options:
        if option.name in autowb.methods()[method].unused:
            for value in option.choices or (True, False):
                assert estimate(CAST, method, **{option.name: value}) == estimate(CAST, method)


@pytest.mark.parametrize("method", [each for each in PUBLISHED if each != "gray-point"])
def test_only_the_mask_votes(method):
    first, second = np.tile(CAST, (2, 1, 1)), np.tile(CAST, (2, 1, 1))
    second[128:] = decode(np.random.default_rng(0).random((128, 128, 3)))
    mask = np.arange(256)[:, None].repeat(128, axis=1) < 128
    assert autowb.estimate(first, method, mask, linear=True) == autowb.estimate(
        second, method, mask, linear=True
    )
