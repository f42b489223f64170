"""Photoshop's image resources, among which JPEG and PNG files hold their IPTC records."""

import struct
from collections.abc import Container, Iterator

IPTC, IPTC_DIGEST = 0x0404, 0x0425
THUMBNAILS = (0x0409, 0x040C)
# Second copies of the resolution, profile, EXIF and XMP.
COPIES = (0x03ED, 0x040F, 0x0422, 0x0423, 0x0424)
PATHS = range(0x07D0, 0x0BB8)
# Guides and slices
LAYOUT = (0x0408, 0x041A)


def numbers(block: bytes) -> list[int]:
    return [number for number, _, _ in _resources(block)]


def iptc(block: bytes) -> bytes | None:
    return next((body for number, body, _ in _resources(block) if number == IPTC), None) or None


def without(block: bytes, unwanted: Container[int]) -> bytes:
    if not any(number in unwanted for number in numbers(block)):
        return block
    return b"".join(whole for number, _, whole in _resources(block) if number not in unwanted)


def with_iptc(block: bytes, records: bytes | None) -> bytes:
    if records == iptc(block):
        return block
    added = struct.pack(">4sH2xI", b"8BIM", IPTC, len(records)) + _even(records) if records else b""
    return added + without(block, (IPTC,))


def _resources(block: bytes) -> Iterator[tuple[int, bytes, bytes]]:
    """Each one's number, data and bytes. Those are a mark, the number, a padded name, a length, the data."""
    start = 0
    while start + 12 <= len(block) and block[start : start + 4].isalnum():
        body = start + 6 + (block[start + 6] + 2 & ~1) + 4
        end = body + int.from_bytes(block[body - 4 : body], "big")
        yield int.from_bytes(block[start + 4 : start + 6], "big"), block[body:end], _even(block[start:end])
        start = end + (end - start) % 2


def _even(data: bytes) -> bytes:
    return data + bytes(len(data) % 2)
