"""The index of the pictures that follow a JPEG's main one (CIPA DC-007, Multi-Picture Format)."""

import struct
from typing import NamedTuple

from . import jpeg_segments
from .ifd import DAMAGE, Structure
from .jpeg_segments import APP2, MPF, Jpeg

_INDEX = 0xB002
_ROW = 16
_PREVIEWS, _VIEWS = 1, 2


class Member(NamedTuple):
    """A further picture. `row` is its place in the index, `start` its place in the trailer."""

    row: int
    kind: int
    start: int
    length: int

    @property
    def is_preview(self) -> bool:
        return self.kind == _PREVIEWS

    @property
    def is_view(self) -> bool:
        """The other eye of a stereo pair, or another angle: the same light as the main picture."""
        return self.kind == _VIEWS


def members(jpeg: Jpeg) -> list[Member]:
    """Those pictures of the index that the file does hold."""
    try:
        structure, rows = _rows(jpeg.contents(APP2, MPF)[0])
    except DAMAGE:
        return []
    found, expected = [], 0
    for row in rows[1:]:
        flags, length, offset = struct.unpack_from(structure.order + "3I", structure.data, row)
        start = offset + (jpeg.place(APP2, MPF) or 0) - jpeg.trailer_place
        if start < 0 or not jpeg.trailer.startswith(jpeg_segments.START, start):
            # Editors often move the pictures and forget the index. They still come in its order.
            start = jpeg.trailer.find(jpeg_segments.START + b"\xff", expected)
        if start >= 0:
            found.append(Member(row, flags >> 16 & 0xFF, start, min(length, len(jpeg.trailer) - start)))
            expected = start + length
    return found


def rewritten(index: bytes, held: list[Member], index_place: int, trailer_place: int) -> bytes:
    """The index for a file in which it and the trailer lie at these places. Its length stays."""
    block = bytearray(index)
    structure, rows = _rows(block)
    struct.pack_into(structure.order + "2I", block, rows[0] + 4, trailer_place, 0)
    for row, member in zip(rows[1:], held, strict=False):
        block[row : row + _ROW] = index[member.row : member.row + _ROW]
        offset = trailer_place + member.start - index_place
        struct.pack_into(structure.order + "2I", block, row + 4, member.length, offset)
    if len(held) + 1 < len(rows):
        _shorten(structure, block, len(held) + 1)
    return bytes(block)


def _rows(index: bytes | bytearray) -> tuple[Structure, range]:
    structure = Structure(index)
    entry = structure.first().entries[_INDEX]
    return structure, range(entry.place, entry.place + entry.size - _ROW + 1, _ROW)


def _shorten(structure: Structure, block: bytearray, count: int) -> None:
    entries = structure.first().entries
    structure.set_numbers(entries[_INDEX - 1], count)
    row_start = struct.pack(structure.order + "HHI", _INDEX, entries[_INDEX].type, entries[_INDEX].length)
    struct.pack_into(structure.order + "I", block, block.index(row_start) + 4, count * _ROW)
