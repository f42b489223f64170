"""Luma and chroma as the papers define them. Colours are planar: channels first."""

import numpy as np

_YCBCR = np.array([[0.299, 0.587, 0.114], [-0.169, -0.331, 0.5], [0.5, -0.418, -0.082]])


def luma(colours: np.ndarray) -> np.ndarray:
    return _weighted_sum(_YCBCR[0], colours)


def chroma(colours: np.ndarray) -> np.ndarray:
    """Cb and Cr."""
    return np.stack([_weighted_sum(row, colours) for row in _YCBCR[1:]])


def _weighted_sum(weights: np.ndarray, colours: np.ndarray) -> np.ndarray:
    # Not a matrix product: BLAS rounds equal pixels differently, which would break ties at random.
    red, green, blue = weights.tolist()
    return red * colours[0] + green * colours[1] + blue * colours[2]
