"""PQ and HLG pictures (ITU-R BT.2100), which are corrected as linear floats."""

from dataclasses import replace

import numpy as np

from .picture import Picture
from .samples import Pixels


def to_signal(picture: Picture) -> Picture:
    """With its pixels, and its previews, in the curve that they came in, if that is one of these."""
    coding, edit = picture.native.get("hdr"), picture.retouch
    if not coding or picture.pixels.dtype.kind != "f":
        return picture
    stored = replace(picture, pixels=coding.to_signal(picture.pixels))
    if edit:
        stored.retouch = lambda small: replace(coding, dtype=small.dtype).to_signal(
            edit(coding.to_light(small))
        )
    return stored


def with_white_at_one(picture: Picture) -> Pixels:
    """The pixels as other formats mean their floats."""
    if "hdr" not in picture.native:
        return picture.pixels
    pixels = picture.pixels.astype(np.float32)
    pixels[..., :3] *= picture.native["hdr"].headroom
    return pixels
