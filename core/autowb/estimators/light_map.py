"""Fits the rules of a share map to what single cells say about the light that falls on them."""

import numpy as np

from ..looking.grid import Places

_NODES = 17  # along each side
_REACH = 0.08  # of the picture: how far a node looks
_FAR = 1e-4  # the weight of a cell at any distance, so that a node with none nearby has a rule too
_STIFFNESS = 0.02  # a variance of encoded values; a share follows only differences that are larger


def share_rules(values: np.ndarray, shares: np.ndarray, weights: np.ndarray, places: Places) -> np.ndarray:
    """Each node's weights of red, green and blue, and its constant, by least squares on nearby cells.

    `values` is (3, H, W) and encoded; `shares` and `weights` are (H, W).
    """
    down, across = (_nearness(each) for each in places)
    terms = np.concatenate([values, np.ones_like(values[:1])])
    products = terms[:, None] * np.concatenate([terms, shares[None]]) * weights
    sums = np.moveaxis(down @ products @ across.T, (0, 1), (2, 3))
    means = sums / sums[..., 3:, 3:4]
    ridge = np.diag([_STIFFNESS] * 3 + [0])
    return np.moveaxis(np.linalg.solve(means[..., :4] + ridge, means[..., 4:])[..., 0], 2, 0)


def _nearness(places: np.ndarray) -> np.ndarray:
    distances = (np.linspace(0, 1, _NODES)[:, None] - places) / _REACH
    return np.exp(-np.square(distances) / 2) + _FAR
