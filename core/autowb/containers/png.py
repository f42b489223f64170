"""A PNG file's chunks, and carrying them over to new pixels."""

import struct
import zlib
from typing import NamedTuple

from . import names, thumbnail, trailers
from .carried import Carried, check_same_size

SIGNATURE = b"\x89PNG\r\n\x1a\n"
GAIN_MAP = (b"gmAP", b"gdAT")
# These only help to decode or show the old pixels.
_ABOUT_CODING = (b"tRNS", b"sBIT", b"bKGD", b"hIST", b"sPLT", b"iDOT", b"cLLI", b"fcTL", b"fdAT")
_PIXELS = (b"PLTE", b"tRNS", b"IDAT")
_STILL_TRUE = (b"iCCP", b"gAMA", b"cHRM", b"sRGB", b"cICP", b"mDCV", b"tIME", b"sCAL", b"sTER", *GAIN_MAP)


class Chunk(NamedTuple):
    name: bytes
    body: bytes

    @property
    def outlives_pixels(self) -> bool:
        """A lower-case last letter marks a chunk that stays true when the pixels change."""
        return self.name in _STILL_TRUE or self.name[3:].islower()

    def pack(self) -> bytes:
        named = self.name + self.body
        return struct.pack(">I", len(self.body)) + named + struct.pack(">I", zlib.crc32(named))


def split(data: bytes) -> tuple[list[Chunk], bytes]:
    """The whole chunks before the end chunk, which may be missing, and the trailer after it."""
    chunks: list[Chunk] = []
    position = len(SIGNATURE)
    while position + 8 <= len(data):
        length, name = struct.unpack_from(">I4s", data, position)
        if name == b"IEND":
            return chunks, data[position + 12 :]
        if position + 8 + length > len(data):
            break
        chunks.append(Chunk(name, data[position + 8 : position + 8 + length]))
        position += length + 12
    return chunks, b""


def join(chunks: list[Chunk]) -> bytes:
    return b"".join([SIGNATURE, *(chunk.pack() for chunk in chunks), Chunk(b"IEND", b"").pack()])


def exif(data: bytes) -> bytes | None:
    return dict(split(data)[0]).get(b"eXIf", b"").removeprefix(b"Exif\0\0") or None


def riders(data: bytes) -> list[str]:
    chunks, trailer = split(data)
    has_gain_map = any(name in GAIN_MAP for name, _ in chunks)
    return [names.GAIN_MAP] * has_gain_map + uncarriable(chunks) + trailers.describe(trailer)


def uncarriable(chunks: list[Chunk]) -> list[str]:
    known = {b"caBX": names.CREDENTIALS, b"acTL": names.SEQUENCE}
    gone = [chunk.name for chunk in chunks if chunk.name[:1].islower() and not chunk.outlives_pixels]
    return list(dict.fromkeys(known.get(name, names.OTHER) for name in gone if name not in _ABOUT_CODING))


def carry(original: bytes, written: bytes) -> Carried:
    (old, trailer), (new, _) = split(original), split(written)
    check_same_size(*(struct.unpack_from(">II", chunks[0].body) for chunks in (old, new)))
    kept = [
        Chunk(b"eXIf", thumbnail.replaced(chunk.body, None, 0)) if chunk.name == b"eXIf" else chunk
        for chunk in old
        if chunk.outlives_pixels
    ]
    data = join([new[0], *kept, *(chunk for chunk in new if chunk.name in _PIXELS)])
    return Carried(data + trailers.moved(trailer, len(original) - len(trailer), len(data)), uncarriable(old))
