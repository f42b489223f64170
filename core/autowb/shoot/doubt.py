"""Which results someone should look at first."""

import numpy as np

from ..applying.float_path import Transform
from ..colour.curves import SRGB_CURVE
from ..colour.differences import lab_from_linear_srgb, mean_difference
from ..colour.space import SRGB
from ..correction import Correction
from ..learned.answer import sigmoid
from ..learned.confidence import UNSURE, confidence_in
from .evidence import Evidence

_TOO_MUCH = 5.0  # ΔE
_STEEPNESS = 0.6  # of the doubt, for each unit of ΔE
_GRAYEST = 15  # percent
_ERROR_PER_CHROMA = 0.25  # of a picture that was not judged: a toned print may be a cast after all


def doubt_in(evidence: Evidence, correction: Correction) -> float:
    """From 0 to 1. Of `auto`'s own results, it is over a half for those that it calls a guess."""
    if evidence.prediction is None:
        return _doubt_at(_ERROR_PER_CHROMA * _chroma_of_grayest(_corrected(evidence, correction)))
    is_pooled = "photos" in correction.details  # any other confidence may be that of another photo
    confidence = correction.details.get("confidence") if is_pooled else evidence.finding.confidence
    if not isinstance(confidence, float):
        confidence = confidence_in(evidence.prediction, evidence.capture)
    doubt = float(np.interp(confidence, (0, UNSURE, 1), (1, 0.5, 0)))
    is_autos_own = correction.formula == evidence.alone.formula and evidence.finding.confidence is not None
    # The network knows nothing of fading and of water.
    is_restored = correction.formula.curves is not None and bool(evidence.job or evidence.as_faded)
    if is_autos_own or is_restored:
        return doubt
    return 1 - (1 - doubt) * (1 - _doubt_at(_least_error(evidence, correction)))


def _least_error(evidence: Evidence, correction: Correction) -> float:
    """By the triangle inequality: the distance from the network's best guess, less what that may be off."""
    assert evidence.prediction is not None
    seen = SRGB_CURVE.encode(evidence.miniature.colours.astype(float).clip(0, 1))
    with np.errstate(all="ignore"):
        guess = SRGB_CURVE.decode(evidence.prediction.answer.corrected(seen, np.ones(seen.shape[1], bool)))
    distance = mean_difference(_corrected(evidence, correction).T, guess.T)
    return float(distance - np.expm1(evidence.prediction.log_error))


def _doubt_at(error: float) -> float:
    return float(sigmoid(_STEEPNESS * (error - _TOO_MUCH)))


def _corrected(evidence: Evidence, correction: Correction) -> np.ndarray:
    with np.errstate(all="ignore"):
        light = Transform(correction.formula, SRGB).on_light(evidence.miniature.light.clip(0))
    return np.nan_to_num(light / evidence.miniature.white).clip(0, 1)


def _chroma_of_grayest(colours: np.ndarray) -> float:
    _, a, b = lab_from_linear_srgb(colours.T).T
    return float(np.percentile(np.hypot(a, b), _GRAYEST))
