"""A JPEG file as header segments, coded pixels, and the trailer that follows them (ITU-T T.81, annex B)."""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from . import trailers

START, END = b"\xff\xd8", b"\xff\xd9"
APP0, APP1, APP2, APP11, APP13, APP14, COMMENT = 0xE0, 0xE1, 0xE2, 0xEB, 0xED, 0xEE, 0xFE
HUFFMAN, SCAN, QUANTISATION, RESTART_INTERVAL = 0xC4, 0xDA, 0xDB, 0xDD
FIRST_RESTART = 0xD0  # of eight markers, which take turns
ROOM = 65533
_STRAY_BYTES = 64  # that writers leave between segments. More are the rest of one that lost its start.

JFIF = b"JFIF\0"
EXIF = b"Exif\0\0"
XMP = b"http://ns.adobe.com/xap/1.0/\0"
EXTENDED_XMP = b"http://ns.adobe.com/xmp/extension/\0"
ICC = b"ICC_PROFILE\0"
MPF = b"MPF\0"
PHOTOSHOP = b"Photoshop 3.0\0"
ISO_GAIN_MAP = b"urn:iso:std:iso:ts:21496"

_FRAMES = set(range(0xC0, 0xD0)) - {HUFFMAN, 0xC8, 0xCC}
# Not a stuffed zero, a restart or a filler. Decoders step over stray bytes between segments too.
_MARKER = re.compile(rb"\xff[\xc0-\xcf\xd8-\xfe]")


class Segment(NamedTuple):
    marker: int
    body: bytes

    @property
    def is_metadata(self) -> bool:
        """False for all that says how the pixels are coded, as Adobe's segment does."""
        return (APP0 <= self.marker <= 0xEF and not self.has(APP14, b"Adobe")) or self.marker == COMMENT

    @property
    def is_frame(self) -> bool:
        return self.marker in _FRAMES

    @property
    def is_credentials(self) -> bool:
        return self.has(APP11, b"JP")

    def has(self, marker: int, prefix: bytes) -> bool:
        return self.marker == marker and self.body.startswith(prefix)

    def pack(self) -> bytes:
        return struct.pack(">BBH", 0xFF, self.marker, len(self.body) + 2) + self.body


@dataclass
class Jpeg:
    """`scans` runs from the first scan's header to the end marker, which it leaves out."""

    segments: list[Segment]
    # Where each segment's body and the trailer lay in the file.
    places: list[int]
    scans: bytes
    scan_headers: list[bytes]
    has_end: bool
    trailer: bytes
    trailer_place: int
    has_broken_segment: bool = False
    may_be_damaged: bool = False  # known once the scans are checked

    @property
    def frame(self) -> Segment:
        return next(segment for segment in self.segments if segment.is_frame)

    @property
    def size(self) -> tuple[int, int]:
        height, width = struct.unpack_from(">HH", self.frame.body, 1)
        return width, height

    @property
    def coding(self) -> list[Segment]:
        return [segment for segment in self.segments if not segment.is_metadata]

    @property
    def metadata(self) -> list[Segment]:
        return [segment for segment in self.segments if segment.is_metadata]

    @property
    def exif(self) -> bytes | None:
        """A long block goes on in further segments; one that starts anew is a stray copy."""
        first, *more = self.contents(APP1, EXIF) or [b""]
        return (
            b"".join([first, *(piece for piece in more if not piece.startswith((b"II*", b"MM\0*")))]) or None
        )

    @property
    def icc(self) -> bytes | None:
        pieces = sorted(set(self.contents(APP2, ICC)))  # Each starts with its number and how many there are.
        is_whole = pieces and pieces[0][1:2] == bytes([len(pieces)])
        return b"".join(piece[2:] for piece in pieces) if is_whole else None

    def contents(self, marker: int, prefix: bytes) -> list[bytes]:
        """What follows the prefix, in each segment of a kind."""
        return [segment.body[len(prefix) :] for segment in self.segments if segment.has(marker, prefix)]

    def place(self, marker: int, prefix: bytes) -> int | None:
        """Where the first of those contents lay in the file."""
        pairs = zip(self.segments, self.places, strict=True)
        return next((place + len(prefix) for segment, place in pairs if segment.has(marker, prefix)), None)


def header(data: bytes) -> Iterator[Segment]:
    """The segments before the first scan, without a look at the rest."""
    position = len(START)
    while (found := _MARKER.search(data, position)) and found.group()[1] not in (START[1], END[1], SCAN):
        segment, position = _segment_at(found, data)
        yield segment


def _segment_at(marker: re.Match[bytes], data: bytes) -> tuple[Segment, int]:
    """Also gives where it ends."""
    body = marker.end() + 2
    end = max(marker.end() + int.from_bytes(data[marker.end() : body], "big"), body)
    return Segment(marker.group()[1], data[body:end]), end


def split(data: bytes) -> Jpeg:
    """Raises `EOFError` if the file ends before its pixels begin."""
    segments, places, scan_headers = [], [], []
    late: list[tuple[Segment, int]] = []
    position, first_scan, last_scan, stray = len(START), 0, 0, 0
    while (found := _MARKER.search(data, position)) and found.group() not in (START, END):
        if first_scan and trailers.find_start(data, last_scan, found.start()) is not None:
            break
        if not first_scan:
            stray += len(data[position : found.start()].strip(b"\0\xff"))
        body = found.end() + 2
        segment, position = _segment_at(found, data)
        if segment.marker == SCAN:
            scan_headers.append(segment.body)
            first_scan, last_scan = first_scan or found.start(), position
        elif not first_scan:
            segments.append(segment)
            places.append(body)
        elif segment.is_metadata:
            late.append((segment, body))
    if not first_scan or not any(segment.is_frame for segment in segments):
        raise EOFError("it ends before its pixels begin")

    end = found.start() if found else len(data)
    # What looks like the end marker may lie in a video that follows pixels which have none.
    unmarked = trailers.find_start(data, last_scan, end)
    has_end = unmarked is None and data[end : end + 2] == END
    end = end if unmarked is None else unmarked
    after = end + len(END) * has_end
    scans = data[first_scan:end]
    if has_end:  # Without one, what looks like metadata among the scans may be part of a trailer.
        for segment, body in late:
            scans = scans.replace(segment.pack(), b"", 1)
            segments.append(segment)
            places.append(body)
    elif end == len(data):
        scans = scans.rstrip(b"\xff")  # Half an end marker
    return Jpeg(segments, places, scans, scan_headers, has_end, data[after:], after, stray > _STRAY_BYTES)


def pieces_of(block: bytes | None, overhead: int) -> list[bytes]:
    """A block, cut to fit segments that each start with so many bytes."""
    room = ROOM - overhead
    return [block[start : start + room] for start in range(0, len(block), room)] if block else []


def join(segments: list[Segment], scans: bytes) -> bytes:
    return b"".join([START, *(segment.pack() for segment in segments), scans, END])
