"""Fit a picture to another file format than its own, and say what that costs."""

from dataclasses import replace

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..colour.pixels import full_scale, to_stored
from ..colour.space import SRGB
from ..containers import jpeg_xmp, photoshop, spaces, xmp
from ..errors import Error, Message
from . import hdr, iptc, orientation_tags, profiles
from .formats import Format
from .losses import Loss, left_out
from .picture import Picture
from .samples import Pixels, to_bit_depth

_WITH_RESOURCES = ("jpeg", "png", "tiff")


def convert(source: Picture, target: Format) -> tuple[Picture, list[str]]:
    if max(source.pixels.shape[:2]) > target.max_side:
        raise Error(
            "{format} holds at most {count} pixels a side; write a TIFF",
            format=target.label,
            count=target.max_side,
        )
    # Not every viewer of every format heeds an orientation tag, so the pixels themselves are turned.
    picture = replace(
        source,
        pixels=replace(source, pixels=hdr.with_white_at_one(source)).upright,
        icc=source.implied_icc or source.icc,
        code_points=None,
        native={},
    )
    lost = list(source.native_contents)
    if picture.xmp:
        further = (
            jpeg_xmp.packets(source.native["jpeg"].parts.segments)[1:] if "jpeg" in source.native else []
        )
        if further and not all(map(xmp.is_editable, [picture.xmp, *further])):
            lost.append("extended XMP")
        picture.xmp = xmp.without_trailer(xmp.merged(picture.xmp, further))
        if source.orientation != 1 and not xmp.is_editable(picture.xmp):
            picture.rewrite_notes.append("its XMP cannot be edited, and still describes the unturned picture")
    if source.orientation != 1:
        orientation_tags.drop_unrotatable(picture)
    orientation_tags.update(picture, source.orientation)
    lost += _fit_resources(picture, target)
    notes = left_out(lost, Message("the {format} file", format=target.label)) + _fit_pixels(picture, target)
    if not (picture.icc or picture.is_gray) and spaces.by_profile_or_tags(None, picture.exif).space != SRGB:
        picture.icc = profiles.srgb()  # The EXIF block names a space that the pixels are not in.
    return picture, notes


def _fit_resources(picture: Picture, target: Format) -> list[str]:
    """Returns the names of what is lost."""
    resources = photoshop.without(picture.photoshop or b"", photoshop.COPIES)
    picture.photoshop = resources or None
    if target.id in _WITH_RESOURCES:
        return []
    derived = {photoshop.IPTC, photoshop.IPTC_DIGEST, *photoshop.THUMBNAILS}
    lost = ["Photoshop settings"] if set(photoshop.numbers(resources)) - derived else []
    if picture.iptc:
        picture.xmp, is_whole = iptc.into_xmp(picture.iptc, picture.xmp)
        if not is_whole:
            lost.append(iptc.BEYOND_XMP)
    return lost


def _fit_pixels(picture: Picture, target: Format) -> list[str]:
    notes: list[str] = []
    if picture.has_alpha and not target.holds_alpha:
        if picture.pixels[..., -1].min() < full_scale(picture.pixels.dtype):
            raise Error(
                "it has transparency, which {format} cannot hold; write a PNG, TIFF or WebP",
                format=target.label,
            )
        picture.pixels = picture.pixels[..., :-1]
    if picture.pixels.dtype.kind == "f" and target.max_bits <= 16:
        picture.pixels = _floats_to_srgb(picture, np.uint8 if target.max_bits == 8 else np.uint16)
        picture.icc = None
        clipped = "{format} holds no floats, so it is clipped to {bits}-bit sRGB"
        notes.append(Loss(clipped, format=target.label, bits=target.max_bits))
    elif picture.pixels.itemsize * 8 > target.max_bits == 8:
        picture.pixels = to_bit_depth(picture.pixels, 8)
        notes.append(Loss("{format} holds 8 of its 16 bits", format=target.label))
    if picture.is_gray and picture.icc and target.id == "webp":
        picture.icc = None
        notes.append(Loss("WebP holds no gray profile, so that is left out"))
    return notes


def _floats_to_srgb(picture: Picture, dtype: type[np.uint8 | np.uint16]) -> Pixels:
    result = np.empty(picture.pixels.shape, dtype)
    colors = 1 if picture.is_gray else 3
    for stored, encoded in zip(picture.pixels, result, strict=True):
        row = np.nan_to_num(stored.astype(np.float32), posinf=1, neginf=0)
        linear = row[:, :1] if picture.is_gray else picture.space.to_linear_srgb(row[None, :, :3])[0]
        row[:, :colors] = SRGB_CURVE.encode(linear.clip(0, 1))
        encoded[:] = to_stored(row, result.dtype)
    return result
