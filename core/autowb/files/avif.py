"""AVIF at 8, 10 or 12 bits."""

import struct
from functools import partial
from typing import BinaryIO

import imagecodecs
import numpy as np

from ..containers import heif as container
from ..containers.heif_items import Item
from ..containers.split_file import Coding
from ..containers.turning import turned
from . import heif
from .losses import Loss
from .picture import Picture
from .samples import Pixels, to_bit_depth, to_full_scale, with_channel_axis, without_channel_axis

_USUAL_QUALITY = 85
_SPEED = 8
_FORMATS = {(1, 1): "yuv444", (2, 1): "yuv422", (2, 2): "yuv420"}


def read(file: BinaryIO, max_megapixels: float) -> Picture:
    data = file.read()
    items = container.read(data, max_megapixels)
    samples = to_full_scale(
        with_channel_axis(imagecodecs.avif_decode(data, index=0)), container.coding_of(items)["bits"]
    )
    picture = Picture(
        np.ascontiguousarray(turned(_cropped(samples, items.main), items.main.orientation)), "avif"
    )
    heif.describe(picture, items)
    return picture


def write(file: BinaryIO, picture: Picture, quality: int | None) -> list[str]:
    source = picture.native.get("heif")
    coding = container.coding_of(source.items) if source else Coding(bits=10, chroma=(1, 1))
    notes = heif.write(file, picture, partial(_encode, coding), quality, _USUAL_QUALITY)
    if picture.pixels.dtype != np.uint8 and not source:
        notes.append(Loss("AVIF holds 10 of its 16 bits"))
    return notes


def _encode(coding: Coding, pixels: Pixels, quality: int) -> bytes:
    bits = 8 if pixels.dtype == np.uint8 else max(coding["bits"], 10)
    layout = _FORMATS[coding["chroma"]]
    samples = np.ascontiguousarray(without_channel_axis(to_bit_depth(pixels, bits)))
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
