"""A PNG file's chunks, and carrying them over to new pixels."""

import struct
import zlib
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from ..errors import Error
from . import ifd, names, spaces, thumbnail, trailers
from .split_file import ANIMATION, CUT_SHORT, JoinedFile, SplitFile, check_same_size

SIGNATURE = b"\x89PNG\r\n\x1a\n"
GAIN_MAP = (b"gmAP", b"gdAT")
# These only help to decode or show the old pixels.
_ABOUT_CODING = (b"tRNS", b"sBIT", b"bKGD", b"hIST", b"sPLT", b"iDOT", b"cLLI", b"fcTL", b"fdAT")
_PIXELS = (b"PLTE", b"tRNS", b"IDAT")
_STILL_TRUE = (b"iCCP", b"gAMA", b"cHRM", b"sRGB", b"cICP", b"mDCV", b"tIME", b"sCAL", b"sTER", *GAIN_MAP)
_HAS_COLOUR = 2  # a bit of the colour type
_UNIT = 1e5  # of chromaticities and gamma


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


def split_chunks(data: bytes) -> tuple[list[Chunk], bytes]:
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


def join_chunks(chunks: list[Chunk]) -> bytes:
    return b"".join([SIGNATURE, *(chunk.pack() for chunk in chunks), Chunk(b"IEND", b"").pack()])


def exif(data: bytes) -> bytes | None:
    return dict(split_chunks(data)[0]).get(b"eXIf", b"").removeprefix(b"Exif\0\0") or None


def attachments(data: bytes) -> list[str]:
    chunks, trailer = split_chunks(data)
    has_gain_map = any(name in GAIN_MAP for name, _ in chunks)
    return [names.GAIN_MAP] * has_gain_map + uncarriable(chunks) + trailers.describe(trailer)


def uncarriable(chunks: list[Chunk]) -> list[str]:
    known = {b"caBX": names.CREDENTIALS, b"acTL": names.SEQUENCE}
    gone = [chunk.name for chunk in chunks if chunk.name[:1].islower() and not chunk.outlives_pixels]
    return list(dict.fromkeys(known.get(name, names.OTHER) for name in gone if name not in _ABOUT_CODING))


def carry(original: bytes, written: bytes) -> JoinedFile:
    (old, trailer), (new, _) = split_chunks(original), split_chunks(written)
    check_same_size(*(struct.unpack_from(">II", chunks[0].body) for chunks in (old, new)))
    kept = [
        Chunk(b"eXIf", thumbnail.replaced(chunk.body, None, 0)) if chunk.name == b"eXIf" else chunk
        for chunk in old
        if chunk.outlives_pixels
    ]
    data = join_chunks([new[0], *kept, *(chunk for chunk in new if chunk.name in _PIXELS)])
    return JoinedFile(
        data + trailers.moved(trailer, len(original) - len(trailer), len(data)), uncarriable(old)
    )


def split(data: bytes) -> SplitFile:
    chunks, _ = split_chunks(data)
    bodies = dict(chunks)
    if b"acTL" in bodies:
        raise Error(ANIMATION)
    if b"IEND" not in data and not _is_whole(chunks):
        raise Error(CUT_SHORT)
    header = bodies[b"IHDR"]
    return SplitFile(
        "png",
        join_chunks([chunk for chunk in chunks if chunk.name in (b"IHDR", *_PIXELS)]),
        partial(carry, data),
        _colour(bodies),
        ifd.orientation(bodies.get(b"eXIf", b"").removeprefix(b"Exif\0\0")),
        {"is_interlaced": bool(header[12])},
        is_gray=not header[9] & _HAS_COLOUR,
    )


def _is_whole(chunks: list[Chunk]) -> bool:
    stream = zlib.decompressobj()
    for name, body in chunks:
        if name == b"IDAT":
            stream.decompress(body)
    return stream.eof


def _colour(bodies: dict[bytes, bytes]) -> spaces.DeclaredSpace:
    """By the standard's order: code points, a profile, the sRGB mark, then chromaticities and gamma."""
    if len(codes := bodies.get(b"cICP", b"")) == 4:
        return spaces.by_code_points(codes[0], codes[1])
    with suppress(KeyError, zlib.error):  # a name, a method of compression, the profile
        return spaces.by_profile(zlib.decompress(bodies[b"iCCP"].partition(b"\0")[2][1:]))
    if b"sRGB" in bodies:
        return spaces.DeclaredSpace()
    exponent = int.from_bytes(bodies.get(b"gAMA", b""), "big") / _UNIT
    # Writers state 1/2.2 when they mean sRGB.
    gamma = 1 / exponent if exponent and abs(exponent - 1 / 2.2) > 0.001 else None
    if gamma is None and b"cHRM" not in bodies:
        return spaces.by_profile_or_tags(None, bodies.get(b"eXIf"))
    corners = bodies[b"cHRM"] if len(bodies.get(b"cHRM", b"")) == 32 else b""
    return spaces.by_chromaticities((np.frombuffer(corners, ">u4") / _UNIT).tolist(), gamma)
