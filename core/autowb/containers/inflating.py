"""Undo zlib's compression, which can swell a few bytes a thousandfold, within bounds."""

import zlib
from collections.abc import Iterable

MAX_METADATA = 64 * 2**20  # bytes
_PIECE = 2**14  # bytes that swell to 16 MiB at most


def inflate(packed: bytes, room: int = MAX_METADATA) -> bytes:
    stream = zlib.decompressobj()
    unpacked = stream.decompress(packed, room)
    if not stream.eof:
        raise ValueError("a compressed block is incomplete or oversized")
    return unpacked


def inflated_length(parts: Iterable[bytes], enough: int) -> int:
    """It stops counting soon after `enough`."""
    stream, length = zlib.decompressobj(), 0
    for part in parts:
        for start in range(0, len(part), _PIECE):
            if length > enough or stream.eof:
                return length
            length += len(stream.decompress(part[start : start + _PIECE]))
    return length
