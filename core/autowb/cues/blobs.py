"""Finds the small areas of one colour that could be a chart's patches."""

from dataclasses import dataclass

import numpy as np

from .components import in_squares, labelled, links
from .geometry import cell_centres

_FEWEST_CELLS, _LARGEST_SHARE = 3, 1 / 20
# A parallelogram's area is 12 times the root of its covariance's determinant. Ragged shapes have less.
_PARALLELOGRAM, _LEAST_FILL = 12, 0.75
_MOST_STRETCH = 4


@dataclass(frozen=True, eq=False)
class Blobs:
    centres: np.ndarray  # (N, 2)
    areas: np.ndarray
    covariances: np.ndarray  # (N, 2, 2)
    colours: np.ndarray  # (N, 3)


def find_blobs(values: np.ndarray, counted: np.ndarray, tolerance: float, tiny: bool) -> Blobs:
    """Compact areas within which neighbouring cells differ by less than `tolerance` in every channel.

    `tiny` ones need not be two cells thick.
    """
    linked = links(values, counted, tolerance)
    labels = labelled(*(linked if tiny else in_squares(*linked))).ravel()
    sizes = np.bincount(labels)
    is_kept = (sizes >= _FEWEST_CELLS) & (sizes <= _LARGEST_SHARE * counted.size)
    cells, areas = is_kept[labels], sizes[is_kept]
    numbers = (np.cumsum(is_kept) - 1)[labels[cells]]

    def means(rows: np.ndarray) -> np.ndarray:
        return np.column_stack([np.bincount(numbers, row, len(areas)) / areas for row in rows])

    points = cell_centres(counted.shape)[cells]
    centres = means(points.T)
    x, y = (points - centres[numbers]).T
    covariances = means(np.array([x * x, x * y, x * y, y * y])).reshape(-1, 2, 2) + np.eye(2) / 12
    narrow, wide = np.sqrt(np.linalg.eigvalsh(covariances)).T
    compact = (areas > _LEAST_FILL * _PARALLELOGRAM * narrow * wide) & (wide < _MOST_STRETCH * narrow)
    colours = means(values.reshape(3, -1)[:, cells])
    return Blobs(centres[compact], areas[compact], covariances[compact], colours[compact])
