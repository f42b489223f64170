"""PQ and HLG pictures (ITU-R BT.2100), which are corrected as linear floats."""

from dataclasses import replace

import numpy as np

from ..colour.hdr_curves import light_table, signal_of
from .picture import Picture, Pixels


def to_light(picture: Picture, transfer: int) -> None:
    """Turn whole numbers into floats, and record what `to_signal` needs."""
    stored = picture.pixels
    light, headroom = light_table(stored, transfer)
    picture.pixels = light[stored]
    picture.pixels[..., 3:] = stored[..., 3:] / np.iinfo(stored.dtype).max
    picture.native["hdr"] = (transfer, headroom)


def to_signal(picture: Picture) -> Picture:
    """With 16-bit pixels in the curve that they came in, if they came in one of these."""
    if "hdr" not in picture.native or picture.pixels.dtype.kind != "f":
        return picture
    transfer, headroom = picture.native["hdr"]
    stored = np.empty(picture.pixels.shape, np.uint16)
    for row, target in zip(picture.pixels, stored, strict=True):
        signal = row.astype(np.float64)
        signal[:, :3] = signal_of(signal[:, :3], transfer, headroom)
        target[:] = np.rint(signal.clip(0, 1) * 65535)
    return replace(picture, pixels=stored)


def with_white_at_one(picture: Picture) -> Pixels:
    """The pixels as other formats mean their floats."""
    if "hdr" not in picture.native:
        return picture.pixels
    return picture.pixels * np.array([picture.native["hdr"][1]] * 3 + [1] * picture.has_alpha, np.float32)
