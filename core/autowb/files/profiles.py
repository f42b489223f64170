"""Give a picture the colour space that its file declares, with an ICC profile for one that is only named."""

from collections.abc import Sequence

import imagecodecs
import numpy as np

from ..colour.curves import LINEAR, SRGB_CURVE
from ..colour.hdr_curves import HdrCoding
from ..colour.named_spaces import SRGB_CHROMATICITIES, STEPS, Transfer
from ..containers.spaces import DeclaredSpace, in_full_range
from .picture import Picture


def assign(picture: Picture, declared: DeclaredSpace) -> None:
    picture.code_points = declared.code_points
    if declared.is_video_range:
        picture.pixels = in_full_range(picture.pixels)
    if picture.is_gray:
        if declared.named and isinstance(gamma := declared.named[1], float) and not declared.hdr:
            picture.implied_icc = imagecodecs.cms_profile("gray", gamma=gamma)
        return
    picture.space = declared.space
    if declared.note:
        picture.notes.append(declared.note)
    if declared.hdr:
        picture.native["hdr"] = HdrCoding.fitting(picture.pixels, declared.hdr)
        picture.pixels = picture.native["hdr"].to_light(picture.pixels)
    # In another format, sRGB goes without saying unless a profile says otherwise, or floats count as linear.
    has_curved_floats = picture.pixels.dtype.kind == "f" and declared.space.curve != LINEAR
    if declared.named and (profile := unless_srgb(*declared.named)):
        picture.implied_icc = profile
    elif declared.named if picture.icc else has_curved_floats:
        picture.implied_icc = srgb()


def srgb() -> bytes:
    return imagecodecs.cms_profile("srgb")


def unless_srgb(corners: Sequence[float], transfer: Transfer) -> bytes | None:
    """The profile for these chromaticities and this curve."""
    if transfer is None and np.allclose(corners, SRGB_CHROMATICITIES, atol=0.001):
        return None
    white, primaries = corners[:2], corners[2:]
    if isinstance(transfer, float):
        return imagecodecs.cms_profile("rgb", whitepoint=white, primaries=primaries, gamma=transfer)
    table = np.rint((SRGB_CURVE.decode(STEPS) if transfer is None else transfer) * 65535).astype(np.uint16)
    return imagecodecs.cms_profile("rgb", whitepoint=white, primaries=primaries, transferfunction=table)
