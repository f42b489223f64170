"""What the nearly gray surfaces say of a correction that is nearly right.

The model judges whole scenes, and is a little off on most. Where much of the picture then lies near gray,
that much is likelier to be gray than to be all of one faint colour.
"""

import numpy as np

from ..measure.smoothing import gaussian, smoothed
from .cells import WARMTH

# Colours are logarithms of the sensor's channels.
_NEAR = 0.08  # from the gray that is being sought
_DOUBT = 0.2  # as if this share of the picture were known to be right already
_ROUNDS = 3
_NEAR_ALONG, _NEAR_ACROSS = 0.2, 0.065  # in warmth, which the lights change, and in green, which they do not
_SURROUNDINGS = 4  # cells
_LOCAL_DOUBT = 0.1


def cast_of_grays(logarithms: np.ndarray, trust: np.ndarray) -> np.ndarray:
    """The colour of the cluster nearest to gray among (3, H, W) cells, by mean shift."""
    colours, trust = (logarithms - logarithms.mean(axis=0)).reshape(3, -1), trust.ravel()
    cast = np.zeros(3)
    for _ in range(_ROUNDS):
        weights = trust / np.square(1 + np.square(colours - cast[:, None]).sum(axis=0) / _NEAR**2)
        cast = colours @ weights / max(weights.sum() + _DOUBT * trust.sum(), 1e-9)
    return cast


def warmth_of_grays(logarithms: np.ndarray, trust: np.ndarray) -> np.ndarray:
    """The (H, W) warmth that is left on the grays around each cell, about a mean of 0."""
    warmth, green = np.tensordot(WARMTH, logarithms, 1), logarithms[1] - logarithms.mean(axis=0)
    weights = trust / np.square(1 + np.square(warmth / _NEAR_ALONG) + np.square(green / _NEAR_ACROSS))
    everywhere = np.ones(trust.shape, bool)
    total, support = smoothed(np.stack([weights * warmth, weights]), everywhere, gaussian(_SURROUNDINGS))
    left = total / (support + _LOCAL_DOUBT)
    return left - left.mean()
