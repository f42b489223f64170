"""ICC profiles for the colour spaces that files name without embedding one."""

from collections.abc import Sequence
from typing import Any

import imagecodecs
import numpy as np
from PIL.ExifTags import IFD, Base, Interop

from ..colour import hdr_curves
from ..colour.curves import SRGB_CURVE
from ..colour.named_spaces import (
    ADOBE_GAMMA,
    ADOBE_RGB,
    EXIF_ADOBE_RGB,
    EXIF_SRGB,
    PRIMARIES,
    SRGB_CHROMATICITIES,
    STEPS,
    TRANSFERS,
    Transfer,
    tabled_transfer,
)
from . import hdr
from .directories import Directory
from .picture import Picture


def make_profile(chromaticities: Sequence[float], transfer: Transfer) -> bytes:
    white, primaries = chromaticities[:2], chromaticities[2:]
    if isinstance(transfer, float):
        return imagecodecs.cms_profile("rgb", whitepoint=white, primaries=primaries, gamma=transfer)
    table = np.rint((SRGB_CURVE.decode(STEPS) if transfer is None else transfer) * 65535).astype(np.uint16)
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
    if picture.is_gray or (picture.icc and not over_profile and transfer not in hdr_curves.TRANSFERS):
        return
    if transfer in hdr_curves.TRANSFERS:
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
    if named == EXIF_SRGB:
        return None
    if has_mark or named == EXIF_ADOBE_RGB:
        return make_profile(ADOBE_RGB, 1.0 if is_float else ADOBE_GAMMA)
    try:
        white = _value(tags, Base.WhitePoint, SRGB_CHROMATICITIES[:2])
        corners = [float(part) for part in (*white, *_value(tags, Base.PrimaryChromaticities, ()))]
        transfer: Transfer = tabled_transfer(_value(tags, Base.TransferFunction, ()))
        if transfer is None and 0.1 <= (gamma := float(_value(details, Base.Gamma, 0))) <= 10:
            transfer = gamma
    except (TypeError, ValueError, ZeroDivisionError):
        return None
    if len(corners) == 2:
        corners += SRGB_CHROMATICITIES[2:]
    profile = unless_srgb(corners, transfer)
    return unless_srgb(corners, 1.0) if profile and is_float and transfer is None else profile


def _value(tags: Any, code: int, default: Any) -> Any:
    return tags[code].value if isinstance(tags, dict) and code in tags else default
