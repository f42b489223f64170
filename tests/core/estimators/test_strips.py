"""Memory follows the number of pixels, whatever their shape."""

import tracemalloc

import numpy as np
import pytest

import autowb
from tests.core.pictures import METHODS, needs

PIXELS = 12_000


def peak_for(method, shape):
    pale = np.random.default_rng(0).integers(0, 6, (*shape, 3), np.uint8) + np.uint8([200, 180, 150])
    tracemalloc.start()
    try:
        autowb.estimate(pale, method, **needs(method))
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("method", METHODS)
def test_a_strip_takes_about_the_memory_of_a_square(method):
    square = peak_for(method, (100, PIXELS // 100))
    for shape in (1, PIXELS), (PIXELS // 4, 4):
        assert peak_for(method, shape) < 4 * square + 5e6


def test_the_ground_of_a_long_receipt_is_made_white():
    paper = np.full((4000, 12, 3), (0.6, 0.5, 0.3)) * np.linspace(0.6, 1, 4000)[:, None, None]
    result = autowb.balance(paper, "white-background", linear=True)
    assert np.abs(result - 0.9).max() < 0.04
