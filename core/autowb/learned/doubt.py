"""How sure the network is, and how far its doubt holds a correction back.

The numbers are fitted to photos that it never learned from, by `python -m tools.training.tuning`.
"""

import numpy as np

from .answer import sigmoid
from .network import Prediction

USUAL_CAUTION = 0.5
GOOD_ENOUGH = 5.0  # ΔE; the confidence is the chance that the best guess leaves less

_GATE_SLOPE, _GATE_OFFSET = 1.0, 0.0
_CONFIDENCE_SLOPE, _CONFIDENCE_OFFSET = -4.0, 7.0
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
    return round(float(sigmoid(_CONFIDENCE_SLOPE * prediction.log_error + _CONFIDENCE_OFFSET)), 2)
