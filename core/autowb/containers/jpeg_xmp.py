"""XMP in a JPEG file: a standard packet of at most 64 KiB, and an extended one in further segments."""

import hashlib
import struct

from . import marking, xmp
from .jpeg_segments import APP0, APP1, EXIF, EXTENDED_XMP, ROOM, XMP, Segment, pieces_of

_ROOM = ROOM - len(XMP)
_DIGEST = 32


def packets(metadata: list[Segment]) -> list[bytes]:
    """The standard packets, then the extended ones that they name."""
    standard = _bodies(metadata, XMP)
    extended: dict[bytes, bytes] = {}
    for piece in sorted(_bodies(metadata, EXTENDED_XMP)):  # Each starts with a digest, a length and a place.
        extended[piece[:_DIGEST]] = extended.get(piece[:_DIGEST], b"") + piece[_DIGEST + 8 :]
    return standard + [packet for digest, packet in extended.items() if digest in b"".join(standard)]


def segments(packet: bytes | None) -> list[Segment]:
    if not packet or len(packet) <= _ROOM:
        return [Segment(APP1, XMP + packet)] if packet else []
    standard, extension = xmp.divided(packet, _ROOM, "0" * _DIGEST)
    digest = hashlib.md5(extension, usedforsecurity=False).hexdigest().upper().encode()
    result = [Segment(APP1, XMP + standard.replace(b'XMP="' + b"0" * _DIGEST, b'XMP="' + digest))]
    place = 0
    for piece in pieces_of(extension, len(EXTENDED_XMP) + _DIGEST + 8):
        result.append(
            Segment(APP1, EXTENDED_XMP + digest + struct.pack(">II", len(extension), place) + piece)
        )
        place += len(piece)
    return result


def marked(metadata: list[Segment], mark: str | None) -> list[Segment]:
    if mark is None:
        return metadata
    new = (Segment(APP1, XMP + each) for each in marking.added_to_one(_bodies(metadata, XMP), mark, _ROOM))
    result = [next(new) if segment.has(APP1, XMP) else segment for segment in metadata]
    # A new packet follows JFIF, EXIF and any other XMP.
    leaders = [
        place
        for place, each in enumerate(result, 1)
        if each.marker == APP0 or each.has(APP1, EXIF) or each.has(APP1, XMP)
    ]
    place = max(leaders, default=0)
    return [*result[:place], *new, *result[place:]]


def _bodies(metadata: list[Segment], prefix: bytes) -> list[bytes]:
    return [segment.body[len(prefix) :] for segment in metadata if segment.has(APP1, prefix)]
