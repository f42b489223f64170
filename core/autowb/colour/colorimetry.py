"""Matrices between colour spaces, and the cone spaces used for chromatic adaptation."""

from collections.abc import Sequence

import numpy as np

Matrix = tuple[tuple[float, ...], ...]
Chromaticity = Sequence[float]

D65 = (0.3127, 0.3290)
IDENTITY: Matrix = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))

CONES_FROM_XYZ = {
    # Lam 1985, as in the ICC specification
    "bradford": np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]]),
    # Li et al. 2017
    "cat16": np.array(
        [[0.401288, 0.650173, -0.051461], [-0.250268, 1.204414, 0.045854], [-0.002079, 0.048952, 0.953127]]
    ),
}


def frozen(matrix: np.ndarray) -> Matrix:
    return tuple(tuple(row) for row in np.asarray(matrix, float).tolist())


def xyz_of(xy: Chromaticity) -> np.ndarray:
    return np.array([xy[0], xy[1], 1 - xy[0] - xy[1]]) / xy[1]


def xyz_from_rgb(primaries: Sequence[Chromaticity], white: Chromaticity) -> np.ndarray:
    columns = np.array([[x, y, 1 - x - y] for x, y in primaries]).T
    return columns * np.linalg.solve(columns, xyz_of(white))


def von_kries(cones: np.ndarray, source: np.ndarray, target: np.ndarray) -> np.ndarray:
    """The matrix that takes `source` to `target` by one gain on each row of `cones`."""
    return np.linalg.solve(cones, ((cones @ target) / (cones @ source))[:, None] * cones)


def mix(matrix: np.ndarray, planes: np.ndarray) -> np.ndarray:
    """`matrix @ planes`. Unlike BLAS, it rounds a pixel the same way wherever the pixel stands."""
    weights = matrix.astype(planes.dtype)
    if is_diagonal(weights):
        return weights.diagonal()[:, None] * planes
    result = weights[:, :1] * planes[0]
    for row, mixed in zip(weights, result, strict=True):  # a plane at a time stays in the processor's cache
        mixed += row[1] * planes[1]
        mixed += row[2] * planes[2]
    return result


def is_diagonal(matrix: np.ndarray) -> bool:
    return bool(np.count_nonzero(matrix) == np.count_nonzero(matrix.diagonal()))


XYZ_FROM_SRGB = xyz_from_rgb([(0.64, 0.33), (0.30, 0.60), (0.15, 0.06)], D65)
