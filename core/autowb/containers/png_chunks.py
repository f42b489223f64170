"""A PNG file as chunks, and the text that some of them hold."""

import struct
import zlib
from collections.abc import Container, Iterator
from typing import NamedTuple

from .inflating import inflate

SIGNATURE = b"\x89PNG\r\n\x1a\n"
GAIN_MAP = (b"gmAP", b"gdAT")
_ALSO_SAFE = (b"iCCP", b"gAMA", b"cHRM", b"sRGB", b"cICP", b"mDCV", b"tIME", b"sCAL", b"sTER", *GAIN_MAP)


class Chunk(NamedTuple):
    name: bytes
    body: bytes

    @property
    def is_safe_to_copy(self) -> bool:
        """A lower-case last letter marks a chunk that stays true when the pixels change."""
        return self.name in _ALSO_SAFE or self.name[3:].islower()

    def pack(self) -> bytes:
        return struct.pack(">I4s", len(self.body), self.name) + self.body + _checksum(self.name, self.body)


class DamagedChunk(Chunk):
    pass


def split(data: bytes) -> tuple[list[Chunk], bytes]:
    """The chunks before the end chunk, which may be missing, and the trailer after it.

    One that is cut short or fails its checksum is a `DamagedChunk`.
    """
    chunks: list[Chunk] = []
    position = len(SIGNATURE)
    while position + 8 <= len(data):
        length, name = struct.unpack_from(">I4s", data, position)
        if name == b"IEND":
            return chunks, data[position + 12 :]
        end = position + 8 + length
        body = data[position + 8 : end]
        is_sound = end <= len(data) and _checksum(name, body).startswith(data[end : end + 4])
        chunks.append(Chunk(name, body) if is_sound else DamagedChunk(name, b""))
        position = end + 4
    return chunks, b""


def named(data: bytes, wanted: Container[bytes]) -> Iterator[Chunk]:
    """The chunks of these names, unchecked. The others are stepped over."""
    position = len(SIGNATURE)
    while position + 8 <= len(data):
        length, name = struct.unpack_from(">I4s", data, position)
        if name == b"IEND":
            return
        if name in wanted:
            yield Chunk(name, data[position + 8 : position + 8 + length])
        position += 12 + length


def join(chunks: list[Chunk]) -> bytes:
    return b"".join([SIGNATURE, *(chunk.pack() for chunk in chunks), Chunk(b"IEND", b"").pack()])


def text(name: bytes, body: bytes) -> bytes:
    rest = body.split(b"\0", 1)[1]
    if name == b"iTXt":
        text = rest[2:].split(b"\0", 2)[2]
        return inflate(text) if rest[0] else text
    return inflate(rest[1:]) if name == b"zTXt" else rest


def _checksum(name: bytes, body: bytes) -> bytes:
    return struct.pack(">I", zlib.crc32(body, zlib.crc32(name)))
