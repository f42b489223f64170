"""Measures of how far a colour, or a light, is from the right one. NumPy alone."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import Error

__all__ = ["Summary", "angular_error", "ciede2000", "lab_from_linear_srgb", "mean_difference", "summarize"]

Floats = NDArray[np.float64]

# From the BT.709 primaries and D65. Each row's sum is the white, so that grays get a = b = 0.
_XYZ_FROM_RGB = np.array(
    [
        [0.41239080, 0.35758434, 0.18048079],
        [0.21263901, 0.71516868, 0.07219232],
        [0.01933082, 0.11919478, 0.95053215],
    ]
)
_LAB_KNEE = 6 / 29


class Summary(NamedTuple):
    """The usual figures for a set of errors. `worst_quarter` is the mean of the largest 25%."""

    mean: float
    median: float
    worst_quarter: float


def lab_from_linear_srgb(rgb: ArrayLike) -> Floats:
    """CIELAB (D65) of linear sRGB colours along the last axis."""
    relative = _triples(rgb) @ _XYZ_FROM_RGB.T / _XYZ_FROM_RGB.sum(axis=1)
    curved = np.where(relative > _LAB_KNEE**3, np.cbrt(relative), relative / (3 * _LAB_KNEE**2) + 4 / 29)
    x, y, z = np.moveaxis(curved, -1, 0)
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], axis=-1)


def ciede2000(first: ArrayLike, second: ArrayLike) -> Floats:
    """The CIEDE2000 difference between CIELAB colours along the last axis."""
    l1, a1, b1 = np.moveaxis(_triples(first), -1, 0)
    l2, a2, b2 = np.moveaxis(_triples(second), -1, 0)

    stretch = 1.5 - 0.5 * _vividness((np.hypot(a1, b1) + np.hypot(a2, b2)) / 2)
    c1, c2 = np.hypot(a1 * stretch, b1), np.hypot(a2 * stretch, b2)
    h1, h2 = np.degrees(np.arctan2(b1, a1 * stretch)) % 360, np.degrees(np.arctan2(b2, a2 * stretch)) % 360

    # Hues are compared and averaged the short way round. With a gray, the hue term is zero anyway.
    turn = np.where(np.abs(h2 - h1) > 180, h2 - h1 - np.copysign(360, h2 - h1), h2 - h1)
    hue, chroma, off_middle = (h1 + turn / 2) % 360, (c1 + c2) / 2, ((l1 + l2) / 2 - 50) ** 2
    hue_weight = (
        1
        - 0.17 * np.cos(np.radians(hue - 30))
        + 0.24 * np.cos(np.radians(2 * hue))
        + 0.32 * np.cos(np.radians(3 * hue + 6))
        - 0.20 * np.cos(np.radians(4 * hue - 63))
    )
    in_lightness = (l2 - l1) / (1 + 0.015 * off_middle / np.sqrt(20 + off_middle))
    in_chroma = (c2 - c1) / (1 + 0.045 * chroma)
    in_hue = 2 * np.sqrt(c1 * c2) * np.sin(np.radians(turn / 2)) / (1 + 0.015 * chroma * hue_weight)
    blue_rotation = -2 * _vividness(chroma) * np.sin(np.radians(60 * np.exp(-(((hue - 275) / 25) ** 2))))
    return np.sqrt(in_lightness**2 + in_chroma**2 + in_hue**2 + blue_rotation * in_chroma * in_hue)


def mean_difference(result: ArrayLike, truth: ArrayLike, *, match_brightness: bool = True) -> float:
    """Mean CIEDE2000 between two pictures in linear sRGB.

    With `match_brightness`, the result is first scaled to the truth's mean luminance, so that the
    figure judges colour and not exposure.
    """
    got, wanted = _triples(result), _triples(truth)
    if got.shape != wanted.shape:
        raise Error(f"the two pictures must have one shape, but have {got.shape} and {wanted.shape}")
    if match_brightness and (luminance := np.mean(got @ _XYZ_FROM_RGB[1])) > 0:
        got = got * (np.mean(wanted @ _XYZ_FROM_RGB[1]) / luminance)
    return float(np.mean(ciede2000(lab_from_linear_srgb(got), lab_from_linear_srgb(wanted))))


def angular_error(estimate: ArrayLike, truth: ArrayLike) -> Floats:
    """The angle in degrees between RGB lights along the last axis. Their brightness does not count."""
    found, known = _triples(estimate), _triples(truth)
    # Unlike the arccosine, this stays exact for small angles.
    sine = np.linalg.norm(np.cross(found, known), axis=-1)
    return np.degrees(np.arctan2(sine, np.sum(found * known, axis=-1)))


def summarize(errors: ArrayLike) -> Summary:
    """Mean, median and worst quarter (rounded up to whole cases) of some errors."""
    ranked = np.sort(np.asarray(errors, dtype=np.float64), axis=None)
    if not ranked.size:
        raise Error("there are no errors to summarize; give at least one")
    worst = ranked[ranked.size * 3 // 4 :]
    return Summary(float(ranked.mean()), float(np.median(ranked)), float(worst.mean()))


def _vividness(chroma: Floats) -> Floats:
    return np.sqrt(chroma**7 / (chroma**7 + 25.0**7))


def _triples(colours: ArrayLike) -> Floats:
    array = np.asarray(colours, dtype=np.float64)
    if array.shape[-1:] != (3,):
        raise Error(f"colours need three values along the last axis, but the shape is {array.shape}")
    return array
