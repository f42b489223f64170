"""The two methods that Chikane and Fuh describe."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import autowb
from autowb.estimators.fuzzy import has_white_ratio, is_like_a_neighbour, is_well_exposed
from tests.core.pictures import LUMA, WARM, decode, degrees, gains, photo, picture


def test_exposure_membership():
    assert_allclose(
        is_well_exposed(np.array([0, 0.1, 0.5, 0.9, 1]), 0.1, 0.9), [0, 0.5, 1, 0.5, 0], atol=1e-3
    )


def test_ratio_membership_holds_for_warm_and_cool_whites():
    ratios = np.array([-1.5, -1, -0.5, -0.3, 1])
    for cb in (-0.1, 0.1):
        membership = has_white_ratio(np.full(5, cb), cb * ratios, -1.5, -0.5)
        assert_allclose(membership[[0, 1, 2, 4]], [1, 1, 1, 0], atol=1e-6)
        assert 0.1 < membership[3] < 0.9


def test_neighbour_membership():
    hue = np.radians([[175, -170, 60, -60, -60]])
    membership = is_like_a_neighbour(np.cos(hue), np.sin(hue), np.ones((1, 5)), 15)
    assert_allclose(membership, [[0.5, 0.5, 0, 1, 1]], atol=1e-6)


def test_fuzzy_trusts_bright_more_than_dark_and_neither_extreme():
    def warmth_found(warm, cool):
        halves = picture([np.array([1.02, 1, 0.98]) * warm, np.array([0.98, 1, 1.02]) * cool])
        return np.log(autowb.estimate(halves, "fuzzy", segments=2, exclude_clipped=False).illuminant[0])

    assert warmth_found(0.7, 0.3) > 0 > warmth_found(0.3, 0.7)
    assert warmth_found(0.97, 0.3) < 0


def test_fuzzy_iterates_until_the_weighted_mean_is_gray():
    light = photo() * WARM
    one, all_of_them = (autowb.estimate(light, "fuzzy", linear=True, iterations=n) for n in (1, 100))
    assert one.details == {"iterations": 1, "converged": False}
    assert all_of_them.details["converged"] and 1 < all_of_them.details["iterations"] < 100
    assert_allclose(gains(light[..., :1] * WARM, "fuzzy"), WARM[1] / WARM)
    assert autowb.estimate(light, "fuzzy", linear=True, tolerance=0.5).is_identity


@pytest.mark.parametrize("method", ["fuzzy", "chiou-fuh"])
@pytest.mark.parametrize(
    "colour", [(0.6, 0.05, 0.05), (0.05, 0.45, 0.05), (0.03, 0.08, 0.6), (0.6, 0.5, 0.03)]
)
@pytest.mark.parametrize("cast", [(1, 1, 1), (1, 0.85, 0.65), (0.75, 0.85, 1)])
def test_one_big_object_misleads_less_than_it_does_gray_world(method, colour, cast):
    rng = np.random.default_rng(1)
    scene = rng.uniform(0.1, 0.6, (60, 80, 1)) * rng.uniform(0.85, 1.15, (60, 80, 3))
    scene[:, :56] = colour * rng.uniform(0.8, 1, (60, 56, 1))
    ours, plain = (degrees(1 / gains(scene * cast, each), cast) for each in (method, "gray-world"))
    assert ours < plain / 2


PRECISE, ROUGH, VIVID = decode(np.array([[0.8, 0.75, 0.65], [0.2, 0.3, 0.2], [0.9, 0.1, 0.1]]))


def mixture(precise, rough):
    return picture([PRECISE] * precise + [ROUGH] * rough + [VIVID] * (1000 - precise - rough))


def test_chiou_fuh_mode_2_takes_the_precise_whites():
    assert autowb.estimate(mixture(100, 200), "chiou-fuh", linear=True).details == {
        "mode": 2,
        "rough_whites": 0.3,
        "precise_whites": 0.1,
    }
    assert_allclose(gains(mixture(100, 200), "chiou-fuh"), PRECISE @ LUMA / PRECISE)


@pytest.mark.parametrize(("precise", "rough"), [(5, 300), (20, 150)])
def test_chiou_fuh_mode_1_takes_the_milder_gain(precise, rough):
    mean = precise * PRECISE + rough * ROUGH
    pairs = zip(PRECISE @ LUMA / PRECISE, mean @ LUMA / mean, strict=True)
    milder = [min(pair, key=lambda gain: max(gain, 1 / gain)) for pair in pairs]
    assert autowb.estimate(mixture(precise, rough), "chiou-fuh", linear=True).details["mode"] == 1
    assert_allclose(gains(mixture(precise, rough), "chiou-fuh"), milder)


def test_chiou_fuh_mode_0_leaves_the_picture_and_says_so():
    fix = autowb.estimate(mixture(5, 100), "chiou-fuh", linear=True)
    assert fix.is_identity and fix.details["mode"] == 0 and "left as it is" in fix.details["note"]


@pytest.mark.parametrize(
    ("method", "options"),
    [("fuzzy", {"ratio_low": -0.2}), ("chiou-fuh", {"ratio_high": -2}), ("fuzzy", {"luma_low": 0.95})],
)
def test_crossed_limits_are_refused(method, options):
    with pytest.raises(autowb.Error, match="must not be above"):
        autowb.estimate(photo(), method, **options)
