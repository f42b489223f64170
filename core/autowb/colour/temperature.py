"""Colour temperature and tint, measured along the black-body curve in CIE 1960 uv."""

import numpy as np

from .colorimetry import D65, xyz_of

# Least-squares fits to Planck's law (CIE 1931 observer) in mired / 500 - 1. They err by under 4e-5.
_U = (-0.00031885, -0.00375342, 0.00785559, 0.00024812, -0.00779598, 0.00535387)
_U_LOW = (-0.00733732, 0.01623753, -0.02195382, -0.00912212, 0.1635473, 0.30504741)
_V = (0.01700011, -0.01163783, -0.04292698, 0.03775694, 0.01736734, -0.0140744)
_V_LOW = (-0.00280055, -0.01808717, 0.04245154, -0.0438966, 0.01441627, 0.35907147)
_MIREDS = np.arange(10.0, 1000.5, 0.5)  # 100,000 K to 1,000 K
TINT_PER_DUV = -3000  # the size of unit that raw converters use; positive is magenta


def _locus(mired: np.ndarray) -> np.ndarray:
    return np.array([np.polyval(fit, mired / 500 - 1) for fit in (_U + _U_LOW, _V + _V_LOW)])


_LOCUS = _locus(_MIREDS)


def _frame(mired: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A point of the curve, its step for one mired, and the unit normal toward green."""
    before, point, after = _locus(mired + np.array([-0.5, 0, 0.5])).T
    step = after - before
    return point, step, np.array([-step[1], step[0]]) / np.hypot(*step)


def _mired_and_duv(xyz: np.ndarray) -> tuple[float, float]:
    uv = np.array([4 * xyz[0], 6 * xyz[1]]) / (xyz @ [1, 15, 3])
    nearest = _MIREDS[np.square(_LOCUS - uv[:, None]).sum(axis=0).argmin()]
    point, step, normal = _frame(nearest)
    mired = nearest + np.clip((uv - point) @ step / (step @ step), -0.5, 0.5)
    return float(np.clip(mired, _MIREDS[0], _MIREDS[-1])), float((uv - point) @ normal)


_D65_MIRED, _D65_DUV = _mired_and_duv(xyz_of(D65))


def temperature_and_tint(xyz: np.ndarray) -> tuple[float, float]:
    """Kelvin, and a tint that is 0 for D65: a picture that is right reads 6504 K and 0."""
    mired, duv = _mired_and_duv(xyz)
    return 1e6 / mired, TINT_PER_DUV * (duv - _D65_DUV)


def shifted_white(mireds: float, tint: float) -> np.ndarray:
    """The XYZ, with Y at 1, of D65 made warmer by `mireds` and more magenta by `tint`."""
    point, _, normal = _frame(_D65_MIRED + mireds)
    u, v = point + normal * (_D65_DUV + tint / TINT_PER_DUV)
    return np.array([1.5 * u / v, 1, (2 - 0.5 * u - 5 * v) / v])
