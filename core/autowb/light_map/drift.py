"""How the light's colour drifts across a picture.

As in Land's Retinex, a surface ends at an edge and a light changes slowly. So the small steps of colour
within surfaces are summed up, and those at edges, such as a blue wall's, are left out. One light also
fills the other's shadows, so its colour may follow the shading as well as the place.
"""

from functools import cache

import numpy as np

from .cells import Cells, lesser_of_pairs, steps

_WAVES = 5  # cosines along each side
_STIFFNESS = 0.04  # times the fourth power of a wave's frequency
# Steps of about this size, and larger ones, are edges.
_EDGE_ALONG, _EDGE_ACROSS, _EDGE_OF_LEVEL = 0.1, 0.04, 0.15
_ROUNDS = 3
_SHADING_STIFFNESS = 1.0
_MOST_SHADING = 1.5  # in natural logarithms of the level


def drift(cells: Cells) -> np.ndarray:
    """The light's part of `cells.along`, about a mean of 0."""
    waves, wave_steps, stiffness = _waves(len(cells.along))
    return waves @ _fitted(cells, wave_steps, stiffness)


def with_shading(cells: Cells) -> np.ndarray:
    """The part of `cells.along` that goes with a surface's brightness, beyond its drift."""
    _, wave_steps, stiffness = _waves(len(cells.along))
    both = np.column_stack([wave_steps, steps(cells.level)])
    slope = _fitted(cells, both, np.diag([*np.diag(stiffness), _SHADING_STIFFNESS]))[-1]
    seen = cells.trust > 0
    if not seen.any():
        return np.zeros_like(cells.level)
    return seen * slope * (cells.level - np.median(cells.level[seen])).clip(-_MOST_SHADING, _MOST_SHADING)


def _fitted(cells: Cells, terms: np.ndarray, stiffness: np.ndarray) -> np.ndarray:
    """How much of each term the steps within surfaces hold, by reweighted least squares."""
    seen, trust = steps(cells.along), lesser_of_pairs(cells.trust)
    other_edges = np.square(steps(cells.across) / _EDGE_ACROSS) + np.square(
        steps(cells.level) / _EDGE_OF_LEVEL
    )
    amounts = np.zeros(len(stiffness))
    for _ in range(_ROUNDS):
        edges = other_edges + np.square((seen - terms @ amounts) / _EDGE_ALONG)
        weighted = terms.T * (trust / np.square(1 + edges))
        amounts = np.linalg.solve(weighted @ terms + stiffness, weighted @ seen)
    return amounts


@cache
def _waves(side: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The waves as (side, side, N), their `steps`, and the matrix of what each costs. None is level."""
    orders = np.arange(_WAVES)
    cosines = np.cos(np.pi * np.outer((np.arange(side) + 0.5) / side, orders))
    waves = np.einsum("ia,jb->ijab", cosines, cosines).reshape(side, side, -1)[..., 1:]
    squared_frequencies = np.add.outer(orders**2, orders**2).ravel()[1:]
    return waves, steps(waves), np.diag(_STIFFNESS * squared_frequencies**2)
