"""WebP. A lossless file stays lossless."""

import io
import math
from dataclasses import replace
from typing import BinaryIO

import imagecodecs
from PIL import Image

from ..containers import marking, trailers, webp
from ..containers.webp import EXIF, ICC, XMP, Webp
from . import exif, profiles
from .losses import MAY_BE_DAMAGED, left_out
from .picture import Picture
from .samples import without_channel_axis

_LOSSLESS_EFFORT = 50


def read(file: BinaryIO, max_megapixels: float) -> Picture:
    old = webp.read(file.read(), max_megapixels)
    pixels = imagecodecs.webp_decode(old.stripped())  # Pillow would apply a size limit of its own.
    picture = Picture(
        pixels, "webp", old.block(ICC), exif=old.block(EXIF), xmp=old.block(XMP), native={"webp": old}
    )
    picture.native_contents += trailers.describe(old.trailer) + old.attachments
    if old.may_be_damaged:
        picture.rewrite_notes.append(MAY_BE_DAMAGED)
    profiles.assign(picture, webp.declared_space(old))
    return picture


def write(file: BinaryIO, picture: Picture, quality: int | None) -> list[str]:
    old = picture.native.get("webp", Webp([], []))
    lossless = quality is None and (old.is_lossless or picture.format in ("png", "tiff"))
    quality = _LOSSLESS_EFFORT if lossless else quality or webp.QUALITY
    image = Image.fromarray(without_channel_axis(picture.pixels))
    image.save(coded := io.BytesIO(), "WEBP", lossless=lossless, quality=quality, exact=True)
    packet = marking.added(picture.xmp, picture.mark)
    blocks = {ICC: picture.icc, EXIF: exif.with_resolution(picture), XMP: packet}
    others = [(name, block) for name, block in blocks.items() if block]
    others += [chunk for chunk in old.others if chunk[0] not in blocks]
    joined = replace(old, pixels=webp.read(coded.getvalue(), math.inf).pixels, others=others).pack()
    file.write(joined.data)
    return left_out(joined.lost)
