"""Smoothing that takes in only the cells that vote, so that a gap leaves no false edge."""

import numpy as np


def gaussian(sigma: float) -> np.ndarray:
    reach = int(np.ceil(3 * sigma))
    return np.exp(-0.5 * np.square(np.arange(-reach, reach + 1) / sigma))


def smoothed(planes: np.ndarray, usable: np.ndarray, kernel: np.ndarray) -> np.ndarray:
    """Each (H, W) plane's local mean over usable cells, by a symmetric kernel both ways; else 0.

    `usable` may also hold weights.
    """
    weights = np.maximum(_convolved(usable.astype(planes.dtype), kernel), 1e-20)
    return np.stack([_convolved(plane * usable, kernel) / weights for plane in planes])


def _convolved(plane: np.ndarray, kernel: np.ndarray) -> np.ndarray:
    taps = kernel[len(kernel) // 2 :].tolist()
    for _ in range(2):
        result = taps[0] * plane
        for distance, tap in enumerate(taps[1 : len(plane)], 1):
            scaled = tap * plane
            result[distance:] += scaled[:-distance]
            result[:-distance] += scaled[distance:]
        plane = np.ascontiguousarray(result.T)
    return plane


def steps_to_neighbours(plane: np.ndarray, usable: np.ndarray) -> np.ndarray:
    """How much each cell differs from the next one down and the next one across, together."""
    steps = np.zeros_like(plane)
    steps[:-1] += np.abs(np.diff(plane, axis=0)) * usable[1:]
    steps[:, :-1] += np.abs(np.diff(plane, axis=1)) * usable[:, 1:]
    return steps
