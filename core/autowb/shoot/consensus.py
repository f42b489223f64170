"""What the network says of several photos as one, before any caution is applied."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..learned.answer import Answer, sigmoid
from ..learned.network import Prediction
from . import fitted
from .evidence import Evidence, on_axes
from .weighting import agreement, spread

_TAILS = 1.4  # the standard deviation of the estimates, as a multiple of their usual scatter
_SHARED_SCATTER = 0.03  # the part of their variance that no number of photos takes away
_CHANCE = 1.3  # standard errors; a cast of this size leaves the gate as the photos have it
_GATE_PER_ERROR, _MOST_ERRORS = 3.0, 6.0
_SLIGHT = 0.4  # the size of a cast
_CONFIDENCE_POWER = 0.3
_LEAST_CONFIDENCE = 0.02
_USUAL_SPREAD, _SPREAD_PER_CAST = 0.25, 0.1  # beyond this, more photos are no reason for more confidence
_CONFIDENCE_GAIN, _MOST_DISCORD = 1.5, 2.0


def consensus(
    evidence: Sequence[Evidence], scenes: np.ndarray, is_automatic: bool
) -> tuple[Prediction, float]:
    """The pooled prediction, and the confidence in it. `scenes` is how much each photo counts at most."""
    predictions = [each.prediction for each in evidence if each.prediction]
    logarithms = np.array([each.answer.logarithm for each in predictions])
    casts = on_axes(logarithms.sum(axis=2).T).T
    confidences = np.array([each.finding.confidence for each in evidence]).clip(_LEAST_CONFIDENCE, 0.98)
    weights = scenes * confidences**_CONFIDENCE_POWER
    weights = weights * agreement(casts, weights)
    weights /= weights.sum()
    count = max(1 / np.sum(np.square(weights) / scenes), 1)  # Kish's effective size, counted in scenes
    pooling = 1 - 1 / count  # nothing from one scene, and all from many

    cast = weights @ casts
    size = float(np.linalg.norm(cast))
    shrinkage = fitted.SHRINKAGE + fitted.SLIGHT_SHRINKAGE * np.exp(-np.square(size / _SLIGHT))
    tones = np.log([(each.answer.contrast, each.answer.shoulder) for each in predictions])
    contrast, shoulder = np.exp(weights @ tones).tolist()
    answer = Answer((1 + pooling * shrinkage) * np.tensordot(weights, logarithms, 1), contrast, shoulder)

    # One orange photo may be an orange wall. Many that lean the same way are a cast, unless a camera balanced
    # each anew: then they are likelier to be one beach.
    errors = float(np.linalg.norm(cast / fitted.SCATTER)) / _TAILS / np.sqrt(1 / count + _SHARED_SCATTER)
    gate, log_error = weights @ [(each.gate, each.log_error) for each in predictions]
    gate += pooling * _GATE_PER_ERROR * (min(errors, _CHANCE if is_automatic else _MOST_ERRORS) - _CHANCE)
    pooled = replace(
        predictions[weights.argmax()], answer=answer, gate=float(gate), log_error=float(log_error)
    )

    discord = min(spread(casts, scenes) / (_USUAL_SPREAD + _SPREAD_PER_CAST * size), _MOST_DISCORD)
    usual = np.average(confidences, weights=scenes)
    odds = np.log(usual / (1 - usual)) + _CONFIDENCE_GAIN * np.log(scenes.sum()) * (1 - discord)
    return pooled, round(float(sigmoid(odds)), 2)
