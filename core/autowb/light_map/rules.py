"""Fits the rules of a share map to the shares of a thumbnail's cells."""

import numpy as np

from ..applying.share_map import encoded_space
from ..colour.colorimetry import mix
from ..colour.curves import SRGB_CURVE
from ..learned.thumbnail import Thumbnail
from ..measure.smoothing import steps_to_neighbours
from ..sampling.sample import Sample

_NODES = 25  # along each side
_REACH = 0.035  # of the picture: how far a node looks
_FAR = 1e-6  # the weight of a cell at any distance, so that a node with none nearby has a rule too
_STIFFNESS = 3e-4  # a variance of encoded values; a share follows only differences that are larger
_BLIND = 1e-4  # the weight of a cell that does not vote
_JUMP = 0.2  # of the share; beside one, a cell may hold some of each light


def share_rules(sample: Sample, thumbnail: Thumbnail, shares: np.ndarray) -> np.ndarray:
    """Each node's weights of red, green and blue, and its constant, by least squares on nearby cells."""
    down, across = (
        _nearness(places, cells) for places, cells in zip(sample.places, shares.shape, strict=True)
    )
    terms = np.concatenate([_as_stored(thumbnail.colours, sample), np.ones((1, *shares.shape))])
    weights = thumbnail.voters * _steadiness(shares) + _BLIND
    products = terms[:, None] * np.concatenate([terms, shares[None]]) * weights
    sums = np.moveaxis(down @ products @ across.T, (0, 1), (2, 3))
    means = sums / sums[..., 3:, 3:4]
    ridge = np.diag([_STIFFNESS] * 3 + [0])
    return np.moveaxis(np.linalg.solve(means[..., :4] + ridge, means[..., 4:])[..., 0], 2, 0)


def _as_stored(colours: np.ndarray, sample: Sample) -> np.ndarray:
    """Encoded sRGB, in the values that the rules will be asked about."""
    to_own = np.linalg.inv(sample.space.to_srgb) * sample.exposed_white
    light = mix(to_own, SRGB_CURVE.decode(colours.reshape(3, -1)))
    return encoded_space(sample.space).curve.encode(light.clip(0, 1)).reshape(colours.shape)


def _steadiness(shares: np.ndarray) -> np.ndarray:
    everywhere = np.ones(shares.shape, bool)
    onward = steps_to_neighbours(shares, everywhere)
    backward = steps_to_neighbours(shares[::-1, ::-1], everywhere)[::-1, ::-1]
    return 1 / (1 + np.square((onward + backward) / _JUMP))


def _nearness(places: np.ndarray, cells: int) -> np.ndarray:
    """(nodes, cells), for cells that evenly divide the sample's rows or columns at `places`."""
    centres = np.interp((np.arange(cells) + 0.5) / cells * len(places) - 0.5, np.arange(len(places)), places)
    nodes = np.linspace(0, 1, _NODES).clip(centres[0], centres[-1])  # a border takes the rule beside it
    return np.exp(-np.square((nodes[:, None] - centres) / _REACH) / 2) + _FAR
