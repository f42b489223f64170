"""ICC profiles for the colour spaces that files name without embedding one."""

from collections.abc import Sequence
from typing import Any

import imagecodecs
import numpy as np
from PIL.ExifTags import IFD, Base, Interop

from ..colour.curves import SRGB_CURVE, Power
from . import hdr
from .directories import Directory
from .picture import Picture

# A gamma, or the light at even steps (for all channels or for each), or None for sRGB's curve.
Transfer = float | np.ndarray | None

# The x and y of white, red, green and blue, in the order of PNG's cHRM chunk.
_D65, _C = (0.3127, 0.3290), (0.310, 0.316)
SRGB_CHROMATICITIES = (*_D65, 0.64, 0.33, 0.30, 0.60, 0.15, 0.06)
_ADOBE_RGB = (*_D65, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06)
_P3 = (0.680, 0.320, 0.265, 0.690, 0.150, 0.060)
_STEPS = np.linspace(0, 1, 1024)

# Code points of ITU-T H.273; 2 is "unspecified".
PRIMARIES = {
    **dict.fromkeys((1, 2), SRGB_CHROMATICITIES),
    4: (*_C, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08),
    5: (*_D65, 0.64, 0.33, 0.29, 0.60, 0.15, 0.06),
    **dict.fromkeys((6, 7), (*_D65, 0.630, 0.340, 0.310, 0.595, 0.155, 0.070)),
    8: (*_C, 0.681, 0.319, 0.243, 0.692, 0.145, 0.049),
    9: (*_D65, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046),
    11: (0.314, 0.351, *_P3),
    12: (*_D65, *_P3),
    22: (*_D65, 0.630, 0.340, 0.295, 0.605, 0.155, 0.077),
}
BT709 = Power(1 / 0.45, 0.099, 0.081).decode(_STEPS)
TRANSFERS: dict[int, Transfer] = {
    # Viewers show the video curves (1, 6, 11, 12, 14, 15) like sRGB's.
    **dict.fromkeys((1, 2, 6, 11, 12, 13, 14, 15)),
    **{4: 2.2, 5: 2.8, 8: 1.0, 17: 2.6},
    7: Power(1 / 0.45, 0.1115, 0.0912).decode(_STEPS),
    9: 10 ** (2 * (_STEPS - 1)) * (_STEPS > 0),
    10: 10 ** (2.5 * (_STEPS - 1)) * (_STEPS > 0),
    **dict.fromkeys(hdr.TRANSFERS, 1.0),  # These are read as linear floats.
}
_EXIF_SRGB, _EXIF_ADOBE_RGB = 1, 2


def make_profile(chromaticities: Sequence[float], transfer: Transfer) -> bytes:
    white, primaries = chromaticities[:2], chromaticities[2:]
    if isinstance(transfer, float):
        return imagecodecs.cms_profile("rgb", whitepoint=white, primaries=primaries, gamma=transfer)
    table = np.rint((SRGB_CURVE.decode(_STEPS) if transfer is None else transfer) * 65535).astype(np.uint16)
    return imagecodecs.cms_profile("rgb", whitepoint=white, primaries=primaries, transferfunction=table)


def srgb() -> bytes:
    return imagecodecs.cms_profile("srgb")


def unless_srgb(chromaticities: Sequence[float], transfer: Transfer) -> bytes | None:
    """The profile for these numbers. Chromaticities that make no colour space count as sRGB's."""
    corners = np.array(chromaticities, float)
    if corners.size != 8 or not corners[1::2].all() or not np.isfinite(corners).all():
        corners = np.array(SRGB_CHROMATICITIES)
    if transfer is None and np.allclose(corners, SRGB_CHROMATICITIES, atol=0.001):
        return None
    try:
        return make_profile(corners.tolist(), transfer)
    except imagecodecs.CmsError:
        return None if transfer is None else make_profile(SRGB_CHROMATICITIES, transfer)


def adopt_code_points(picture: Picture, primaries: int, transfer: int, *, over_profile: bool = False) -> None:
    """Take the colour space from the numbers by which HEIC, AVIF and newer PNG files name it."""
    picture.code_points = (primaries, transfer)
    if picture.is_gray or (picture.icc and not over_profile and transfer not in hdr.TRANSFERS):
        return
    if transfer in hdr.TRANSFERS:
        hdr.to_light(picture, transfer)
    if primaries not in PRIMARIES or transfer not in TRANSFERS:
        if not picture.icc:
            picture.notes.append(
                f"its colour space ({primaries}/{transfer}) is unknown, so it is taken as sRGB"
            )
        return
    picture.implied_icc = unless_srgb(PRIMARIES[primaries], TRANSFERS[transfer])
    if picture.icc and not picture.implied_icc:
        picture.implied_icc = srgb()


def from_tags(tags: Directory, is_float: bool = False) -> bytes | None:
    """The space that TIFF or EXIF tags state, unless sRGB. Cameras set to Adobe RGB embed no profile."""
    details = _value(tags, IFD.Exif, {})
    named = _value(details, Base.ColorSpace, None)
    has_mark = _value(_value(details, IFD.Interop, {}), Interop.InteropIndex, None) == b"R03"
    # An editor that converts to sRGB says so, but may leave the camera's other marks.
    if named == _EXIF_SRGB:
        return None
    if has_mark or named == _EXIF_ADOBE_RGB:
        return make_profile(_ADOBE_RGB, 1.0 if is_float else 563 / 256)
    try:
        white = _value(tags, Base.WhitePoint, _D65)
        corners = [float(part) for part in (*white, *_value(tags, Base.PrimaryChromaticities, ()))]
        transfer: Transfer = _tabled_transfer(tags)
        if transfer is None and 0.1 <= (gamma := float(_value(details, Base.Gamma, 0))) <= 10:
            transfer = gamma
    except (TypeError, ValueError, ZeroDivisionError):
        return None
    if len(corners) == 2:
        corners += SRGB_CHROMATICITIES[2:]
    profile = unless_srgb(corners, transfer)
    return unless_srgb(corners, 1.0) if profile and is_float and transfer is None else profile


def _tabled_transfer(tags: Directory) -> np.ndarray | None:
    table = np.array(_value(tags, Base.TransferFunction, ()), float) / 65535
    if table.size < 2:
        return None
    # One table or three, each as long as a power of two.
    rows = table.reshape(1 if table.size % 3 else 3, -1)
    curves = np.array([np.interp(_STEPS, np.linspace(0, 1, len(row)), row) for row in rows])
    return curves[0] if len(curves) == 1 else curves


def _value(tags: Any, code: int, default: Any) -> Any:
    return tags[code].value if isinstance(tags, dict) and code in tags else default
