"""What the engine says of an area that the user has picked."""

import numpy as np
import pytest

from autowb.colour.space import SRGB
from autowb.engine.layout import Layout
from autowb.engine.preview import Preview


def patch_of(*colours, dtype=np.uint8):
    pixels = np.array([colours], dtype)
    return Preview(pixels, None, Layout(pixels.dtype.name, pixels.shape[2], SRGB)).patch()


def test_it_is_averaged_in_linear_light_where_it_shows():
    assert patch_of((255, 0, 0, 255), (0, 0, 255, 255), (0, 255, 0, 0))["light"] == pytest.approx(
        [0.5, 0, 0.5]
    )
    assert patch_of((90, 90, 90, 0)) is None


@pytest.mark.parametrize(
    ("colours", "flaw"),
    [
        ([(25, 18, 12)], "dark"),
        ([(0, 20, 70)], "dark"),
        ([(70, 50, 30)], ""),
        ([(238, 225, 200)], ""),
        ([(252, 230, 200)], "blown"),
        ([(255, 255, 255), (150, 140, 120)], "blown"),
        ([(255, 255, 255), *[(150, 140, 120)] * 9], ""),
    ],
)
def test_a_nearly_black_or_blown_one_is_flawed(colours, flaw):
    assert patch_of(*colours)["flaw"] == flaw


def test_floats_beyond_white_are_not_blown():
    assert patch_of((1.6, 1.4, 1.1), dtype=np.float32)["flaw"] == ""
    assert patch_of((1, 1, 0.9), dtype=np.float32)["flaw"] == "blown"
