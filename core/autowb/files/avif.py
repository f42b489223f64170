"""AVIF at 8, 10 or 12 bits."""

import struct
from functools import partial
from typing import BinaryIO

import imagecodecs
import numpy as np

from ..containers.heif_items import Item
from ..containers.turning import turned
from . import heif
from .losses import Loss
from .picture import Picture, Pixels, narrowed, widened, with_channel_axis, without_channel_axis

_USUAL_QUALITY = 85
_SPEED = 8
# Bits of the third byte of an AV1 configuration.
_DEEP, _TWELVE, _HALF_ACROSS, _HALF_DOWN = 0x40, 0x20, 0x08, 0x04
_FORMATS = {0: "yuv444", _HALF_ACROSS: "yuv422", _HALF_ACROSS | _HALF_DOWN: "yuv420"}


def read(file: BinaryIO, max_megapixels: float) -> Picture:
    data = file.read()
    items = heif.open_items(data, max_megapixels)
    coded = items.items[items.with_tiles(items.primary)[-1]]
    flags = coded.bodies(b"av1C")[0][2]
    bits = 12 if flags & _TWELVE else 10 if flags & _DEEP else 8
    samples = with_channel_axis(imagecodecs.avif_decode(data, index=0))
    pixels = turned(_cropped(widened(samples, bits), items.main), items.main.orientation)
    coding = (bits, _FORMATS[flags & (_HALF_ACROSS | _HALF_DOWN)])
    picture = Picture(np.ascontiguousarray(pixels), "avif", native={"coding": coding})
    heif.describe(picture, items)
    return picture


def write(file: BinaryIO, picture: Picture, quality: int | None) -> list[str]:
    is_deep = picture.pixels.dtype != np.uint8
    bits, layout = picture.native.get("coding", (10 if is_deep else 8, "yuv444"))
    notes = heif.write(file, picture, partial(_encode, bits, layout), quality, _USUAL_QUALITY)
    return notes + [Loss("AVIF holds 10 of its 16 bits")] * (is_deep and "coding" not in picture.native)


def _encode(bits: int, layout: str, pixels: Pixels, quality: int) -> bytes:
    bits = 8 if pixels.dtype == np.uint8 else max(bits, 10)
    samples = np.ascontiguousarray(without_channel_axis(narrowed(pixels, bits)))
    if quality in (heif.LOSSLESS, 100) or pixels.shape[2] < 3:
        return bytes(imagecodecs.avif_encode(samples, 100, speed=_SPEED, bitspersample=bits))
    return bytes(
        imagecodecs.avif_encode(samples, quality, speed=_SPEED, bitspersample=bits, pixelformat=layout)
    )


def _cropped(pixels: Pixels, item: Item) -> Pixels:
    """libavif leaves the crop to its caller. It is given by its size and its centre's offset."""
    for crop in item.bodies(b"clap"):
        width, height = item.size
        if (height, width) != pixels.shape[:2]:
            across, per_across, down, per_down = struct.unpack_from(">iIiI", crop, 16)
            left = max(int((pixels.shape[1] - width) / 2 + across / per_across), 0)
            top = max(int((pixels.shape[0] - height) / 2 + down / per_down), 0)
            return pixels[top : top + height, left : left + width]
    return pixels
