"""Keep a camera's maker note readable when it moves, as it must in a TIFF file.

Most are a tag directory behind a short label. Apple's, Nikon's and Fujifilm's count from their own start
and may lie anywhere. Canon's, Sony's and Panasonic's count from the start of the file or the EXIF block.
"""

import struct
from contextlib import suppress

from . import names
from .ifd import DAMAGE, EXIF_DIRECTORY, Entry, Structure

_TAG = 37500
_LABEL_LENGTHS = range(0, 20, 2)
_ROW, _VALUE = 12, 8
_TYPES = range(1, 14)


def place(structure: Structure) -> int | None:
    entry = _entry(structure)
    return entry.place if entry else None


def follow(structure: Structure, old_place: int | None) -> list[str]:
    """Mend, in place, the pointers of a note that lay at `old_place`. Returns the names of what is lost."""
    entry = _entry(structure)
    if entry is None or old_place is None or not (found := _directory(note := structure.raw(entry))):
        return []
    form, end, pointers = found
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


def _directory(note: bytes) -> tuple[str, int, dict[int, int]] | None:
    """The form of its pointers, where it ends, and from where to where each of them leads."""
    for start, order in ((length, order) for length in _LABEL_LENGTHS for order in "<>"):
        with suppress(struct.error):
            (count,) = struct.unpack_from(order + "H", note, start)
            places = range(start + 2, start + 2 + _ROW * count, _ROW)
            rows = {at + _VALUE: struct.unpack_from(order + "2xHII", note, at) for at in places}
            # Cameras leave some rows blank.
            kinds = [kind for kind, _, _ in rows.values()]
            if kinds and kinds[0] and all(kind in _TYPES for kind in kinds if kind):
                pointers = {
                    at: to
                    for at, (kind, length, to) in rows.items()
                    if kind and Entry(kind, length, 0).size > 4
                }
                return order + "I", places.stop, pointers
    return None
