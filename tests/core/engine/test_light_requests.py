"""Temperature, tint and strength on top of a correction that is finished."""

import numpy as np
import pytest

import autowb
from autowb.engine.light_requests import with_bias, with_strength
from tests.core.pictures import to_bytes

ACROSS = np.linspace(0, 1, 160)[None, :, None] * np.ones((120, 1, 1))


@pytest.mark.parametrize("method", ["gray-world", "mixed-light", "white-background"])
def test_any_kind_gets_warmer_everywhere_and_can_be_stored(orange, method):
    page = to_bytes((0.35 + 0.35 * ACROSS) * [1, 0.85, 0.6])
    page[20:100:8, 20:140] //= 4
    pixels = page if method == "white-background" else orange
    plain = autowb.estimate(pixels, method)
    assert plain.varies == (method != "gray-world")
    warmer = autowb.Correction.from_json(with_bias(plain, 40, 0).to_json())
    change = warmer.apply(pixels).astype(int) - plain.apply(pixels)
    for half in np.array_split(change, 2, axis=1):
        red, _green, blue = half.mean(axis=(0, 1))
        assert red > 0 > blue + 3


@pytest.mark.parametrize("method", ["auto", "gray-world", "faded", "mixed-light", "white-background"])
@pytest.mark.parametrize("strength", [0, 0.5])
def test_its_strength_is_like_the_option(orange, method, strength):
    page = to_bytes((0.35 + 0.35 * ACROSS) * [1, 0.85, 0.6])
    page[20:100:8, 20:140] //= 4
    pixels = page if method == "white-background" else orange
    weaker = with_strength(autowb.estimate(pixels, method), strength)
    result = autowb.Correction.from_json(weaker.to_json()).apply(pixels).astype(int)
    assert np.abs(result - autowb.balance(pixels, method, strength=strength)).mean() < 1
