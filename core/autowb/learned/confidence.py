"""How far doubt holds a correction back, and how likely the result is to need a second look."""

import numpy as np

from ..capture import UNKNOWN, Capture
from .answer import Answer, sigmoid
from .network import Prediction

USUAL_CAUTION = 0.5
UNSURE = 0.8  # with less confidence than this, the user is told that the answer is a guess

GATE_OFFSET, GATE_SLOPE = -0.9, 3.16  # gentler than the fitted gate; the model card says why
# Fitted to photos that the network never learned from, by `python -m tools.training.tuning`.
CONFIDENCE_WEIGHTS = (6.08, -3.32, 1.78)

_MOST_CAUTION = 0.95  # so that a caution of 1 still fixes what is beyond doubt
_CAUTION_POWER = 3.5  # spreads the useful range over the whole slider

# Light values. Rooms end at about 9, and an overcast day begins at about 11.
_DAYLIGHT, _LAMPLIGHT = (8.5, 11), (5, 8)
_TRUST_IN_DAYLIGHT = 0.88  # the share of a guess that a camera on automatic then outweighs
_LAMP_LOG_ODDS = 3.0  # about one unit of the gate
# A log gain on red. No camera leaves daylight this blue, so it is a dive or a preset after all.
_BEYOND_A_CAMERA = (0.3, 0.55)


def applied_share(prediction: Prediction, caution: float, capture: Capture = UNKNOWN) -> float:
    """How much of the best guess is applied: all of it at a caution of 0."""
    if caution == 0:
        return 1.0
    caution = min(caution, _MOST_CAUTION)
    against = _CAUTION_POWER * np.log(caution / (1 - caution))
    in_favour = GATE_OFFSET + GATE_SLOPE * prediction.gate + _lamp_log_odds(prediction.answer, capture)
    trust = _trust_in_camera(prediction.answer, capture) * min(caution / USUAL_CAUTION, 1)
    return float(sigmoid(in_favour - against)) * (1 - trust)


def confidence_in(prediction: Prediction, capture: Capture = UNKNOWN) -> float:
    """The chance that the result at the usual caution has no cast that a person would mind."""
    doubt = 1 - float(sigmoid(np.dot(CONFIDENCE_WEIGHTS, confidence_evidence(prediction))))
    return round(1 - doubt * (1 - _trust_in_camera(prediction.answer, capture)), 2)


def confidence_evidence(prediction: Prediction) -> tuple[float, float, float]:
    """A constant, the cast expected to be left, and the cast's size: more is forgiven of a strong one."""
    return 1.0, prediction.log_error, prediction.answer.cast_size


def _trust_in_camera(answer: Answer, capture: Capture) -> float:
    """In daylight on automatic the camera is nearly always right, and a brown picture is sand."""
    if not capture.is_automatic or capture.light_value is None:
        return 0.0
    is_day = np.interp(capture.light_value, _DAYLIGHT, (0, 1))
    return float(_TRUST_IN_DAYLIGHT * is_day * np.interp(answer.log_gains[0], _BEYOND_A_CAMERA, (1, 0)))


def _lamp_log_odds(answer: Answer, capture: Capture) -> float:
    """In dim light, a warm picture is a lamp's doing."""
    red, _, blue = answer.log_gains
    if capture.light_value is None or red >= blue:
        return 0.0
    return float(np.interp(capture.light_value, _LAMPLIGHT, (_LAMP_LOG_ODDS, 0)))
