"""How sure the network is, and how far its doubt holds a correction back."""

import numpy as np

from .answer import sigmoid
from .network import Prediction

USUAL_CAUTION = 0.5
GOOD_ENOUGH = 5.0  # ΔE; the confidence is the chance that less is left, at the usual caution

# Fitted to photos that the network never learned from, by `python -m tools.training.tuning`.
_GATE_SLOPE, _GATE_OFFSET = 1.0, 0.0
_CONFIDENCE_WEIGHTS = (7.0, -4.0, 0.0)

_MOST_CAUTION = 0.95  # so that a caution of 1 still mends what is beyond doubt
_CAUTION_POWER = 2  # spreads the useful range over the whole slider


def share(prediction: Prediction, caution: float) -> float:
    """How much of the best guess is applied: all of it at a caution of 0."""
    if caution == 0:
        return 1.0
    caution = min(caution, _MOST_CAUTION)
    against = _CAUTION_POWER * np.log(caution / (1 - caution))
    return float(sigmoid(_GATE_SLOPE * prediction.gate + _GATE_OFFSET - against))


def confidence(prediction: Prediction) -> float:
    return round(float(sigmoid(np.dot(_CONFIDENCE_WEIGHTS, evidence(prediction)))), 2)


def evidence(prediction: Prediction) -> tuple[float, float, float]:
    """What the confidence weighs: a constant, the error expected, and the belief that there is a cast."""
    return 1.0, prediction.log_error, float(sigmoid(prediction.gate))
