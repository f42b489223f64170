"""The EXIF block, XMP packet and colour space of a HEIC or AVIF file's main picture."""

import struct
from typing import NamedTuple

from ..colour.hdr_curves import TRANSFERS as HDR_TRANSFERS
from .boxes import Box
from .heif_items import XMP_TYPE, Heif, Item, Property, Reference
from .heif_streams import stream_of
from .inflating import inflate
from .jpeg_segments import EXIF

UNSPECIFIED = 2
_PROFILES = (b"prof", b"rICC")


class CodePoints(NamedTuple):
    """The numbers of ITU-T H.273."""

    primaries: int
    transfer: int
    matrix: int
    is_full_range: bool


def exif(heif: Heif) -> bytes | None:
    for number in _metadata_items(heif, b"Exif"):
        return exif_in(heif.items[number].data)
    return None


def exif_in(data: bytes) -> bytes | None:
    """An item, like JPEG XL's box, starts with the number of bytes to skip."""
    return data[4 + int.from_bytes(data[:4], "big") :].removeprefix(EXIF) or None


def xmp(heif: Heif) -> bytes | None:
    for number in _metadata_items(heif, b"mime"):
        item = heif.items[number]
        return inflate(item.data) if item.labels.endswith(b"\0deflate\0") else item.data
    return None


def set_exif(heif: Heif, block: bytes | None) -> None:
    if block != exif(heif):
        _describe(heif, Item(b"Exif", struct.pack(">I", len(EXIF)) + EXIF + block if block else b""))


def set_xmp(heif: Heif, packet: bytes | None) -> None:
    if packet != xmp(heif):
        _describe(heif, Item(b"mime", packet or b"", b"\0" + XMP_TYPE + b"\0"))


def profile(heif: Heif) -> bytes | None:
    return next((body[4:] for body in _colours(heif) if body.startswith(_PROFILES)), None)


def code_points(heif: Heif) -> CodePoints | None:
    for body in _colours(heif):
        if body.startswith(b"nclx"):
            primaries, transfer, matrix, flags = struct.unpack_from(">3HB", body, 4)
            return CodePoints(primaries, transfer, matrix, flags >= 128)
    # Without that box viewers go by the stream. Only HDR is believed, since encoders have odd defaults.
    stream = stream_of(heif.items[heif.with_tiles(heif.primary)[-1]])
    return (
        CodePoints(*stream.colour) if stream and stream.colour and stream.colour[1] in HDR_TRANSFERS else None
    )


def set_colour(heif: Heif, icc: bytes | None, named: tuple[int, int] | None) -> None:
    """State the space by a profile, by primaries and transfer, or both. How RGB became YCbCr stays."""
    stated = [b"prof" + icc] if icc else []
    if (coded := code_points(heif)) or named:
        # Decoders assume BT.601 at full range where a file does not say.
        coded = coded or CodePoints(UNSPECIFIED, UNSPECIFIED, 6, True)
        named = named or ((UNSPECIFIED, UNSPECIFIED) if icc else coded[:2])
        stated.append(b"nclx" + struct.pack(">3HB", *named, coded.matrix, coded.is_full_range << 7))
    pictures = [heif.primary, *heif.sources(b"thmb", heif.primary)]
    for item in (heif.items[number] for picture in pictures for number in heif.with_tiles(picture)):
        others = [known for known in item.properties if known.box.kind != b"colr"]
        item.properties = [*others[:1], *(Property(Box(b"colr", body)) for body in stated), *others[1:]]


def _colours(heif: Heif) -> list[bytes]:
    """Some writers state them on a grid's tiles alone."""
    return [
        body for number in heif.with_tiles(heif.primary)[:2] for body in heif.items[number].bodies(b"colr")
    ]


def _metadata_items(heif: Heif, kind: bytes) -> list[int]:
    linked = {link.source for link in heif.references}
    numbers = heif.sources(b"cdsc", heif.primary) + [number for number in heif.items if number not in linked]
    return [
        number
        for number in numbers
        if heif.items[number].kind == kind and (kind != b"mime" or heif.items[number].is_xmp)
    ]


def _describe(heif: Heif, item: Item) -> None:
    old = _metadata_items(heif, item.kind)[:1]
    if not item.data:
        heif.remove(set(old))
    elif old:
        heif.items[old[0]] = item
    else:
        heif.references.append(Reference(b"cdsc", heif.add(item), (heif.primary,)))
