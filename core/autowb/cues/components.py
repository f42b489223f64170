"""Connected components on a grid."""

import numpy as np


def links(values: np.ndarray, counted: np.ndarray, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
    """Which cells are alike in all channels to the next one down, and to the next one across."""
    down = (np.abs(np.diff(values, axis=1)).max(axis=0) < tolerance) & counted[1:] & counted[:-1]
    across = (np.abs(np.diff(values, axis=2)).max(axis=0) < tolerance) & counted[:, 1:] & counted[:, :-1]
    return down, across


def in_squares(down: np.ndarray, across: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Only the links that close a square of four cells, so that nothing leaks along a thin line."""
    squares = np.pad(down[:, 1:] & down[:, :-1] & across[1:] & across[:-1], 1)
    return squares[1:-1, 1:] | squares[1:-1, :-1], squares[1:, 1:-1] | squares[:-1, 1:-1]


def labelled(down: np.ndarray, across: np.ndarray) -> np.ndarray:
    """One number for all cells that are linked. Runs along the rows are joined by pointer jumping."""
    starts = np.pad(~across, ((0, 0), (1, 0)), constant_values=True)
    runs = np.cumsum(starts).reshape(starts.shape) - 1
    roots = np.arange(runs[-1, -1] + 1)
    upper, lower = runs[:-1][down], runs[1:][down]
    while (apart := roots[upper] != roots[lower]).any():
        upper, lower = roots[upper[apart]], roots[lower[apart]]
        roots[np.maximum(upper, lower)] = np.minimum(upper, lower)
        while (roots != roots[roots]).any():
            roots = roots[roots]
    return np.asarray(roots[runs])
