"""Reads the primaries and curves of an ICC profile (ICC.1, versions 2 and 4).

The engine has NumPy alone, so it cannot ask a colour management library.
"""

import re
import struct
from contextlib import suppress
from functools import lru_cache

import numpy as np

from ..errors import Error
from . import hdr_curves, icc_curves, icc_tables
from .colorimetry import frozen
from .curves import LINEAR, SRGB_CURVE, Curve, Power, Table

HDR_NOTE = "its profile is for HDR but is read as a plain one, so highlights may come out wrong"
_STEPS = np.linspace(0, 1, 1024)
_DAMAGE = (struct.error, LookupError, ValueError, TypeError)
# From the device to the profile's space: measured colours first, then the renderings.
_TABLES = (b"A2B1", b"A2B0", b"A2B2")
# Tables that come this close to the profile's own matrix and curves only repeat them.
_SAME = 0.02
_HDR_NAME = re.compile(rb"(?<![A-Z])(?:PQ|PeQ|HLG)(?![A-Z])|(?:ST|SMPTE).?2084|(?:BT|Rec).?.?2100")


def read(profile: bytes) -> tuple[np.ndarray, Curve]:
    """The matrix from linear RGB to the profile's XYZ, and the encoding curve."""
    matrix, curve = _read(bytes(profile))
    return matrix.copy(), curve


def code_points(profile: bytes) -> bytes:
    """Primaries, transfer, matrix and range by ITU-T H.273, which version 4.4 may give. Otherwise empty."""
    with suppress(*_DAMAGE):
        return _tags(profile)[b"cicp"][8:12]
    return b""


def is_for_hdr(profile: bytes) -> bool:
    """By its code points, or else by its name."""
    if len(codes := code_points(profile)) == 4:
        return codes[1] in hdr_curves.TRANSFERS
    with suppress(*_DAMAGE):
        return bool(_HDR_NAME.search(_tags(profile)[b"desc"].replace(b"\0", b"")))
    return False


def gray_curve(profile: bytes) -> Curve:
    try:
        return _curve(np.array([icc_curves.evaluate(_tags(profile)[b"kTRC"], _STEPS)] * 3))
    except _DAMAGE as error:
        raise Error("the colour profile is damaged") from error


@lru_cache(maxsize=4)  # A folder of scans shares one profile, and a fit takes a while.
def _read(profile: bytes) -> tuple[np.ndarray, Curve]:
    if profile[36:40] != b"acsp":
        raise Error("the colour profile is not an ICC profile")
    if profile[16:20] != b"RGB ":
        raise Error("the colour profile is not for RGB pictures")
    found = []
    with np.errstate(all="ignore"):
        for reading in (_from_primaries, _from_tables):
            with suppress(*_DAMAGE):
                found.append(reading(profile))
        if not found:
            raise Error("the colour profile is damaged")
        # Where the two differ, colour management goes by the tables.
        agree = all(
            np.abs(first - last).max() < _SAME for first, last in zip(found[0], found[-1], strict=True)
        )
        matrix, light = found[0] if agree else found[-1]
        return matrix, _curve(light)


def _tags(profile: bytes) -> dict[bytes, bytes]:
    (count,) = struct.unpack_from(">I", profile, 128)
    entries = (struct.unpack_from(">4sII", profile, 132 + 12 * index) for index in range(count))
    return {name: profile[start : start + size] for name, start, size in entries}


def _from_primaries(profile: bytes) -> tuple[np.ndarray, np.ndarray]:
    tags = _tags(profile)
    columns = [struct.unpack_from(">3i", tags[name], 8) for name in (b"rXYZ", b"gXYZ", b"bXYZ")]
    light = [icc_curves.evaluate(tags[name], _STEPS) for name in (b"rTRC", b"gTRC", b"bTRC")]
    return np.array(columns).T / 65536, np.array(light)


def _from_tables(profile: bytes) -> tuple[np.ndarray, np.ndarray]:
    tags = _tags(profile)
    tables = [tags[name] for name in _TABLES if name in tags]
    return icc_tables.fit(tables[0], profile[20:24] == b"Lab ", _STEPS)


def _curve(light: np.ndarray) -> Curve:
    """The simplest curve that matches: a formula is faster than a table, and goes on beyond 1."""
    if not np.isfinite(light).all() or (light[:, -1] <= light[:, 0]).any():
        raise Error("the colour profile's curves are damaged")
    gamma = float(np.log(light[1, 512]) / np.log(_STEPS[512]))
    for formula in (LINEAR, SRGB_CURVE, *([Power(round(gamma, 5))] if 0.1 < gamma < 10 else [])):
        if np.abs(formula.decode(_STEPS[None]) - light).max() < 2e-4:
            return formula
    # A flat stretch could not be undone, so every step rises a little.
    rising = np.maximum.accumulate(light - light[:, :1], axis=1) + 1e-6 * _STEPS
    return Table(frozen(rising / rising[:, -1:]))
