"""What the network sees of each pixel. Training and the product share this one function."""

import numpy as np

SIDE, CELLS = 96, 48  # the picture is squeezed to a square: SIDE for its shapes, CELLS for its colours
FEATURE_COUNT, COLOUR_COUNT = 16, 6
COLOUR_GAIN = 4.4  # 1 / the spread of the values that the backbone first learned from
BLOWN, BLACK = 0.99, 0.01  # such pixels say nothing, neither themselves nor as neighbours
_LUMA = np.array([0.299, 0.587, 0.114], np.float32)
_TOE = 0.03  # keeps the logarithm of noisy shadows tame
_LEAST_CONTRAST = 0.03  # keeps a plain wall's noise from being blown up


def telling(pixels: np.ndarray) -> np.ndarray:
    """Which of the encoded pixels, shaped (..., 3, N), are neither blown nor black."""
    return (pixels.min(-2) < BLOWN) & (pixels.max(-2) > BLACK)


def standardised(gray: np.ndarray, visible: np.ndarray) -> np.ndarray:
    """The gray picture at the level and contrast that the backbone is used to. What is hidden is 0."""
    seen = gray[visible] if visible.any() else gray
    return (gray - seen.mean()) / (seen.std() + _LEAST_CONTRAST) * visible


def colour_features(pixels: np.ndarray) -> np.ndarray:
    """Describe encoded pixels (..., 3, N) with little cast left. The result is (..., N, COLOUR_COUNT)."""
    luma, _, chroma = _log_colour(pixels)
    opponents = pixels[..., ::2, :] - pixels[..., 1:2, :]
    columns = [
        3 * luma - 1.2,
        2 * np.tanh(3 * chroma),
        8 * opponents,
        4 * np.sqrt(_length(chroma) + 0.003) - 1.6,
    ]
    return np.concatenate(columns, axis=-2).swapaxes(-1, -2)


def pixel_features(pixels: np.ndarray, neighbours: np.ndarray) -> np.ndarray:
    """Describe pixels, each with a neighbour one cell away.

    Both are encoded sRGB from 0 to 1, shaped (..., 3, N). The result is (..., N, FEATURE_COUNT).
    """
    blind = (neighbours.min(-2, keepdims=True) >= BLOWN) | (neighbours.max(-2, keepdims=True) <= BLACK)
    neighbours = np.where(blind, pixels, neighbours)
    luma, level, chroma = _log_colour(pixels)
    _, near_level, near_chroma = _log_colour(neighbours)
    mean_chroma = (chroma * luma).sum(-1, keepdims=True) / (luma.sum(-1, keepdims=True) + 1e-6)
    bright = np.square(np.square(np.square(luma))).mean(-1, keepdims=True) ** 0.125
    step, chroma_step = level - near_level, chroma - near_chroma
    columns = [
        3 * pixels - 1.2,
        2.5 * chroma,
        4 * (chroma - mean_chroma),
        2.5 * _length(chroma) - 0.7,
        1.5 * (level - level.mean(-1, keepdims=True)),
        2.5 * luma / (bright + 0.02) - 1.5,
        np.clip(25 * (pixels.max(-2, keepdims=True) - 0.95), 0, 1),
        np.clip(25 * (0.05 - pixels.min(-2, keepdims=True)), 0, 1),
        2.5 * np.sqrt(np.abs(step) + 0.01) - 1,
        5 * chroma_step * np.tanh(8 * step),
        3 * np.sqrt(_length(chroma_step) + 0.01) - 0.9,
    ]
    return np.concatenate(columns, axis=-2).swapaxes(-1, -2)


def _log_colour(pixels: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    luma = _LUMA[None] @ pixels
    logs = np.log(pixels + _TOE)
    return luma, np.log(luma + _TOE), logs[..., ::2, :] - logs[..., 1:2, :]


def _length(pairs: np.ndarray) -> np.ndarray:
    return np.sqrt(np.square(pairs).sum(-2, keepdims=True))
