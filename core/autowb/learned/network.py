"""The network's forward pass in NumPy.

The first stage reads the colours alone, and gives a first answer. The backbone then sees the picture as that
answer leaves it, and the second stage reads each cell again, now knowing what it lies on.
"""

from dataclasses import dataclass

import numpy as np

from .answer import SIZE, Answer, sigmoid
from .backbone import features
from .features import CELLS, COLOUR_GAIN, SIDE, colour_features, pixel_features
from .thumbnail import Thumbnail
from .weights import Weights

FEATURE_MEAN = 0.5  # about that of the backbone's features
GATE_GAIN = 2  # lets the gate reach its wide range as fast as the other outputs reach theirs

_DIGITS = 3  # the later ones differ between builds of NumPy
_NO_CONTEXT = np.zeros(0, np.float32)


@dataclass(frozen=True)
class Prediction:
    answer: Answer  # the best guess
    gate: float  # the logit of the share of it that is worth applying
    log_error: float  # log(1 + the CIELAB chroma that the best guess is expected to leave on a gray)


def predict(weights: Weights, thumbnail: Thumbnail) -> Prediction:
    voters = thumbnail.voters.ravel()
    as_shot = pixel_features(*thumbnail.voters_and_neighbours())
    first, summary = _attention_pool(weights, "first_stage", as_shot, _NO_CONTEXT)

    corrected = Answer.of(first).corrected(thumbnail.colours.reshape(3, -1), voters)
    embeddings = _embeddings(weights, *features(weights, _picture(thumbnail, corrected)))
    rows, columns = (each * len(embeddings) // CELLS for each in np.nonzero(thumbnail.voters))
    both = np.concatenate([as_shot, colour_features(corrected[:, voters])], axis=1)
    outputs, _ = _attention_pool(weights, "second_stage", both, summary, embeddings[rows, columns])

    refined = Answer.of(_rounded(first + outputs[:SIZE]))
    gate, log_error = _rounded(outputs[SIZE:])
    return Prediction(refined, GATE_GAIN * gate, log_error)


def first_stage(weights: Weights, pixels: np.ndarray, neighbours: np.ndarray) -> Answer:
    """The first answer alone, for any of a thumbnail's voters. It costs next to nothing."""
    first, _ = _attention_pool(weights, "first_stage", pixel_features(pixels, neighbours), _NO_CONTEXT)
    return Answer.of(_rounded(first))


def _rounded(outputs: np.ndarray) -> np.ndarray:
    return outputs.astype(float).round(_DIGITS)


def _picture(thumbnail: Thumbnail, corrected: np.ndarray) -> np.ndarray:
    """What the backbone sees: the fine gray picture, in the coarser corrected colours."""
    chroma = (corrected - corrected.mean(axis=0)).T.reshape(CELLS, CELLS, 3) * thumbnail.voters[..., None]
    return thumbnail.gray[..., None] + COLOUR_GAIN * _enlarged(chroma, SIDE // CELLS)


def _embeddings(weights: Weights, fine: np.ndarray, coarse: np.ndarray) -> np.ndarray:
    """What each of the fine cells shows, in the terms of the second stage."""
    fine, coarse = fine - FEATURE_MEAN, coarse - FEATURE_MEAN
    wide = _layer(weights, "coarse", coarse) + _layer(weights, "scene", coarse.mean(axis=(0, 1)))
    return _layer(weights, "embedding", np.tanh(_layer(weights, "fine", fine) + _enlarged(wide, 2)))


def _attention_pool(
    weights: Weights,
    stage: str,
    features: np.ndarray,
    global_context: np.ndarray,
    cell_embedding: np.ndarray | float = 0,
) -> tuple[np.ndarray, np.ndarray]:
    """Reads cells one by one, and pools them into the outputs and the summary behind those."""

    def layer(part: str, x: np.ndarray) -> np.ndarray:
        return _layer(weights, f"{stage}.{part}", x)

    alone = np.maximum(layer("pixel1", features) + cell_embedding, 0)
    context = layer("context", np.concatenate([alone.mean(axis=0), global_context]))
    in_context = np.maximum(layer("pixel2", alone) + context, 0)
    attended = _softmax(layer("attention", in_context).T) @ features
    pooled = np.concatenate([in_context.mean(axis=0), attended.ravel(), global_context])
    summary = _silu(layer("head1", pooled))
    summary = summary + _silu(layer("head2", summary))
    return layer("out", summary), summary


def _softmax(scores: np.ndarray) -> np.ndarray:
    scores = np.ascontiguousarray(scores)  # rows are reduced far faster than columns
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


def _layer(weights: Weights, name: str, x: np.ndarray) -> np.ndarray:
    result = x @ weights[f"network.{name}.weight"].T
    if f"network.{name}.bias" in weights:
        result += weights[f"network.{name}.bias"]
    return result


def _enlarged(cells: np.ndarray, times: int) -> np.ndarray:
    return cells.repeat(times, axis=0).repeat(times, axis=1)


def _silu(x: np.ndarray) -> np.ndarray:
    return x * sigmoid(x)
