"""ICC profiles for the colour spaces that files name without embedding one."""

from collections.abc import Sequence

import imagecodecs
import numpy as np

from ..colour.curves import SRGB_CURVE
from ..errors import Error
from .picture import Picture
from .refusals import HDR

# The x and y of white, red, green and blue, in the order of PNG's cHRM chunk.
SRGB_CHROMATICITIES = (0.3127, 0.3290, 0.64, 0.33, 0.30, 0.60, 0.15, 0.06)
_ADOBE_RGB = (0.3127, 0.3290, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06)

# Code points of ITU-T H.273. The video curves (1, 6, 14, 15) are shown like sRGB's, as is "unspecified" (2).
_PRIMARIES = {
    1: SRGB_CHROMATICITIES,
    2: SRGB_CHROMATICITIES,
    9: (0.3127, 0.3290, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046),
    12: (0.3127, 0.3290, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060),
}
_GAMMAS = {1: None, 2: None, 4: 2.2, 5: 2.8, 6: None, 8: 1.0, 13: None, 14: None, 15: None}
_PQ_AND_HLG = (16, 18)


def make_profile(chromaticities: Sequence[float], gamma: float | None) -> bytes:
    """A matrix profile. Without a gamma it has the sRGB curve."""
    white, primaries = chromaticities[:2], chromaticities[2:]
    if gamma is not None:
        return imagecodecs.cms_profile("rgb", whitepoint=white, primaries=primaries, gamma=gamma)
    table = np.rint(SRGB_CURVE.decode(np.linspace(0, 1, 1024)) * 65535).astype(np.uint16)
    return imagecodecs.cms_profile("rgb", whitepoint=white, primaries=primaries, transferfunction=table)


def adobe_rgb() -> bytes:
    return make_profile(_ADOBE_RGB, 563 / 256)


def adopt_code_points(picture: Picture, primaries: int, transfer: int) -> None:
    """Take the colour space from the numbers by which HEIC and newer PNG files name it."""
    if transfer in _PQ_AND_HLG:
        raise Error(HDR)
    if picture.icc:
        return
    if primaries not in _PRIMARIES or transfer not in _GAMMAS:
        picture.notes.append(f"its colour space ({primaries}/{transfer}) is unknown, so it is taken as sRGB")
    elif (_PRIMARIES[primaries], _GAMMAS[transfer]) != (SRGB_CHROMATICITIES, None):
        picture.implied_icc = make_profile(_PRIMARIES[primaries], _GAMMAS[transfer])
