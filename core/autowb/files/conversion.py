"""Fit a picture to another file format than its own, and say what that costs."""

from dataclasses import replace

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..colour.pixels import full_scale, to_stored
from ..errors import Error
from . import exif
from .formats import Format
from .picture import Picture, Pixels


def convert(source: Picture, target: Format) -> tuple[Picture, list[str]]:
    # Not every viewer of every format heeds an orientation tag, so the pixels themselves are turned.
    picture = replace(source, pixels=source.upright, icc=source.icc or source.implied_icc, native={})
    exif.mark_upright(picture)
    if source.orientation != 1:
        exif.edit_thumbnail(picture, lambda thumbnail: replace(source, pixels=thumbnail).upright)
    if source.orientation > 4 and source.dpi:
        picture.dpi = (source.dpi[1], source.dpi[0])
    notes = []
    if lost := ", ".join(dict.fromkeys(source.native_contents)):
        notes.append(f"left out of the {target.label} file: {lost}")

    if max(picture.pixels.shape[:2]) > target.max_side:
        raise Error(f"{target.label} holds at most {target.max_side} pixels a side; write a TIFF")
    if picture.has_alpha and not target.holds_alpha:
        if picture.pixels[..., -1].min() < full_scale(picture.pixels.dtype):
            raise Error(f"it has transparency, which {target.label} cannot hold; write a PNG, TIFF or WebP")
        picture.pixels = picture.pixels[..., :-1]
    if picture.pixels.dtype.kind == "f":
        picture.pixels = _floats_to_srgb(picture, np.uint8 if target.max_bits == 8 else np.uint16)
        picture.icc = None
        notes.append(f"{target.label} holds no floats, so it is clipped to {target.max_bits}-bit sRGB")
    elif picture.pixels.itemsize * 8 > target.max_bits:
        picture.pixels = np.rint(np.arange(65536) / 257).astype(np.uint8)[picture.pixels]
        notes.append(f"{target.label} holds 8 of its 16 bits")
    if picture.is_gray and picture.icc and target.id == "webp":
        picture.icc = None
        notes.append("WebP holds no gray profile, so that is left out")
    return picture, notes


def _floats_to_srgb(picture: Picture, dtype: type[np.uint8 | np.uint16]) -> Pixels:
    result = np.empty(picture.pixels.shape, dtype)
    colors = 1 if picture.is_gray else 3
    for stored, encoded in zip(picture.pixels, result, strict=True):
        row = np.nan_to_num(stored.astype(np.float32), posinf=1, neginf=0)
        linear = row[:, :1] if picture.is_gray else picture.space.to_linear_srgb(row[None, :, :3])[0]
        row[:, :colors] = SRGB_CURVE.encode(linear.clip(0, 1))
        encoded[:] = to_stored(row, result.dtype)
    return result
