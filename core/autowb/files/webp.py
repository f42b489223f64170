"""WebP. A lossless file stays lossless."""

import os
import struct
from typing import BinaryIO

import imagecodecs
from PIL import Image

from ..containers import names, trailers
from ..errors import Error
from . import exif, refusals
from .losses import left_out
from .picture import Picture, without_channel_axis

# A lossy WebP does not record the quality that it was saved with.
_DEFAULT_QUALITY = 92
_METADATA = (b"ICCP", b"EXIF", b"XMP ")
_PIXELS = (b"VP8X", b"VP8 ", b"VP8L", b"ALPH")
_SIDE_BITS = 0x3FFF


def read(file: BinaryIO, max_megapixels: float) -> Picture:
    (length,) = struct.unpack("<4xI", file.read(8))
    end = min(file.seek(0, os.SEEK_END), length + 8)
    chunks = _chunks(file, end)
    refusals.check_size(*_size(chunks), max_megapixels)
    if b"ANIM" in chunks:
        raise Error(refusals.ANIMATION)
    file.seek(8)
    # The stated length may count a last byte of padding that is not there.
    data, trailer = b"RIFF" + struct.pack("<I", end - 8) + file.read(end - 8), file.read()
    return Picture(
        imagecodecs.webp_decode(data),  # Pillow would apply a size limit of its own.
        "webp",
        icc=chunks.get(b"ICCP"),
        exif=chunks.get(b"EXIF"),
        xmp=chunks.get(b"XMP "),
        native={"lossless": b"VP8L" in chunks, "trailer": trailer},
        native_contents=trailers.describe(trailer),
        rewrite_notes=left_out(
            names.CREDENTIALS if name == b"C2PA" else names.OTHER
            for name in chunks.keys() - {*_METADATA, *_PIXELS}
        ),
    )


def write(file: BinaryIO, picture: Picture, quality: int | None) -> list[str]:
    lossless = quality is None and picture.native.get("lossless", picture.format in ("png", "tiff"))
    Image.fromarray(without_channel_axis(picture.pixels)).save(
        file,
        "WEBP",
        lossless=lossless,
        quality=50 if lossless else quality or _DEFAULT_QUALITY,  # For lossless, this is the effort.
        exact=True,
        icc_profile=picture.icc or b"",
        exif=exif.with_resolution(picture) or b"",
        xmp=picture.xmp or b"",
    )
    file.write(picture.native.get("trailer", b""))
    return []


def _chunks(file: BinaryIO, end: int) -> dict[bytes, bytes]:
    """The metadata chunks whole, and the first bytes of the others."""
    chunks: dict[bytes, bytes] = {}
    position = 12
    while file.seek(position) + 8 <= end:
        name, length = struct.unpack("<4sI", file.read(8))
        if position + 8 + length > end:
            raise Error(refusals.CUT_SHORT)
        chunks.setdefault(name, file.read(length if name in _METADATA else 10))
        position += 8 + length + length % 2
    return chunks


def _size(chunks: dict[bytes, bytes]) -> tuple[int, int]:
    if canvas := chunks.get(b"VP8X"):
        return int.from_bytes(canvas[4:7], "little") + 1, int.from_bytes(canvas[7:10], "little") + 1
    if lossless := chunks.get(b"VP8L"):
        (bits,) = struct.unpack_from("<I", lossless, 1)
        return (bits & _SIDE_BITS) + 1, (bits >> 14 & _SIDE_BITS) + 1
    width, height = struct.unpack_from("<HH", chunks[b"VP8 "], 6)
    return width & _SIDE_BITS, height & _SIDE_BITS
