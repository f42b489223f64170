"""The network's forward pass in NumPy.

A glance at the colours alone gives a first answer. The backbone then sees the picture as that answer
leaves it, and a second look at each cell, now knowing what it lies on, refines the answer.
"""

from dataclasses import dataclass

import numpy as np

from .answer import SIZE, Answer, sigmoid
from .backbone import things_in
from .features import CELLS, COLOUR_GAIN, SIDE, colour_features, pixel_features
from .thumbnail import Thumbnail
from .weights import Weights

FEATURE_MEAN = 0.5  # about that of the backbone's features


@dataclass(frozen=True)
class Prediction:
    answer: Answer  # the best guess
    gate: float  # the logit of the share of it that is worth applying
    log_error: float  # log(1 + the ΔE that the best guess is expected to leave)
    shifts: np.ndarray  # (2, CELLS, CELLS): log(R/G) and log(B/G) of each voter's light; 0 elsewhere


def predict(weights: Weights, thumbnail: Thumbnail) -> Prediction:
    voters = thumbnail.voters
    features = pixel_features(*thumbnail.voters_and_neighbours())
    first, summary, _ = _read(weights, "glance", features, np.zeros(0, np.float32))

    mended = Answer.of(first).mended(thumbnail.colours.reshape(3, -1), voters.ravel())
    meanings = _meanings(weights, *things_in(weights, _picture(thumbnail, mended)))
    rows, columns = (each * len(meanings) // CELLS for each in np.nonzero(voters))
    features = np.concatenate([features, colour_features(mended[:, voters.ravel()])], axis=1)
    outputs, hidden, states = _read(weights, "look", features, summary, meanings[rows, columns])

    shifts = np.zeros((2, CELLS, CELLS), np.float32)
    shifts[:, voters] = (_layer(weights, "shift", states) + _layer(weights, "usual_shift", hidden)).T
    outputs[:SIZE] += first
    outputs = outputs.astype(float).round(3)  # the last digits differ between builds of NumPy
    return Prediction(Answer.of(outputs[:SIZE]), 2 * outputs[SIZE], outputs[SIZE + 1], shifts)


def glance(weights: Weights, pixels: np.ndarray, neighbours: np.ndarray) -> Answer:
    """The first answer alone, for any of a thumbnail's voters. It costs next to nothing."""
    first, _, _ = _read(weights, "glance", pixel_features(pixels, neighbours), np.zeros(0, np.float32))
    return Answer.of(first.astype(float).round(3))


def _picture(thumbnail: Thumbnail, mended: np.ndarray) -> np.ndarray:
    """What the backbone sees: the fine gray picture, in the coarser mended colours."""
    chroma = (mended - mended.mean(axis=0)).T.reshape(CELLS, CELLS, 3)
    return thumbnail.gray[..., None] + COLOUR_GAIN * _enlarged(chroma, SIDE // CELLS)


def _meanings(weights: Weights, fine: np.ndarray, coarse: np.ndarray) -> np.ndarray:
    """What each of the fine cells shows, in the terms of the second look."""
    fine, coarse = fine - FEATURE_MEAN, coarse - FEATURE_MEAN
    wide = _layer(weights, "coarse", coarse) + _layer(weights, "scene", coarse.mean(axis=(0, 1)))
    return _layer(weights, "meaning", np.tanh(_layer(weights, "fine", fine) + _enlarged(wide, 2)))


def _read(
    weights: Weights, name: str, features: np.ndarray, given: np.ndarray, meant: np.ndarray | float = 0
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Reads cells one by one and pools them: the outputs, the summary behind them, and each cell's state."""

    def layer(part: str, *inputs: np.ndarray) -> np.ndarray:
        return _layer(weights, f"{name}.{part}", np.concatenate(inputs) if inputs[1:] else inputs[0])

    first = np.maximum(layer("pixel1", features) + meant, 0)
    second = np.maximum(layer("pixel2", first) + layer("context", first.mean(axis=0), given), 0)
    scores = np.ascontiguousarray(layer("attention", second).T)
    attention = np.exp(scores - scores.max(axis=1, keepdims=True))
    attended = attention @ features / attention.sum(axis=1, keepdims=True)
    hidden = _silu(layer("head1", second.mean(axis=0), attended.ravel(), given))
    hidden = hidden + _silu(layer("head2", hidden))
    return layer("out", hidden), hidden, second


def _layer(weights: Weights, name: str, x: np.ndarray) -> np.ndarray:
    result = x @ weights[f"network.{name}.weight"].T
    if f"network.{name}.bias" in weights:
        result += weights[f"network.{name}.bias"]
    return result


def _enlarged(cells: np.ndarray, times: int) -> np.ndarray:
    return cells.repeat(times, axis=0).repeat(times, axis=1)


def _silu(x: np.ndarray) -> np.ndarray:
    return x * sigmoid(x)
