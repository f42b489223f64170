"""Spreads what some cells know over a grid, as far as the next edge: weighted least squares."""

import numpy as np

from .cells import steps

_EDGE = 0.12  # a step of the guide that quarters a link
_WEAKEST_LINK, _LEAST_TRUST = 1e-3, 1e-7  # keep every cell's value defined


def spread(values: np.ndarray, trust: np.ndarray, guide: np.ndarray) -> np.ndarray:
    """The plane that is near `values` where `trust` is high, and level wherever `guide` is.

    All are (H, W). With no edge in the way, a value reaches about 1 / √trust cells far.
    """
    height, width = guide.shape
    links = 1 / np.square(1 + np.square(steps(guide) / _EDGE)) + _WEAKEST_LINK
    down, across = np.split(links, [(height - 1) * width])
    trust = trust + _LEAST_TRUST
    return _solved(trust, down.reshape(height - 1, width), across.reshape(height, width - 1), trust * values)


def _solved(trust: np.ndarray, down: np.ndarray, across: np.ndarray, pulls: np.ndarray) -> np.ndarray:
    """Block elimination: each row is linked only to the one above and the one below."""
    above, below = np.pad(down, ((1, 0), (0, 0))), np.pad(down, ((0, 1), (0, 0)))
    diagonals = trust + above + below + np.pad(across, ((0, 0), (1, 0))) + np.pad(across, ((0, 0), (0, 1)))
    inverse, partial = np.zeros((trust.shape[1],) * 2), np.zeros(trust.shape[1])
    eliminated = []
    for diagonal, sideways, upward, pull in zip(diagonals, across, above, pulls, strict=True):
        block = np.diag(diagonal) - np.diag(sideways, 1) - np.diag(sideways, -1)
        inverse = np.linalg.inv(block - upward[:, None] * inverse * upward)
        partial = inverse @ (pull + upward * partial)
        eliminated.append((inverse, partial))
    rows = [np.zeros(trust.shape[1])]
    for (inverse, partial), downward in zip(eliminated[::-1], below[::-1], strict=True):
        rows.append(partial + inverse @ (downward * rows[-1]))
    return np.array(rows[:0:-1])
