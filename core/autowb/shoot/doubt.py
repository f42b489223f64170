"""Which results someone should look at first: those that are expected to have the most error left."""

from typing import NamedTuple

import numpy as np

from ..applying.float_path import Transform
from ..colour.curves import SRGB_CURVE
from ..colour.differences import lab_from_linear_srgb, mean_difference
from ..colour.space import SRGB
from ..correction import Correction
from ..learned.answer import sigmoid
from ..learned.confidence import GOOD_ENOUGH
from ..sampling.sample import BLACK, BLOWN
from .evidence import Evidence


class Signs(NamedTuple):
    """What the error is predicted from. Each difference is log(1 + ΔE)."""

    constant: float
    expected: float  # by the network, of its best guess
    change: float  # that the correction makes
    dissent: float  # of the result from that best guess
    clipping: float  # the change, times the share of colours of which the camera cut a channel off
    colour_left: float  # in the grayest parts of the result
    is_restored: float  # as faded or under water, of which the network knows nothing


# The weights, for a photo's own correction and for a group's, by `python -m tools.accuracy.shoots --fit`.
_ALONE = (-1.91, 2.64, 1.01, 0.55, -0.17, 0.09, 0.47)
_IN_A_GROUP = (-0.47, 0.64, 0.82, 0.24, 0.64, -0.07, 0.63)
_GRAYEST = 15  # percent
_ERROR_PER_CHROMA = 0.25  # of a picture that was not judged: a toned print may be a cast after all
_STEEPNESS = 0.6  # of the doubt, for each unit of ΔE


def doubt_in(evidence: Evidence, correction: Correction) -> float:
    """From 0 to 1. At a half, the correction is expected to leave an error of `GOOD_ENOUGH`."""
    return float(sigmoid(_STEEPNESS * (_expected_error(evidence, correction) - GOOD_ENOUGH)))


def signs_in(evidence: Evidence, correction: Correction) -> Signs:
    assert evidence.prediction is not None
    seen, result = evidence.miniature.colours.astype(float).clip(0, 1), _corrected(evidence, correction)
    with np.errstate(all="ignore"):
        guess = evidence.prediction.answer.mended(SRGB_CURVE.encode(seen), np.ones(seen.shape[1], bool))
    is_clipped = (seen.max(axis=0) >= BLOWN) != (seen.min(axis=0) >= BLOWN)
    is_clipped |= (seen.max(axis=0) <= BLACK) != (seen.min(axis=0) <= BLACK)
    is_restored = correction.formula.curves is not None and bool(evidence.job or evidence.as_faded)
    change = np.log1p(mean_difference(result.T, seen.T))
    return Signs(
        constant=1.0,
        expected=evidence.prediction.log_error,
        change=change,
        dissent=0.0 if is_restored else np.log1p(mean_difference(result.T, SRGB_CURVE.decode(guess).T)),
        clipping=change * float(is_clipped.mean()),
        colour_left=np.log1p(_chroma_of_grayest(result)),
        is_restored=float(is_restored),
    )


def _expected_error(evidence: Evidence, correction: Correction) -> float:
    if evidence.prediction is None:
        return _ERROR_PER_CHROMA * _chroma_of_grayest(_corrected(evidence, correction))
    signs = signs_in(evidence, correction)
    weights = _IN_A_GROUP if correction.details.get("photos", 1) != 1 else _ALONE
    # By the triangle inequality. It finds the correction of another light, which no fit has seen.
    at_least = np.expm1(signs.dissent) - np.expm1(signs.expected)
    return float(max(np.dot(weights, signs), at_least))


def _corrected(evidence: Evidence, correction: Correction) -> np.ndarray:
    with np.errstate(all="ignore"):
        light = Transform(correction.formula, SRGB).on_light(evidence.miniature.light.clip(0))
    return np.nan_to_num(light / evidence.miniature.white).clip(0, 1)


def _chroma_of_grayest(colours: np.ndarray) -> float:
    _, a, b = lab_from_linear_srgb(colours.T).T
    return float(np.percentile(np.hypot(a, b), _GRAYEST))
