"""The eight EXIF orientations, each of which takes stored pixels to upright ones."""

import numpy as np

_FLIPPED_ACROSS = (2, 3, 6, 7)
_FLIPPED_DOWN = (3, 4, 7, 8)


def swaps_sides(orientation: int) -> bool:
    return orientation > 4


def inverse(orientation: int) -> int:
    return {6: 8, 8: 6}.get(orientation, orientation)


def turned(pixels: np.ndarray, orientation: int) -> np.ndarray:
    """A view, not a copy."""
    swapped = pixels.swapaxes(0, 1) if swaps_sides(orientation) else pixels
    down = -1 if orientation in _FLIPPED_DOWN else 1
    across = -1 if orientation in _FLIPPED_ACROSS else 1
    return swapped[::down, ::across]


def turned_size(size: tuple[float, float], orientation: int) -> tuple[float, float]:
    return (size[1], size[0]) if swaps_sides(orientation) else size


def turned_point(
    point: tuple[float, float], orientation: int, far_corner: tuple[float, float] = (1, 1)
) -> tuple[float, float]:
    """Where a point ends up, in a picture that reaches from (0, 0) to `far_corner` before the turn."""
    x, y = turned_size(point, orientation)
    right, bottom = turned_size(far_corner, orientation)
    return (
        right - x if orientation in _FLIPPED_ACROSS else x,
        bottom - y if orientation in _FLIPPED_DOWN else y,
    )


def combined(steps: list[int]) -> int:
    """The one orientation that does what these do in turn."""
    result = probe = np.arange(6).reshape(2, 3)
    for step in steps:
        result = turned(result, step)
    return next(code for code in range(1, 9) if np.array_equal(turned(probe, code), result))
