"""Qian et al. 2019: on a gray surface, shading changes the brightness but not the ratios of the channels."""

import numpy as np

from ..declaration import Finding, method
from ..measure.ranking import highest, mean_of
from ..measure.smoothing import smoothed
from ..options import number
from ..sampling.sample import Sample

_WINDOW = np.ones(7)
_FEWEST_PIXELS = 100
_CONTRAST = 1e-4  # of white, in every channel
_FLOOR = 1e-4  # of white; keeps the logarithm of an empty channel finite


@method(
    "grayness-index",
    "Grayness Index",
    "Finds gray surfaces by how their shading behaves, and makes them neutral.",
    number(
        "top_percent",
        "Grayest share (%)",
        "The share of the pixels that is taken for gray, grayest first.",
        default=0.1,
        minimum=0,
        maximum=100,
    ),
)
def grayness_index(sample: Sample, top_percent: float) -> Finding:
    grid = sample.grid / sample.pixels.max()
    has_contrast = _surrounded(sample.usable) & (np.abs(_laplacian(grid)) > _CONTRAST).all(axis=0)
    if not has_contrast.any():
        mean = sample.pixels.mean(axis=1, dtype=float)
        return Finding(gains=mean[1] / mean, note="no shading, so the average colour was used")
    red, blue = _laplacian(np.log(np.maximum(grid[::2], _FLOOR) / np.maximum(grid.sum(axis=0), _FLOOR)))
    index = smoothed(np.sqrt(red * red + blue * blue)[None], has_contrast, _WINDOW)[0]
    wanted = max(round(sample.pixels.shape[1] * top_percent / 100), _FEWEST_PIXELS)
    gray = np.zeros_like(has_contrast)
    gray[has_contrast] = highest(-index[has_contrast], 0, at_least=wanted)
    mean = mean_of(sample.grid.reshape(3, -1), gray.ravel())
    return Finding(gains=mean[1] / mean, details={"gray_pixels": int(gray.sum())})


def _neighbours(grid: np.ndarray) -> list[np.ndarray]:
    padded = np.pad(grid, [(0, 0)] * (grid.ndim - 2) + [(1, 1), (1, 1)], mode="edge")
    return [padded[..., :-2, 1:-1], padded[..., 2:, 1:-1], padded[..., 1:-1, :-2], padded[..., 1:-1, 2:]]


def _laplacian(grid: np.ndarray) -> np.ndarray:
    above, below, left, right = _neighbours(grid)
    return above + below + left + right - 4 * grid


def _surrounded(usable: np.ndarray) -> np.ndarray:
    above, below, left, right = _neighbours(usable)
    return usable & above & below & left & right
