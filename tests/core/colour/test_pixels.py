import warnings

import numpy as np
import pytest

import autowb
from tests.core.pictures import WARM, encode, photo, to_bytes


@pytest.mark.parametrize("white", [255, 65535])
@pytest.mark.parametrize("exposure", [1, 0.05])
def test_floats_that_run_to_the_top_of_an_integer_are_named(white, exposure):
    floats = np.rint(encode(photo() * WARM * exposure) * white).astype(np.float32)
    correction = autowb.estimate(to_bytes(photo() * WARM), "gray-world")
    for use in autowb.estimate, autowb.balance, correction.apply:
        with pytest.warns(UserWarning, match=f"divide them by {white}"):
            use(floats)


def test_a_high_dynamic_range_is_no_slip():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert autowb.balance(photo() * 255, "gray-world", linear=True).max() > 100
        assert autowb.balance(encode(photo() * 40), "gray-world").max() > 3
