"""The cast that a published indoor photo has of its own, so that it can be taken out.

A room's pale surfaces are white or cream, so the light is taken from the largest cluster of bright colours
near white, which mean shift finds. A cast is log(R/B), and log(G) against the mean of log(R) and log(B), in
linear sRGB.
"""

from typing import NamedTuple

import numpy as np

from .colours import LUMA

_TOE = 0.004
_START = (0.3, 0.0)  # the usual cast indoors
_SUPPORT_BANDWIDTH = 0.35
_LONGEST_PULL = 0.6  # of warmth, or a window would draw the centre to itself
_TINT_WEIGHT = 2.5  # lights vary this much less in tint than in warmth
_CLIPPED = 0.91
_FADED_FROM, _FADED_TO = 0.6, 0.95  # of the lowest channel


class Labeller(NamedTuple):
    # Each round's bandwidth, and its pull: per unit of warmth, the log-odds that a surface is cream.
    rounds: tuple[tuple[float, float], ...]
    windows: float  # the quantile from which more brightness counts no more
    trusted: tuple[float, float]  # the shares of the warmth and the tint that are the light's, not the walls'


# The cluster's middle takes cream for white, and its cool side leaves some of a lamp. Each trains a run.
_APPROACH = ((0.5, 0.3), (0.45, 0.3), (0.4, 0.3), (0.35, 0.3))
LABELLERS = {
    "middle": Labeller((*_APPROACH, (0.3, 0.3), (0.25, 0.3)), 0.85, (0.88, 0.88)),
    "cool-side": Labeller((*_APPROACH, (0.35, 2), (0.35, 2)), 0.97, (0.9, 0.65)),
}


def own_cast(pixels: np.ndarray, labeller: Labeller) -> tuple[np.ndarray, float]:
    """The cast of linear `pixels` (3, H, W), and the share of their light that is near its colour."""
    colours = pixels[:, ::2, ::2].reshape(3, -1)
    red, green, blue = np.log(colours + _TOE)
    chromaticity = np.stack([red - blue, green - (red + blue) / 2])
    luminance = (LUMA @ colours)[0]
    brightness = (
        luminance.clip(0, np.quantile(luminance, labeller.windows)) * (colours.max(axis=0) < _CLIPPED) + 1e-9
    )
    centre = np.array(_START)

    def near(bandwidth: float) -> np.ndarray:
        away = np.square((chromaticity - centre[:, None]) * [[1], [_TINT_WEIGHT]]).sum(axis=0)
        return brightness * np.exp(-away / (2 * bandwidth**2)) + 1e-12

    for bandwidth, pull in labeller.rounds:
        warmer = (chromaticity[0] - centre[0]).clip(-_LONGEST_PULL, _LONGEST_PULL)
        weights = near(bandwidth) * np.exp(-pull * warmer)
        centre = np.average(chromaticity, axis=1, weights=weights)
    return centre, float(near(_SUPPORT_BANDWIDTH).sum() / brightness.sum())


def without(pixels: np.ndarray, cast: np.ndarray) -> np.ndarray:
    """Linear `pixels` (3, H, W) less `cast`. Highlights, which the camera faded to white, stay white."""
    warmth, tint = cast
    gains = np.exp([(tint - warmth) / 2, -tint / 2, (tint + warmth) / 2])
    balanced = pixels * (gains / (LUMA @ gains)).astype(np.float32)[:, None, None]
    faded = ((pixels.min(axis=0) - _FADED_FROM) / (_FADED_TO - _FADED_FROM)).clip(0, 1)
    return (balanced + faded * (pixels - balanced)).clip(0, 1)
