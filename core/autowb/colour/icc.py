"""Reads the primaries and curves of a matrix ICC profile (ICC.1, versions 2 and 4).

The engine has NumPy alone, so it cannot ask a colour management library.
"""

import struct

import numpy as np

from ..errors import Error
from .colorimetry import frozen
from .curves import LINEAR, SRGB_CURVE, Curve, Power, Table

_STEPS = np.linspace(0, 1, 1024)
_PARAMETER_COUNTS = (1, 3, 4, 5, 7)


def read(profile: bytes) -> tuple[np.ndarray, Curve]:
    """The matrix from linear RGB to the profile's XYZ, and the encoding curve."""
    if profile[36:40] != b"acsp":
        raise Error("the colour profile is not an ICC profile")
    if profile[16:20] != b"RGB ":
        raise Error("the colour profile is not for RGB pictures")
    try:
        (count,) = struct.unpack_from(">I", profile, 128)
        entries = (struct.unpack_from(">4sII", profile, 132 + 12 * index) for index in range(count))
        tags = {name: profile[start : start + size] for name, start, size in entries}
        if b"rXYZ" not in tags:
            raise Error("the colour profile holds look-up tables, not primaries and curves")
        columns = [struct.unpack_from(">3i", tags[name], 8) for name in (b"rXYZ", b"gXYZ", b"bXYZ")]
        with np.errstate(all="ignore"):
            return np.array(columns).T / 65536, _curve([tags[name] for name in (b"rTRC", b"gTRC", b"bTRC")])
    except (struct.error, KeyError, IndexError) as error:
        raise Error("the colour profile is damaged") from error


def _curve(tags: list[bytes]) -> Curve:
    """The simplest curve that matches: a formula is faster than a table, and goes on beyond 1."""
    light = np.array([_light_at_steps(tag) for tag in tags])
    if not np.isfinite(light).all() or (light[:, -1] <= light[:, 0]).any():
        raise Error("the colour profile's curves are damaged")
    gamma = float(np.log(light[1, 512]) / np.log(_STEPS[512]))
    for formula in (LINEAR, SRGB_CURVE, *([Power(round(gamma, 5))] if 0.1 < gamma < 10 else [])):
        if np.abs(formula.decode(_STEPS[None]) - light).max() < 2e-4:
            return formula
    # A flat stretch could not be undone, so every step rises a little.
    rising = np.maximum.accumulate(light - light[:, :1], axis=1) + 1e-6 * _STEPS
    return Table(frozen(rising / rising[:, -1:]))


def _light_at_steps(tag: bytes) -> np.ndarray:
    if tag[:4] == b"curv":
        (count,) = struct.unpack_from(">I", tag, 8)
        entries = np.array(struct.unpack_from(f">{count}H", tag, 12))
        if count < 2:
            return _STEPS ** (entries[0] / 256 if count else 1)
        return np.interp(_STEPS, np.linspace(0, 1, count), entries / 65535)
    if tag[:4] != b"para":
        raise KeyError(tag[:4])
    (kind,) = struct.unpack_from(">H", tag, 8)
    given = [number / 65536 for number in struct.unpack_from(f">{_PARAMETER_COUNTS[kind]}i", tag, 12)]
    gamma, a, b, c, d, e, f = given + [1, 1, 0, 0, 0, 0, 0][len(given) :]
    curved = np.maximum(a * _STEPS + b, 0) ** gamma
    return curved + c if kind < 3 else np.where(d <= _STEPS, curved + e, c * _STEPS + f)
