"""Colour temperature and tint, measured along the black-body curve in CIE 1960 uv.

A cast can be bluer than any black body, as when a camera that is set for lamps is used in daylight. So the
scale goes on past the bluest daylight: by how much warmer a light the camera was set for, in mireds.
"""

from functools import cache

import numpy as np

from .colorimetry import D65, xyz_of
from .space import SRGB

# Least-squares fits to Planck's law (CIE 1931 observer) in mired / 500 - 1. They err by under 4e-5.
_U = (-0.00031885, -0.00375342, 0.00785559, 0.00024812, -0.00779598, 0.00535387)
_U_LOW = (-0.00733732, 0.01623753, -0.02195382, -0.00912212, 0.1635473, 0.30504741)
_V = (0.01700011, -0.01163783, -0.04292698, 0.03775694, 0.01736734, -0.0140744)
_V_LOW = (-0.00280055, -0.01808717, 0.04245154, -0.0438966, 0.01441627, 0.35907147)
_MIREDS = np.arange(10.0, 1000.5, 0.5)  # 100,000 K to 1,000 K
TINT_PER_DUV = -3000  # the size of unit that raw converters use; positive is magenta
_BLUEST_KELVIN = 25_000  # where the CIE's series of daylights ends (CIE 15:2004, 3.1)
_BLUEST_MIRED = 1e6 / _BLUEST_KELVIN
_KELVIN_PER_MIRED = 100  # beyond that
_LEAST_WARMING = 96  # mireds; D65 looks like the bluest daylight to a camera set that much warmer
_MOST_WARMING = 300  # mireds; a light that is much warmer has no blue in sRGB


def _locus(mired: np.ndarray) -> np.ndarray:
    return np.array([np.polyval(fit, mired / 500 - 1) for fit in (_U + _U_LOW, _V + _V_LOW)])


_LOCUS = _locus(_MIREDS)


def _uv(xyz: np.ndarray) -> np.ndarray:
    return np.array([4 * xyz[0], 6 * xyz[1]]) / (xyz[0] + 15 * xyz[1] + 3 * xyz[2])


def _frame(mired: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A point of the curve, its step for one mired, and the unit normal toward green."""
    before, point, after = _locus(mired + np.array([-0.5, 0, 0.5])).T
    step = after - before
    return point, step, np.array([-step[1], step[0]]) / np.hypot(*step)


def _mired_and_duv(xyz: np.ndarray) -> tuple[float, float]:
    uv = _uv(xyz)
    nearest = _MIREDS[np.square(_LOCUS - uv[:, None]).sum(axis=0).argmin()]
    point, step, normal = _frame(nearest)
    mired = nearest + np.clip((uv - point) @ step / (step @ step), -0.5, 0.5)
    return float(np.clip(mired, _MIREDS[0], _MIREDS[-1])), float((uv - point) @ normal)


_D65_MIRED, _D65_DUV = _mired_and_duv(xyz_of(D65))


def temperature_and_tint(xyz: np.ndarray) -> tuple[float, float]:
    """Kelvin, and a tint that is 0 for D65: a picture that is right reads 6504 K and 0."""
    mired, duv = _mired_and_duv(xyz)
    if mired < _BLUEST_MIRED:
        mired, duv = _beyond_daylight(xyz)
    return kelvin_of(mired), TINT_PER_DUV * (duv - _D65_DUV)


def kelvin_of(mireds: float) -> float:
    """The reciprocal, up to 25,000 K. From there each mired counts 100 K, on through zero."""
    if mireds >= _BLUEST_MIRED:
        return 1e6 / mireds
    return _BLUEST_KELVIN + _KELVIN_PER_MIRED * (_BLUEST_MIRED - mireds)


def mireds_of(kelvin: float) -> float:
    """The inverse of `kelvin_of`."""
    if kelvin <= _BLUEST_KELVIN:
        return 1e6 / kelvin
    return _BLUEST_MIRED - (kelvin - _BLUEST_KELVIN) / _KELVIN_PER_MIRED


def camera_setting(kelvin: float) -> float | None:
    """For a cast bluer than any daylight: the light that the camera was set for, if it shot in D65."""
    if kelvin <= _BLUEST_KELVIN:
        return None
    return 1e6 / (_D65_MIRED + _LEAST_WARMING + _BLUEST_MIRED - mireds_of(kelvin))


def bias_toward(
    found: tuple[float, float], kelvin: float | None = None, tint: float | None = None
) -> dict[str, float]:
    """The options `warmth` and `tint` that say that the light was this one, and not the one `found`."""
    bias = {}
    if kelvin is not None:
        bias["warmth"] = mireds_of(found[0]) - mireds_of(kelvin)
    if tint is not None:
        bias["tint"] = found[1] - tint
    return bias


def shifted_white(mireds: float, tint: float) -> np.ndarray:
    """The XYZ, with Y at 1, of D65 made warmer by `mireds` and more magenta by `tint`."""
    point, _, normal = _frame(_D65_MIRED + mireds)
    u, v = point + normal * (_D65_DUV + tint / TINT_PER_DUV)
    return np.array([1.5 * u / v, 1, (2 - 0.5 * u - 5 * v) / v])


def _beyond_daylight(xyz: np.ndarray) -> tuple[float, float]:
    """The mireds and Duv of a very blue light, from the warming that makes it the bluest daylight."""
    mireds, gains = _warmings()
    rgb = np.linalg.solve(SRGB.to_xyz, xyz).clip(0)
    point, step, normal = _frame(_BLUEST_MIRED)
    offsets = _uv(SRGB.to_xyz @ (gains * rgb[:, None])) - point[:, None]
    along = np.maximum.accumulate(step @ offsets)
    return float(np.interp(0, along, mireds)), float(np.interp(0, along, normal @ offsets))


@cache
def _warmings() -> tuple[np.ndarray, np.ndarray]:
    """Places on the scale past the bluest daylight, and the sRGB gains (3, N) that lead back from each."""
    shifts = np.linspace(_LEAST_WARMING, _MOST_WARMING, 60)
    lamps = np.linalg.solve(SRGB.to_xyz, np.column_stack([shifted_white(each, 0) for each in shifts]))
    return _BLUEST_MIRED - (shifts - _LEAST_WARMING), lamps / lamps[:, :1]
