"""The boxes of which HEIC, AVIF and JPEG XL files are made (ISO/IEC 14496-12)."""

import struct
from collections.abc import Iterator
from typing import NamedTuple


class Box(NamedTuple):
    kind: bytes
    body: bytes

    def pack(self) -> bytes:
        return struct.pack(">I4s", len(self.body) + 8, self.kind) + self.body


class Span(NamedTuple):
    kind: bytes
    start: int
    body: int
    end: int


def spans(data: bytes, position: int = 0) -> Iterator[Span]:
    """Where each box lies. They stop at the first bytes that are no box; the last may reach past the data."""
    while position + 8 <= len(data):
        size, kind = struct.unpack_from(">I4s", data, position)
        body = position + 8
        if size == 1:
            size, body = int.from_bytes(data[body : body + 8], "big"), body + 8
        end = position + size if size else len(data)
        if end < body or not all(32 <= letter < 127 for letter in kind):
            return
        yield Span(kind, position, body, end)
        position = end


def split(data: bytes, position: int = 0) -> list[Box]:
    return [Box(span.kind, data[span.body : span.end]) for span in spans(data, position)]


def join(boxes: list[Box]) -> bytes:
    return b"".join(box.pack() for box in boxes)


def body_of(boxes: list[Box], kind: bytes) -> bytes:
    """That of the first box of a kind; empty if there is none."""
    return next((box.body for box in boxes if box.kind == kind), b"")


class Fields:
    """Reads big-endian numbers one after another."""

    def __init__(self, data: bytes) -> None:
        self.data, self.position = data, 0

    def take(self, size: int) -> int:
        self.position += size
        if self.position > len(self.data):
            raise EOFError("a box ends early")
        return int.from_bytes(self.data[self.position - size : self.position], "big")

    def rest(self) -> bytes:
        return self.data[self.position :]
