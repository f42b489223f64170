"""Cuts the sample into blocks, and averages over the voters in each."""

import numpy as np

from ..options import whole

ROWS = whole(
    "rows",
    "Block rows",
    "How many blocks the picture is cut into, from top to bottom.",
    default=3,
    minimum=1,
    maximum=64,
)
COLUMNS = whole(
    "columns",
    "Block columns",
    "How many blocks it is cut into, from left to right.",
    default=4,
    minimum=1,
    maximum=64,
)


class Blocks:
    """Grids are (..., H, W) and results (..., rows, columns). A small picture gets fewer blocks."""

    def __init__(self, usable: np.ndarray, rows: int, columns: int) -> None:
        self._usable = usable
        self._row_edges, self._column_edges = _edges(usable.shape[0], rows), _edges(usable.shape[1], columns)
        self._counts = self._sum(usable)
        # How much of each block votes: one that is mostly blown or unselected must count for less.
        self.shares = self._counts / np.outer(np.diff(self._row_edges), np.diff(self._column_edges))

    def mean(self, grid: np.ndarray) -> np.ndarray:
        """0 for a block without voters."""
        return self._sum(grid * self._usable) / np.maximum(self._counts, 1)

    def deviations(self, grid: np.ndarray, means: np.ndarray) -> np.ndarray:
        """Each cell less the mean of its block."""
        across = means.astype(grid.dtype).repeat(np.diff(self._column_edges), axis=-1)
        return grid - across.repeat(np.diff(self._row_edges), axis=-2)

    def _sum(self, grid: np.ndarray) -> np.ndarray:
        across = np.add.reduceat(grid, self._column_edges[:-1], axis=-1, dtype=float)
        return np.add.reduceat(across, self._row_edges[:-1], axis=-2)


def _edges(length: int, parts: int) -> np.ndarray:
    parts = min(parts, length)
    return np.arange(parts + 1) * length // parts
