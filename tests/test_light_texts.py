"""The words for a photo's cast."""

import numpy as np
import pytest

import autowb
from autowb.engine.summary import summary_of
from awb_gimp.light_texts import fault_text


@pytest.mark.parametrize(
    ("gray", "words"),
    [
        ((150, 150, 150), "about right"),
        ((156, 150, 142), "was a little too orange"),
        ((180, 150, 115), "was too orange"),
        ((210, 140, 60), "was far too orange"),
        ((165, 160, 110), "too yellow"),
        ((135, 160, 135), "too green"),
        ((120, 160, 165), "too blue-green"),
        ((120, 145, 190), "too blue"),
        ((155, 135, 190), "too purple"),
        ((175, 140, 170), "too pink"),
        ((185, 135, 135), "too red"),
    ],
)
def test_a_cast_is_named_as_a_gray_looks_under_it(gray, words):
    correction = autowb.estimate(np.full((8, 8, 3), gray, np.uint8), "gray-world")
    assert fault_text(summary_of(correction)).endswith(f"{words}.")
