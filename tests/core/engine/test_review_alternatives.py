import numpy as np
import pytest

import autowb
from autowb.engine.review_alternatives import restated


@pytest.mark.parametrize("strength", [0, 0.5, 1])
def test_the_light_that_is_stated_is_the_one_that_comes_out_gray(strength):
    light = np.array([2.0, 1.0, 0.5])
    wall = np.full((8, 8, 3), 0.2 * light)
    correction = restated(autowb.estimate(wall, "gray-world", linear=True, strength=strength))
    result = correction.apply(0.2 * np.array([[correction.illuminant]]))[0, 0]
    assert np.allclose(result, result[1], rtol=0.01)
    if strength != 0.5:
        assert np.allclose(correction.illuminant, light**strength, rtol=0.01)
