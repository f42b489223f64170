"""Which results someone should look at first."""

import numpy as np

from ..applying.float_path import Transform
from ..colour.curves import SRGB_CURVE
from ..colour.differences import mean_difference
from ..colour.space import SRGB
from ..correction import Correction
from ..learned.answer import sigmoid
from ..sampling.sample import BLACK, BLOWN
from .evidence import Evidence

# Of `signs`, for a photo's own correction and for a group's. Fitted by `python -m tools.accuracy.shoots`.
_ALONE = (-0.2, 0.9, 0.05, 0.45, 0, 0)
_IN_A_GROUP = (0, 0.3, 0.3, 0.2, 0, 0)
_WRONG, _STEEPNESS = 5.0, 4.0  # ΔE at which the doubt is a half, and how fast it rises from there


def doubt_in(evidence: Evidence, correction: Correction) -> float:
    """From 0 to 1: it rises with the error that this correction is expected to leave in the photo."""
    if evidence.prediction is None:
        return 0.0
    weights = _IN_A_GROUP if correction.details.get("photos", 1) != 1 else _ALONE
    log_error = np.dot(weights, signs(evidence, correction))
    return float(sigmoid(_STEEPNESS * (log_error - np.log1p(_WRONG))))


def signs(evidence: Evidence, correction: Correction) -> tuple[float, ...]:
    """What log(1 + error) is predicted from."""
    assert evidence.prediction is not None
    seen = evidence.miniature.colours.astype(float).clip(0, 1)
    with np.errstate(all="ignore"):
        corrected = Transform(correction.formula, SRGB).on_light(evidence.miniature.light.clip(0))
        result = np.nan_to_num(corrected / evidence.miniature.white).clip(0, 1)
        guess = evidence.prediction.answer.mended(SRGB_CURVE.encode(seen), np.ones(seen.shape[1], bool))
    is_clipped = (seen.max(axis=0) >= BLOWN) != (seen.min(axis=0) >= BLOWN)
    is_clipped |= (seen.max(axis=0) <= BLACK) != (seen.min(axis=0) <= BLACK)
    change = np.log1p(mean_difference(result.T, seen.T))
    dissent = np.log1p(mean_difference(result.T, SRGB_CURVE.decode(guess).T))
    return (
        1.0,
        evidence.prediction.log_error,
        change,
        dissent,  # from the network's best guess for this photo
        change * float(is_clipped.mean()),  # what the camera cut off cannot be brought back
        float(sigmoid(evidence.prediction.gate)),
    )
