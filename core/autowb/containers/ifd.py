"""The tag directories of TIFF, EXIF and MPF, read as they lie, so that values can change in place."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from mmap import mmap
from typing import NamedTuple

Data = bytes | bytearray | mmap
BYTE, ASCII, SHORT, LONG, RATIONAL, UNDEFINED, LONG8 = 1, 2, 3, 4, 5, 7, 16
ORIENTATION, EXIF_DIRECTORY = 274, 34665
X_RESOLUTION, Y_RESOLUTION, RESOLUTION_UNIT = RESOLUTION = (282, 283, 296)
INCH = 2
_DOTS_PER_INCH = {INCH: 1.0, 3: 2.54}
# What can go wrong in a damaged structure.
DAMAGE = (struct.error, ValueError, LookupError, OverflowError)

# For each type, the form of its numbers and how many make one value.
_FORMS = {
    **dict.fromkeys((1, 2, 7, 129), ("B", 1)),
    **{3: ("H", 1), 4: ("I", 1), 5: ("I", 2), 6: ("b", 1), 8: ("h", 1), 9: ("i", 1), 10: ("i", 2)},
    **{11: ("f", 1), 12: ("d", 1), 13: ("I", 1), 16: ("Q", 1), 17: ("q", 1), 18: ("Q", 1)},
}


class Entry(NamedTuple):
    """A tag's type, how many values it has, and where they lie."""

    type: int
    length: int
    place: int

    @property
    def form(self) -> str:
        letter, numbers = _FORMS[self.type]
        return f"{self.length * numbers}{letter}"

    @property
    def size(self) -> int:
        return struct.calcsize("<" + self.form)


class Directory(NamedTuple):
    entries: dict[int, Entry]
    # Where the pointer to the next directory lies.
    link: int
    start: int = 0
    is_whole: bool = True  # False if it has tags that cannot be read


@dataclass
class Structure:
    """Bytes that start with a TIFF header."""

    data: Data

    def __post_init__(self) -> None:
        self.order = {b"II": "<", b"MM": ">"}[bytes(self.data[:2])]
        self.is_big = b"+" in self.data[2:4]
        self.pointer_form = self.order + ("Q" if self.is_big else "I")
        self.count_form = self.order + ("Q" if self.is_big else "H")
        self.pointer_size = struct.calcsize(self.pointer_form)

    @property
    def first_link(self) -> int:
        return self.pointer_size

    def pointer(self, place: int) -> int:
        return int(struct.unpack_from(self.pointer_form, self.data, place)[0])

    def chain(self) -> Iterator[Directory]:
        """The pages. A link that leads nowhere, or back, ends them."""
        seen = {0}
        link = self.first_link
        while link + self.pointer_size <= len(self.data) and (start := self.pointer(link)) not in seen:
            seen.add(start)
            try:
                directory = self.directory(start)
            except DAMAGE:
                return
            yield directory
            link = directory.link

    def has_broken_link(self) -> bool:
        """Whether the last page that can be read promises another."""
        links = [self.first_link, *(directory.link for directory in self.chain())]
        starts = [self.pointer(link) for link in links if link + self.pointer_size <= len(self.data)]
        return len(starts) == len(links) and starts[-1] not in (0, *starts[:-1])

    def first(self) -> Directory:
        return self.directory(self.pointer(self.first_link))

    def directory(self, start: int) -> Directory:
        (count,) = struct.unpack_from(self.count_form, self.data, start)
        row_form = self.order + "HH" + self.pointer_form[1]
        position, entries = start + struct.calcsize(self.count_form), {}
        is_whole = True
        for _ in range(count):
            code, kind, length = struct.unpack_from(row_form, self.data, position)
            position += struct.calcsize(row_form)
            if kind in _FORMS and length <= len(self.data):
                entry = Entry(kind, length, position)
                if entry.size > self.pointer_size:
                    entry = entry._replace(place=self.pointer(position))
                if entry.place + entry.size <= len(self.data):
                    entries[code] = entry
            is_whole &= code in entries or not (kind and length)  # Some writers leave blank rows.
            position += self.pointer_size
        return Directory(entries, position, start, is_whole)

    def child(self, directory: Directory, code: int) -> Directory:
        """The directory that a tag points to; an empty one without that tag."""
        start = self.number(directory, code, 0)
        return self.directory(start) if start else Directory({}, 0)

    def numbers(self, entry: Entry) -> tuple[int, ...]:
        return struct.unpack_from(self.order + entry.form, self.data, entry.place)

    def number(self, directory: Directory, code: int, default: int) -> int:
        entry = directory.entries.get(code)
        return self.numbers(entry)[0] if entry and entry.length else default

    def raw(self, entry: Entry) -> bytes:
        return bytes(self.data[entry.place : entry.place + entry.size])

    def set_numbers(self, entry: Entry, *numbers: int) -> None:
        self.overwrite(entry.place, self.order + entry.form, *numbers)

    def overwrite(self, place: int, form: str, *numbers: int) -> None:
        assert not isinstance(self.data, bytes)
        struct.pack_into(form, self.data, place, *numbers)


def orientation(data: bytes | None) -> int:
    """The orientation in a TIFF file or an EXIF block; 1 if it has none that can be read."""
    try:
        structure = Structure(data or b"")
        code = structure.number(structure.first(), ORIENTATION, 1)
    except DAMAGE:
        return 1
    return int(code) if code in range(1, 9) else 1


def resolution(data: bytes | None) -> tuple[float, float] | None:
    """In dots per inch, across and down. None if it is not given, or has no unit."""
    try:
        main = (structure := Structure(data or b"")).first()
        scale = _DOTS_PER_INCH[structure.number(main, RESOLUTION_UNIT, INCH)]
        ratios = [(*structure.numbers(main.entries[code]), 1) for code in (X_RESOLUTION, Y_RESOLUTION)]
        across, down = (scale * ratio[0] / ratio[1] for ratio in ratios)
    except (*DAMAGE, ZeroDivisionError):
        return None
    return (across, down) if across > 0 and down > 0 else None
