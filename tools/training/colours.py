"""Colour arithmetic that all of training shares. Colours are planar, shaped (..., 3, N)."""

import numpy as np

BLOWN = 12.0  # linear light that is bright enough to stay white under any cast
LUMA = np.array([[0.2126, 0.7152, 0.0722]], np.float32)


def encode(linear: np.ndarray) -> np.ndarray:
    x = linear.clip(0, 1)
    return np.where(x <= 0.0031308, 12.92 * x, 1.055 * np.maximum(x, 1e-3) ** (1 / 2.4) - 0.055)


def decode(encoded: np.ndarray) -> np.ndarray:
    return np.where(encoded <= 0.04045, encoded / 12.92, ((np.abs(encoded) + 0.055) / 1.055) ** 2.4)


def level(pixels: np.ndarray) -> np.ndarray:
    """Each case's typical brightness, shaped to multiply the batch."""
    return np.square(np.sqrt((LUMA @ pixels).clip(1e-5, 1)).mean(-1, keepdims=True))
