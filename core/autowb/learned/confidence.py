"""How sure the network is, and how far its doubt holds a correction back."""

import numpy as np

from .answer import sigmoid
from .network import Prediction

USUAL_CAUTION = 0.5
GOOD_ENOUGH = 5.0  # ΔE; the confidence is the chance that less is left, at the usual caution
UNSURE = 0.3  # with less confidence than this, the user is told that the answer is a guess

# Fitted to photos that the network never learned from, by `python -m tools.training.tuning`.
# docs/reference/model-card.md says how the offset was then set.
_GATE_OFFSET = -1.8
_CONFIDENCE_WEIGHTS = (5.12, -3.72, 0.9)

# Gentle where the network doubts, so that a slight cast is still eased; steep where it is sure.
_SLOPE, _SURE_FROM, _EXTRA_SLOPE = 0.9, 1.5, 2.0
_PER_CAST_SIZE = 2.5  # a large cast that is left costs more than a small one
_MOST_CAUTION = 0.95  # so that a caution of 1 still mends what is beyond doubt
_CAUTION_POWER = 2  # spreads the useful range over the whole slider


def applied_share(prediction: Prediction, caution: float, offset: float = _GATE_OFFSET) -> float:
    """How much of the best guess is applied: all of it at a caution of 0."""
    if caution == 0:
        return 1.0
    caution = min(caution, _MOST_CAUTION)
    against = _CAUTION_POWER * np.log(caution / (1 - caution))
    in_favour = _SLOPE * prediction.gate + _EXTRA_SLOPE * max(prediction.gate - _SURE_FROM, 0)
    in_favour += _PER_CAST_SIZE * prediction.answer.cast_size
    return float(sigmoid(in_favour + offset - against))


def confidence_in(prediction: Prediction) -> float:
    return round(float(sigmoid(np.dot(_CONFIDENCE_WEIGHTS, evidence(prediction)))), 2)


def evidence(prediction: Prediction) -> tuple[float, float, float]:
    """What the confidence weighs: a constant, the error expected, and the belief that there is a cast."""
    return 1.0, prediction.log_error, float(sigmoid(prediction.gate))
