"""ResNet-18 up to its third stage, in NumPy: it tells what things a picture shows, and where.

Pictures and features are shaped (height, width, channels).
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .weights import Weights


def features(weights: Weights, picture: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Fine and coarse features, with cells of 8 and 16 pixels, each cell's scaled to a mean square of 1."""
    x = _max_pool(np.maximum(_convolved(weights, "stem", picture, stride=2), 0))
    fine = _stage(weights, "layer2", _stage(weights, "layer1", x))
    return _normalised(fine), _normalised(_stage(weights, "layer3", fine))


def _stage(weights: Weights, name: str, x: np.ndarray) -> np.ndarray:
    for block in (f"{name}.0", f"{name}.1"):
        halves = f"backbone.{block}.shortcut.weight" in weights
        inner = np.maximum(_convolved(weights, f"{block}.first", x, stride=2 if halves else 1), 0)
        shortcut = _convolved(weights, f"{block}.shortcut", x, stride=2) if halves else x
        x = np.maximum(_convolved(weights, f"{block}.second", inner) + shortcut, 0)
    return x


def _convolved(weights: Weights, name: str, x: np.ndarray, stride: int = 1) -> np.ndarray:
    """One matrix product of every window with the kernels, which are (size, size, inputs, outputs)."""
    kernels = weights[f"backbone.{name}.weight"]
    size, _, inputs, outputs = kernels.shape
    windows = sliding_window_view(_padded(x, size // 2), (size, size, inputs))[::stride, ::stride]
    height, width = windows.shape[:2]
    result = windows.reshape(height * width, -1) @ kernels.reshape(-1, outputs)
    result += weights[f"backbone.{name}.bias"]
    return result.reshape(height, width, outputs)


def _max_pool(x: np.ndarray) -> np.ndarray:
    """The largest of 3×3 cells, at every second one. `x` is never negative, so zeros can pad it."""
    x = _padded(x, 1)
    rows = np.maximum(np.maximum(x[:-2:2], x[1:-1:2]), x[2::2])
    return np.maximum(np.maximum(rows[:, :-2:2], rows[:, 1:-1:2]), rows[:, 2::2])


def _padded(x: np.ndarray, margin: int) -> np.ndarray:
    height, width, channels = x.shape
    padded = np.zeros((height + 2 * margin, width + 2 * margin, channels), np.float32)
    padded[margin : margin + height, margin : margin + width] = x
    return padded


def _normalised(features: np.ndarray) -> np.ndarray:
    return features / np.sqrt(np.square(features).mean(-1, keepdims=True) + 1e-6)
