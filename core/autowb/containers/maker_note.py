"""A camera's maker note: its white balance preset, and its pointers when it moves, as it must in a TIFF file.

Most are a tag directory behind a short label. Apple's, Nikon's and Fujifilm's count from their own start
and may lie anywhere. Canon's, Sony's and Panasonic's count from the start of the file or the EXIF block.
"""

import struct
from contextlib import suppress
from typing import NamedTuple

from . import names
from .ifd import DAMAGE, EXIF_DIRECTORY, SHORT, Entry, Structure

_TAG = 37500
_LABEL_LENGTHS = range(0, 20, 2)
_ROW, _VALUE = 12, 8
_TYPES = range(1, 14)

# These makers write no LightSource. By Exiv2's name for each one's tags: the codes that mean automatic.
_AUTOMATIC = {"CanonSi": (0, 23), "Pentax": (0, 14, 15), "PentaxDng": (0, 14, 15), "Ricoh": (0, 1)}
_OLD_RICOH_AUTOMATIC, _PRESETS = (0, 9), range(32)
_CANON_SHOT_INFO, _CANON_WORD = 4, 7
_PENTAX_LABELS, _PENTAX_TAG = (b"AOC\0", b"PENTAX \0", b"RICOH\0II", b"RICOH\0MM"), 0x19
_RICOH_TAG, _RICOH_IMAGE_INFO, _RICOH_BYTE = 0x1003, 0x1001, 38


class _Row(NamedTuple):
    place: int  # of its value or pointer, in the note
    tag: int
    type: int
    length: int
    pointer: int


def preset(structure: Structure, make: str) -> int | None:
    """The maker's own number for the white balance that was set. None for automatic, or if it is not told."""
    entry = _entry(structure)
    if entry is None or not (found := _directory(note := structure.raw(entry))):
        return None
    order, rows = found[0], {row.tag: row for row in found[1]}
    with suppress(*DAMAGE):
        if note.startswith(_PENTAX_LABELS):
            return preset_in_group("Pentax", *struct.unpack_from(order + "H", note, rows[_PENTAX_TAG].place))
        if make.startswith("Canon"):
            row = rows[_CANON_SHOT_INFO]
            words = struct.unpack_from(f"{order}{_CANON_WORD + 1}H", structure.data, row.pointer)
            # It starts with its size, unless an editor has moved the note and left the pointers.
            return preset_in_group("CanonSi", words[_CANON_WORD]) if words[0] == 2 * row.length else None
        if note[:5].upper() == b"RICOH":
            if (row := rows[_RICOH_IMAGE_INFO]).type == SHORT:  # from the GR on
                return preset_in_group(
                    "Ricoh", *struct.unpack_from(order + "H", note, rows[_RICOH_TAG].place)
                )
            if row.length > _RICOH_BYTE and entry.place < row.pointer < entry.place + len(note):
                return _preset(structure.data[row.pointer + _RICOH_BYTE], _OLD_RICOH_AUTOMATIC)
    return None


def preset_in_group(group: str, code: int) -> int | None:
    """As `preset`, for the tag WhiteBalance in one of Exiv2's groups."""
    return _preset(code, _AUTOMATIC.get(group, _PRESETS))


def _preset(code: int, automatic: tuple[int, ...] | range) -> int | None:
    return code if code in _PRESETS and code not in automatic else None


def place(structure: Structure) -> int | None:
    entry = _entry(structure)
    return entry.place if entry else None


def relocate(structure: Structure, old_place: int | None) -> list[str]:
    """Fix, in place, the pointers of a note that lay at `old_place`. Returns the names of what is lost."""
    entry = _entry(structure)
    if entry is None or old_place is None or not (found := _directory(note := structure.raw(entry))):
        return []
    order, rows = found
    form, end = order + "I", rows[-1].place - _VALUE + _ROW
    pointers = {
        row.place: row.pointer for row in rows if row.type and Entry(row.type, row.length, 0).size > 4
    }
    inside = {at: to for at, to in pointers.items() if old_place + end <= to < old_place + len(note)}
    if any(to < min(old_place + end, len(note)) for to in pointers.values() if to):
        return []  # Nothing can lie before the directory's end, so these count from the note itself.
    # Canon ends its note with a TIFF header that says where it lies.
    if note[-8:-4] in (b"II*\0", b"MM\0*") and note[-4:] == struct.pack(form, old_place):
        inside[len(note) - 4] = old_place
    for at, to in inside.items():
        structure.overwrite(entry.place + at, form, (to + entry.place - old_place) % 2**32)
    return [names.MAKER_NOTE_PART] if any(to for at, to in pointers.items() if at not in inside) else []


def _entry(structure: Structure) -> Entry | None:
    with suppress(*DAMAGE):
        return structure.child(structure.first(), EXIF_DIRECTORY).entries.get(_TAG)
    return None


def _directory(note: bytes) -> tuple[str, list[_Row]] | None:
    """Its byte order and its rows."""
    for start, order in ((length, order) for length in _LABEL_LENGTHS for order in "<>"):
        with suppress(struct.error):
            (count,) = struct.unpack_from(order + "H", note, start)
            places = range(start + 2, start + 2 + _ROW * count, _ROW)
            rows = [_Row(at + _VALUE, *struct.unpack_from(order + "HHII", note, at)) for at in places]
            # Cameras leave some rows blank.
            if rows and rows[0].type and all(row.type in _TYPES for row in rows if row.type):
                return order, rows
    return None
