import numpy as np
import pytest
from skimage import color

from autowb import Error
from autowb.colour import differences


def test_ciede2000_agrees_with_scikit_image_all_round_the_hue_circle():
    first, second = np.random.default_rng(1).uniform([0, -110, -110], [100, 110, 110], (2, 20000, 3))
    first[:100, 1:] = 0
    second[50:150, 1:] = 0
    second[200:5000] = first[200:5000] + (second[200:5000] - 50) / 40
    assert differences.ciede2000(first, second) == pytest.approx(
        color.deltaE_ciede2000(first, second), abs=1e-8
    )


def test_lab_agrees_with_scikit_image():
    encoded = np.random.default_rng(2).random((500, 3)) ** 2
    linear = np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)
    assert differences.lab_from_linear_srgb(linear) == pytest.approx(color.rgb2lab(encoded), abs=0.03)


def test_angular_error_ignores_brightness():
    angles = differences.angular_error([[1, 0, 0], [2, 2, 2], [1, 1, 0]], [[0, 3, 0], [1, 1, 1], [5, 0, 0]])
    assert angles == pytest.approx([90, 0, 45])


def test_exposure_counts_only_when_asked_for():
    truth = np.random.default_rng(3).random((8, 8, 3))
    assert differences.mean_difference(truth / 2, truth) == pytest.approx(0, abs=1e-9)
    assert differences.mean_difference(truth / 2, truth, match_brightness=False) > 10


def test_summary():
    assert differences.summarize([8, 1, 2, 3, 4, 5, 6, 19]) == (6, 4.5, 13.5)
    assert differences.summarize([2]) == (2, 2, 2)


def test_wrong_shapes_are_named():
    with pytest.raises(Error, match=r"\(2, 4\)"):
        differences.lab_from_linear_srgb(np.zeros((2, 4)))
