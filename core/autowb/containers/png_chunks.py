"""A PNG file as chunks, and the text that some of them hold."""

import struct
import zlib
from typing import NamedTuple

SIGNATURE = b"\x89PNG\r\n\x1a\n"
GAIN_MAP = (b"gmAP", b"gdAT")
_STILL_TRUE = (b"iCCP", b"gAMA", b"cHRM", b"sRGB", b"cICP", b"mDCV", b"tIME", b"sCAL", b"sTER", *GAIN_MAP)
_MAX_INFLATED = 64 * 2**20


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


def text(name: bytes, body: bytes) -> bytes:
    rest = body.split(b"\0", 1)[1]
    if name == b"iTXt":
        text = rest[2:].split(b"\0", 2)[2]
        return inflate(text) if rest[0] else text
    return inflate(rest[1:]) if name == b"zTXt" else rest


def inflate(packed: bytes) -> bytes:
    stream = zlib.decompressobj()
    unpacked = stream.decompress(packed, _MAX_INFLATED)
    if not stream.eof:
        raise ValueError("incomplete or oversized chunk")
    return unpacked
