"""Matrices that remove a known light, other than by plain channel gains."""

import numpy as np

from .colorimetry import CONES_FROM_XYZ, von_kries
from .space import Space


def adaptation_matrix(name: str, light: np.ndarray, space: Space) -> np.ndarray:
    """The matrix in `space`'s linear RGB that makes `light` neutral."""
    if name == "opponent":
        return opponent_matrix(*opponent_responses(light, space), space)
    return von_kries(CONES_FROM_XYZ[name] @ space.to_xyz, light, np.ones(3))


def opponent_responses(light: np.ndarray, space: Space) -> tuple[np.ndarray, np.ndarray]:
    """Hirakawa and Parks's a and b: how far the light and display white lie from equal-energy white."""
    no_response = np.linalg.solve(space.to_xyz, np.ones(3))
    return light / (space.luminance @ light) - no_response, 1 - no_response


def opponent_matrix(a: np.ndarray, b: np.ndarray, space: Space) -> np.ndarray:
    """x − L(x)·(a − b). Scale `a` and `b` by k₁ and k₂ for the paper's equation 8."""
    return np.eye(3) - np.outer(a - b, space.luminance)
