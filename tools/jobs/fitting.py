"""Fits several small networks side by side, by Adam (Kingma and Ba 2015) on the cross-entropy."""

from itertools import pairwise

import numpy as np

from autowb.learned.jobs import KINDS, softmax, standardised
from autowb.learned.weights import Weights

_NETWORKS, _WIDTHS = 4, (96, 48)
_LAYERS = ("first", "second", "last")
_BATCH, _EPOCHS = 256, 14
_RATE, _DECAY = 3e-3, 0.08
_MOMENTA = (0.9, 0.99)
_JITTER = 0.08  # standard deviations of noise on the signs, so that no fine point of a simulation decides


def fit(signs: np.ndarray, kinds: np.ndarray, rng: np.random.Generator) -> Weights:
    scales = {"mean": signs.mean(axis=0), "spread": signs.std(axis=0)}
    inputs, wanted = standardised(scales, signs), np.eye(len(KINDS), dtype=np.float32)[kinds]
    fitted = {}
    for name, (given, made) in zip(_LAYERS, pairwise((signs.shape[1], *_WIDTHS, len(KINDS))), strict=True):
        fitted[name] = rng.standard_normal((_NETWORKS, given, made), np.float32) / given**0.5
        fitted[f"{name}_bias"] = np.zeros((_NETWORKS, 1, made), np.float32)
    means, squares = ({name: np.zeros_like(each) for name, each in fitted.items()} for _ in range(2))
    steps = _EPOCHS * len(inputs) // _BATCH
    for step in range(steps):
        batch = rng.integers(len(inputs), size=_BATCH)
        noisy = inputs[batch] + _JITTER * rng.standard_normal((_BATCH, signs.shape[1]), np.float32)
        rate = _RATE * min((step + 1) / 100, 1 - step / steps)
        for name, slope in _slopes(fitted, noisy, wanted[batch]).items():
            means[name] += (1 - _MOMENTA[0]) * (slope - means[name])
            squares[name] += (1 - _MOMENTA[1]) * (np.square(slope) - squares[name])
            fitted[name] -= rate * (means[name] / (np.sqrt(squares[name]) + 1e-8) + _DECAY * fitted[name])
    return scales | fitted


def _slopes(fitted: Weights, inputs: np.ndarray, wanted: np.ndarray) -> Weights:
    """Of the loss, by back-propagation."""
    given = [inputs]
    for name in _LAYERS[:-1]:
        given.append(np.maximum(given[-1] @ fitted[name] + fitted[f"{name}_bias"], 0))
    error = (softmax(given[-1] @ fitted["last"] + fitted["last_bias"]) - wanted) / len(inputs)
    slopes = {}
    for name, values in zip(_LAYERS[::-1], given[::-1], strict=True):
        slopes[name] = values.swapaxes(-1, -2) @ error
        slopes[f"{name}_bias"] = error.sum(axis=1, keepdims=True)
        if values is not inputs:
            error = error @ fitted[name].swapaxes(1, 2) * (values > 0)
    return slopes
