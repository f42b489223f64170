"""Extract pages from one TIFF file and append them to another, without decoding them."""

import io
import struct
import zlib
from collections.abc import Container
from dataclasses import dataclass, field
from typing import IO

import numpy as np

from .ifd import BYTE, DAMAGE, LONG, LONG8, RATIONAL, Directory, Entry, Structure
from .inflating import inflate

SUBFILE_TYPE, WIDTH, HEIGHT, BITS, COMPRESSION, COLOUR_MODEL = 254, 256, 257, 258, 259, 262
SAMPLES, TILE_SIZE, SUBPAGES = 277, (322, 323), 330
METADATA = (34665, 34853, 40965)  # the EXIF, GPS and interoperability directories
CHILDREN = (SUBPAGES, *METADATA)
# Tags that point to data, with those that give its lengths: strips, tiles, and an old-style JPEG's header.
_LENGTH_TAGS = {273: 279, 324: 325, 513: 514}
_JPEG_QUANTISATION, _JPEG_HUFFMAN = 519, (520, 521)
_FREE_SPACE = (288, 289)
UNCOMPRESSED, DEFLATE = 1, (8, 32946)
_PREDICTOR, _FLOAT_PREDICTOR = 317, 3
_GRAY_OR_MASK = {0, 1, 4}
_POINTERS = (13, 18)  # types. A maker's own directory would lie nowhere in another file.


@dataclass
class Page:
    """`tags` hold their type, count and little-endian bytes. `pointers` lead into `data`."""

    order: str
    tags: dict[int, tuple[Entry, bytes]] = field(default_factory=dict)
    children: dict[int, list["Page"]] = field(default_factory=dict)
    pointers: dict[int, list[int]] = field(default_factory=dict)
    data: bytes = b""
    is_whole: bool = True  # False if some of its tags could not be extracted

    def numbers(self, code: int) -> tuple[int, ...]:
        entry, raw = self.tags.get(code, (Entry(LONG, 0, 0), b""))
        return struct.unpack("<" + entry.form, raw)

    def set_numbers(self, code: int, numbers: list[int], kind: int = LONG) -> None:
        entry = Entry(kind, len(numbers) // (2 if kind == RATIONAL else 1), 0)
        self.tags[code] = (entry, struct.pack("<" + entry.form, *numbers))

    def block(self, code: int) -> bytes | None:
        entry, raw = self.tags.get(code, (Entry(BYTE, 0, 0), b""))
        return _reordered(entry, raw, self.order) or None  # Photoshop calls its IPTC records numbers.

    def set_block(self, code: int, block: bytes | None, kind: int = BYTE) -> None:
        if block:
            self.tags[code] = (Entry(kind, len(block), 0), block)
        else:
            self.tags.pop(code, None)

    @property
    def has_colours(self) -> bool:
        return not set(self.numbers(COLOUR_MODEL)) <= _GRAY_OR_MASK

    @property
    def is_preview(self) -> bool:
        """Marked as a smaller copy, and not as a mask."""
        return sum(self.numbers(SUBFILE_TYPE)) & 5 == 1


def extract(
    structure: Structure,
    directory: Directory,
    children: Container[int] = CHILDREN,
    with_data: bool = True,
    seen: set[int] | None = None,
) -> Page:
    """With the directories that the tags `children` point to."""
    page, seen = Page(structure.order, is_whole=directory.is_whole), seen or {0}
    seen.add(directory.start)  # Directories may point to each other in a ring.
    if sum(entry.size for entry in directory.entries.values()) > 2 * len(structure.data):
        raise ValueError("its tags lie on top of each other")
    for code, entry in directory.entries.items():
        if code in children:
            try:
                starts = (start for start in structure.numbers(entry) if start not in seen)
                page.children[code] = [
                    extract(structure, structure.directory(at), seen=seen) for at in starts
                ]
                page.is_whole &= all(child.is_whole for child in page.children[code])
            except (EOFError, TypeError, *DAMAGE):
                page.is_whole = False
        elif code not in (*CHILDREN, *_FREE_SPACE):
            if entry.type in _POINTERS:
                page.is_whole = False
            else:
                page.tags[code] = (entry, _reordered(entry, structure.raw(entry), structure.order))
    if with_data:
        _extract_data(structure, page)
    return page


def append(file: IO[bytes], header: Structure, page: Page, link: int) -> int:
    """Write a page at the end, and point to it from `link`. Returns the place of its own link."""
    start, next_link = _write(file, header, page)
    file.seek(link)
    file.write(struct.pack(header.pointer_form, start))
    return next_link


def as_file(page: Page) -> bytes:
    start = b"II*\0" if page.order == "<" else b"MM\0*"
    file = io.BytesIO(start + bytes(4))
    append(file, Structure(start), page, len(start))
    return file.getvalue()


def fit_order(page: Page, order: str) -> bool:
    """Make the samples suit a file of this byte order. False if their compression stands in the way."""
    size = max(page.numbers(BITS), default=1) // 8
    if page.order == order or size < 2 or page.numbers(_PREDICTOR) == (_FLOAT_PREDICTOR,):
        return True
    (compression,) = page.numbers(COMPRESSION) or (UNCOMPRESSED,)
    if compression not in (UNCOMPRESSED, *DEFLATE) or size == 3 or len(page.pointers) != 1:
        return False
    ((code, starts),) = page.pointers.items()
    pieces = []
    for start, length in zip(starts, page.numbers(_LENGTH_TAGS[code]), strict=True):
        piece = page.data[start : start + length]
        samples = np.frombuffer(inflate(piece) if compression in DEFLATE else piece, f"u{size}")
        swapped = samples.byteswap().tobytes()
        pieces.append(zlib.compress(swapped) if compression in DEFLATE else swapped)
    lengths = [len(piece) for piece in pieces]
    page.set_numbers(_LENGTH_TAGS[code], lengths)
    page.pointers[code] = np.cumsum([0, *lengths[:-1]]).tolist()
    page.data, page.order = b"".join(pieces), order
    return True


def _extract_data(structure: Structure, page: Page) -> None:
    spans = {code: found for code in page.tags if (found := _spans(structure, page, code))}
    data, places = bytearray(), {}
    end = shift = 0
    # Spans that overlap, as those of an old-style JPEG do, go on doing so.
    for start, length in sorted(span for found in spans.values() for span in found):
        if start + length > len(structure.data):
            raise EOFError("a page lies past its end")
        if start >= end:
            end, shift = start, len(data) - start
        data += structure.data[end : start + length]
        end, places[start] = max(end, start + length), start + shift
    page.data = bytes(data)
    page.pointers = {code: [places[start] for start, _ in found] for code, found in spans.items()}


def _spans(structure: Structure, page: Page, code: int) -> list[tuple[int, int]]:
    if code in _LENGTH_TAGS:
        return list(zip(page.numbers(code), page.numbers(_LENGTH_TAGS[code]), strict=False))
    if code == _JPEG_QUANTISATION:
        return [(start, 64) for start in page.numbers(code)]
    if code in _JPEG_HUFFMAN:  # How many codes there are of each of 16 lengths, then their values
        return [(start, 16 + sum(structure.data[start : start + 16])) for start in page.numbers(code)]
    return []


def _write(file: IO[bytes], header: Structure, page: Page) -> tuple[int, int]:
    """Returns where the directory and its link lie."""
    placed, pointer_type = Page(page.order, dict(page.tags)), LONG8 if header.is_big else LONG
    base = _write_aligned(file, page.data)
    for code, starts in page.pointers.items():
        placed.set_numbers(code, [base + start for start in starts], pointer_type)
    families = {code: children for code, children in page.children.items() if children}
    # The directory goes before its values, where simple readers of EXIF look for it.
    rows = len(placed.tags) + len(families)
    room = struct.calcsize(header.count_form) + rows * (4 + 2 * header.pointer_size) + header.pointer_size
    place = _write_aligned(file, bytes(room))
    for code, children in families.items():
        placed.set_numbers(code, [_write(file, header, child)[0] for child in children], pointer_type)

    table = struct.pack(header.count_form, len(placed.tags))
    for code, (entry, raw) in sorted(placed.tags.items()):
        if entry.type == LONG8 and not header.is_big:
            placed.set_numbers(code, list(placed.numbers(code)))
            entry, raw = placed.tags[code]
        raw = _reordered(entry, raw, header.order)
        if len(raw) > header.pointer_size:
            raw = struct.pack(header.pointer_form, _write_aligned(file, raw))
        table += struct.pack(header.order + "HH", code, entry.type)
        table += struct.pack(header.pointer_form, entry.length) + raw.ljust(header.pointer_size, b"\0")
    file.seek(place)
    file.write(table)
    return place, place + len(table)


def _write_aligned(file: IO[bytes], data: bytes) -> int:
    file.write(bytes(file.seek(0, io.SEEK_END) % 2))
    start = file.tell()
    file.write(data)
    return start


def _reordered(entry: Entry, raw: bytes, order: str) -> bytes:
    """From little-endian to `order`, or back."""
    size = struct.calcsize("<" + entry.form[-1])
    return raw if order == "<" else np.frombuffer(raw, f"u{size}").byteswap().tobytes()
