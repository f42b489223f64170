"""A small classifier that knows faded and underwater pictures. `tools/jobs` fits it."""

import numpy as np

from . import weights
from .job_signs import signs_of

KINDS = ("other", "faded", "underwater")
WEIGHTS_FILE = weights.WEIGHTS_FILE.with_name("jobs.npz")

_FARTHEST = 5  # standard deviations; a sign beyond all that fitting saw must not decide alone


def classify_degradation(picture: np.ndarray, visible: np.ndarray) -> tuple[str, float]:
    """The job that suits a `small_picture` better, and the chance that it needs either."""
    other, *jobs = chances(weights.load(WEIGHTS_FILE), signs_of(picture, visible)[None])[0]
    return KINDS[1 + int(np.argmax(jobs))], float(1 - other)


def chances(fitted: weights.Weights, signs: np.ndarray) -> np.ndarray:
    """For each row of signs, the chance of each of `KINDS`. The logits are the mean of several networks'."""
    hidden = np.maximum(standardised(fitted, signs) @ fitted["first"] + fitted["first_bias"], 0)
    hidden = np.maximum(hidden @ fitted["second"] + fitted["second_bias"], 0)
    return softmax((hidden @ fitted["last"] + fitted["last_bias"]).mean(axis=0))


def standardised(fitted: weights.Weights, signs: np.ndarray) -> np.ndarray:
    return ((signs - fitted["mean"]) / fitted["spread"]).clip(-_FARTHEST, _FARTHEST)


def softmax(logits: np.ndarray) -> np.ndarray:
    odds = np.exp(logits - logits.max(axis=-1, keepdims=True))
    return odds / odds.sum(axis=-1, keepdims=True)
