"""What the network sees of each pixel. Training and the product share these functions.

A feature's factor and offset only bring it to a mean near 0 and a spread near 1, where training is
quickest. The weights depend on them all: to change one, train again.
"""

import numpy as np

SIDE, CELLS = 96, 48  # the picture is squeezed to a square: SIDE for its shapes, CELLS for its colours
FEATURE_COUNT, COLOUR_COUNT = 16, 6
COLOUR_GAIN = 4.4  # 1 / the spread of the values that the backbone first learned from
BLOWN, BLACK = 0.99, 0.01  # such pixels say nothing, neither themselves nor as neighbours
_LUMA = np.array([0.299, 0.587, 0.114], np.float32)
_TOE = 0.03  # keeps the logarithm of noisy shadows tame
_LEAST_CONTRAST = 0.03  # keeps a plain wall's noise from being blown up
_BRIGHTEST_BLANK = 2.5  # in standard deviations, or it would outshine a dark picture


def unclipped_mask(pixels: np.ndarray) -> np.ndarray:
    """Which of the encoded pixels, shaped (..., 3, N), are neither blown nor black."""
    return (pixels.min(-2) < BLOWN) & (pixels.max(-2) > BLACK)


def standardised(gray: np.ndarray, visible: np.ndarray) -> np.ndarray:
    """The gray picture at the level and contrast that the backbone is used to.

    What is not `visible` shows as white, be it blown or masked, so that neither says more than the other.
    """
    seen = gray[visible] if visible.any() else gray
    level, contrast = seen.mean(), seen.std() + _LEAST_CONTRAST
    return np.where(visible, (gray - level) / contrast, min((1 - level) / contrast, _BRIGHTEST_BLANK))


def colour_features(pixels: np.ndarray) -> np.ndarray:
    """Describe encoded pixels (..., 3, N) with little cast left. The result is (..., N, COLOUR_COUNT)."""
    luma, _, chroma = _log_colour(pixels)
    return _columns(
        lightness=3 * luma - 1.2,
        faint_colour=2 * np.tanh(3 * chroma),
        opponent_colours=8 * (pixels[..., ::2, :] - pixels[..., 1:2, :]),
        colourfulness=4 * np.sqrt(_length(chroma) + 0.003) - 1.6,
    )


def pixel_features(pixels: np.ndarray, neighbours: np.ndarray) -> np.ndarray:
    """Describe pixels, each with a neighbour one cell away.

    Both are encoded sRGB from 0 to 1, shaped (..., 3, N). The result is (..., N, FEATURE_COUNT).
    """
    neighbours = np.where(unclipped_mask(neighbours)[..., None, :], neighbours, pixels)
    luma, level, chroma = _log_colour(pixels)
    _, near_level, near_chroma = _log_colour(neighbours)
    mean_chroma = (chroma * luma).sum(-1, keepdims=True) / (luma.sum(-1, keepdims=True) + 1e-6)
    step, chroma_step = level - near_level, chroma - near_chroma
    return _columns(
        colour=3 * pixels - 1.2,
        chroma=2.5 * chroma,
        chroma_against_the_mean=4 * (chroma - mean_chroma),
        colourfulness=2.5 * _length(chroma) - 0.7,
        level_against_the_mean=1.5 * (level - level.mean(-1, keepdims=True)),
        level_against_the_brightest=2.5 * luma / (_soft_maximum(luma) + 0.02) - 1.5,
        has_a_full_channel=np.clip(25 * (pixels.max(-2, keepdims=True) - 0.95), 0, 1),
        has_an_empty_channel=np.clip(25 * (0.05 - pixels.min(-2, keepdims=True)), 0, 1),
        edge=2.5 * np.sqrt(np.abs(step) + 0.01) - 1,
        colour_of_the_brighter_side=5 * chroma_step * np.tanh(8 * step),
        colour_edge=3 * np.sqrt(_length(chroma_step) + 0.01) - 0.9,
    )


def _columns(**features: np.ndarray) -> np.ndarray:
    return np.concatenate(list(features.values()), axis=-2).swapaxes(-1, -2)


def _soft_maximum(values: np.ndarray) -> np.ndarray:
    """The power mean of order 8, which one stray pixel does not sway."""
    return np.square(np.square(np.square(values))).mean(-1, keepdims=True) ** (1 / 8)


def _log_colour(pixels: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Luma, its logarithm, and log(R/G) with log(B/G)."""
    luma = _LUMA[None] @ pixels
    logs = np.log(pixels + _TOE)
    return luma, np.log(luma + _TOE), logs[..., ::2, :] - logs[..., 1:2, :]


def _length(pairs: np.ndarray) -> np.ndarray:
    return np.sqrt(np.square(pairs).sum(-2, keepdims=True))
