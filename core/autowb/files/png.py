"""PNG at 8 or 16 bits. libpng codes the pixels; the chunks around them are carried over here."""

import struct
import zlib
from dataclasses import replace
from typing import BinaryIO

import imagecodecs
import numpy as np

from ..containers import ifd, marking, names, photoshop, png, trailers
from ..containers.png_chunks import GAIN_MAP, Chunk
from . import profiles
from .losses import left_out
from .picture import Picture
from .samples import with_channel_axis, without_channel_axis

_INCHES_PER_METRE = 1 / 0.0254
_GEOMETRY = {b"sCAL": "scale", b"oFFs": "position on the page", b"sTER": "stereo layout"}


def read(file: BinaryIO, max_megapixels: float) -> Picture:
    old = png.read(data := file.read(), max_megapixels)
    picture = Picture(
        with_channel_axis(imagecodecs.png_decode(data)), "png", rewrite_notes=left_out(old.lost)
    )
    for field, block in old.blocks.items():
        setattr(picture, field, block)
    picture.native["png"] = replace(old, chunks=[])
    picture.native_contents += trailers.describe(old.trailer)
    for name, body in old.others:
        if name == b"pHYs" and body[8:] == b"\x01":
            across, down = struct.unpack_from(">II", body)
            picture.dpi = (across / _INCHES_PER_METRE, down / _INCHES_PER_METRE) if across and down else None
        elif name in png.TEXT:
            picture.native_contents.append("text fields")
        elif name in GAIN_MAP:
            picture.native_contents.append(names.GAIN_MAP)
        elif name in _GEOMETRY or (name == b"pHYs" and body[:4] != body[4:8]):
            picture.native_contents.append(_GEOMETRY.get(name, "shape of its pixels"))
        elif name[1:2].islower():  # a program's own
            picture.native_contents.append(names.OTHER)
    if old.colour_type == png.PALETTE:
        picture.rewrite_notes.append("its palette is expanded to full colour")
    profiles.assign(picture, png.declared_space(old))
    return picture


def write(file: BinaryIO, picture: Picture, quality: int | None) -> list[str]:
    old = picture.native.get("png")
    chunks = list(old.others) if old else []
    if picture.icc:
        chunks.insert(0, Chunk(b"iCCP", b"ICC profile\0\0" + zlib.compress(picture.icc)))
    is_in_exif = old and picture.dpi == ifd.resolution(picture.exif)
    if picture.dpi and not is_in_exif and b"pHYs" not in dict(chunks):
        across, down = (min(round(dots * _INCHES_PER_METRE), 2**31 - 1) for dots in picture.dpi)
        chunks.append(Chunk(b"pHYs", struct.pack(">IIB", across, down, 1)))
    if picture.exif:
        chunks.append(Chunk(b"eXIf", picture.exif))
    if packet := marking.added(picture.xmp, picture.mark):
        chunks.append(png.xmp_chunk(packet))
    if resources := photoshop.with_iptc(picture.photoshop or b"", picture.iptc):
        lines = b"\niptc\n%8d\n%s\n" % (len(resources), resources.hex("\n", -36).encode())
        chunks.append(Chunk(b"zTXt", png.RAW + b"iptc\0\0" + zlib.compress(lines)))

    pixels = np.ascontiguousarray(without_channel_axis(picture.pixels))
    encoded = memoryview(imagecodecs.png_encode(pixels, level=4))
    file.write(encoded[: png.HEADER_END])
    file.write(b"".join(chunk.pack() for chunk in chunks))
    file.write(encoded[png.HEADER_END :])
    if old:
        file.write(trailers.moved(old.trailer, old.trailer_place, file.tell()))
    return old.notes if old else []
