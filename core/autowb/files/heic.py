"""HEIC, through the optional pillow-heif."""

import io
from functools import partial
from typing import Any, BinaryIO

import numpy as np
import pillow_heif

from ..containers import heif as container
from . import heif
from .losses import Loss
from .picture import Picture
from .samples import Pixels, unpremultiply, with_channel_axis

_USUAL_QUALITY = 70
_MODES = {1: "L", 2: "LA", 3: "RGB", 4: "RGBA"}
# Phones store tiles of this size, and their decoders may refuse a large picture in one piece.
_TILE = 512
# At one size the slower presets gain at most 1 dB, for three to fifteen times the time.
_PRESET = "ultrafast"


def read(file: BinaryIO, max_megapixels: float) -> Picture:
    data = file.read()
    items = container.read(data, max_megapixels)
    # libheif takes a trailer for a damaged box.
    decoded = pillow_heif.open_heif(io.BytesIO(data[: items.trailer_place]), convert_hdr_to_8bit=False)
    info = decoded.info
    coding = {key: info[key] for key in ("bit_depth", "chroma", "thumbnails") if info.get(key)}
    picture = Picture(with_channel_axis(np.array(decoded)), "heic", native={"heic_options": coding})
    if info["bit_depth"] > 8:
        # pillow-heif only shifts the bits up, which leaves white and opaque short of 65535.
        picture.pixels |= picture.pixels >> info["bit_depth"]
    if decoded.premultiplied_alpha:
        unpremultiply(picture.pixels)
    heif.describe(picture, items)
    return picture


def write(file: BinaryIO, picture: Picture, quality: int | None) -> list[str]:
    coding = picture.native.get("heic_options", {})
    notes = heif.write(file, picture, partial(_encode, coding), quality, _USUAL_QUALITY)
    if picture.pixels.dtype == np.uint16 and not coding:
        notes.append(Loss("HEIC holds 10 of its 16 bits"))
    return notes


def _encode(coding: dict[str, Any], pixels: Pixels, quality: int) -> bytes:
    height, width, channels = pixels.shape
    if quality == heif.LOSSLESS:
        coding = {**coding, "chroma": 444, "matrix_coefficients": 0}
    pillow_heif.encode(
        _MODES[channels] + (";16" if pixels.dtype == np.uint16 else ""),
        (width, height),
        pixels.tobytes(),
        file := io.BytesIO(),
        quality=quality,
        enc_params={"preset": _PRESET},
        # libheif reads no more than 1000 tiles.
        tile_size=_TILE if width * height < 150e6 else 2 * _TILE,
        **coding,
    )
    return file.getvalue()
