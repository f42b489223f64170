"""Minkowski means: of the pixels (Finlayson and Trezzi 2004), or of edges (van de Weijer et al. 2007)."""

import numpy as np

from ..declaration import Finding, method
from ..measure.smoothing import gaussian, smoothed
from ..options import number, whole
from ..sampling.sample import Sample

_POWER = number(
    "power",
    "Power",
    "1 is the plain mean; higher favours the largest values.",
    default=6,
    minimum=1,
    maximum=50,
)
_TINIEST, _LOWEST_EXPONENT = 1e-30, -60
_NO_EDGE = 1e-5  # of the brightest value: no more than rounding


@method("shades-of-gray", "Shades of Gray", "Gray world in which bright pixels count for more.", _POWER)
def shades_of_gray(sample: Sample, power: float) -> Finding:
    mean = _minkowski_mean(sample.pixels, power)
    return Finding(gains=mean[1] / mean)


@method(
    "gray-edge",
    "Gray Edge",
    "Makes the average edge gray, so that large plain areas do not count.",
    whole("order", "Derivative", "1 measures slopes, 2 measures curvature.", default=1, minimum=1, maximum=2),
    number(
        "sigma",
        "Smoothing",
        "The blur before edges are measured, in pixels of a copy about 400 wide.",
        default=2,
        minimum=0.5,
        maximum=10,
    ),
    _POWER,
)
def gray_edge(sample: Sample, order: int, sigma: float, power: float) -> Finding:
    # One more cell all round gives the outermost pixels their neighbours.
    grid, usable = np.pad(sample.grid, ((0, 0), (1, 1), (1, 1))), np.pad(sample.usable, 1)
    smooth = smoothed(grid, usable, gaussian(sigma))
    edges = sample.voters(np.stack([(_slope if order == 1 else _curvature)(plane) for plane in smooth]))
    if edges.max() <= _NO_EDGE * sample.pixels.max():
        mean = _minkowski_mean(sample.pixels, power)
        return Finding(gains=mean[1] / mean, note="no edges, so the colours themselves were used")
    mean = _minkowski_mean(edges, power)
    return Finding(gains=mean[1] / mean)


def _slope(plane: np.ndarray) -> np.ndarray:
    across, down = plane[1:-1, 2:] - plane[1:-1, :-2], plane[2:, 1:-1] - plane[:-2, 1:-1]
    return np.sqrt(across * across + down * down) / 2


def _curvature(plane: np.ndarray) -> np.ndarray:
    """The Frobenius norm of the second derivatives."""
    twice = 2 * plane[1:-1, 1:-1]
    across, down = plane[1:-1, 2:] + plane[1:-1, :-2] - twice, plane[2:, 1:-1] + plane[:-2, 1:-1] - twice
    mixed = (plane[2:, 2:] + plane[:-2, :-2] - plane[2:, :-2] - plane[:-2, 2:]) / 4
    return np.sqrt(across * across + 2 * mixed * mixed + down * down)


def _minkowski_mean(values: np.ndarray, power: float) -> np.ndarray:
    largest = np.maximum(values.max(axis=1), _TINIEST)
    # Scaled to the largest, nothing overflows; the floor keeps clear of slow subnormal numbers.
    powers = np.exp(np.maximum(power * np.log(values / largest[:, None]), _LOWEST_EXPONENT))
    return largest * powers.mean(axis=1, dtype=float) ** (1 / power)
