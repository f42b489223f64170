"""A JPEG file's metadata, which is spread over segments of at most 64 KiB."""

import struct

from ..containers import ifd, jpeg_segments, jpeg_xmp, photoshop
from ..containers.jpeg_segments import (
    APP0,
    APP1,
    APP2,
    APP13,
    EXIF,
    EXTENDED_XMP,
    ICC,
    JFIF,
    PHOTOSHOP,
    XMP,
    Jpeg,
    Segment,
    pieces_of,
)
from .losses import Loss
from .picture import Picture

_DOTS_PER_INCH = {1: 1.0, 2: 2.54}
# In the order in which a new file gets them.
_KINDS = ((APP0, JFIF), (APP1, EXIF), (APP1, XMP), (APP2, ICC), (APP13, PHOTOSHOP))
_ABOUT_THE_FILE = (
    (APP0, b"JFXX"),
    (APP1, EXTENDED_XMP),
    (APP2, jpeg_segments.MPF),
    (APP2, jpeg_segments.ISO_GAIN_MAP),
)


def read_into(picture: Picture, jpeg: Jpeg) -> None:
    picture.exif, picture.icc, picture.dpi = jpeg.exif, jpeg.icc, _resolution(jpeg)
    packets = jpeg.contents(APP1, XMP)
    picture.xmp = packets[0] if packets else None
    picture.photoshop = b"".join(jpeg.contents(APP13, PHOTOSHOP)) or None
    picture.iptc = photoshop.iptc(picture.photoshop or b"")
    for segment in jpeg.metadata:
        if segment.marker == jpeg_segments.COMMENT:
            picture.native_contents.append("comment")
        elif not (segment.is_credentials or any(segment.has(*kind) for kind in _KINDS + _ABOUT_THE_FILE)):
            picture.native_contents.append("application data")


def collect(picture: Picture, old: Jpeg | None) -> tuple[list[Segment], list[str]]:
    """The segments to write, and notes. Those of `old` stay where they are unless the picture differs."""
    stored = Picture(picture.pixels, "jpeg")
    notes: list[str] = []
    if old:
        read_into(stored, old)
        stored.dpi = stored.dpi or ifd.resolution(stored.exif)
    changed = {}
    if old is None or picture.dpi != stored.dpi:
        changed[APP0, JFIF] = [_jfif(picture.dpi)]
    if picture.exif != stored.exif:
        pieces = pieces_of(picture.exif, len(EXIF))
        if len(pieces) > 1 and len(pieces_of(stored.exif, len(EXIF))) < 2:
            notes.append(Loss("its EXIF data is too long for a JPEG file and is left out"))
            pieces = []
        changed[APP1, EXIF] = [Segment(APP1, EXIF + piece) for piece in pieces]
    if picture.xmp != stored.xmp:
        changed[APP1, XMP] = jpeg_xmp.segments(picture.xmp)
    if picture.icc != stored.icc:
        pieces = pieces_of(picture.icc, len(ICC) + 2)
        changed[APP2, ICC] = [
            Segment(APP2, ICC + bytes([number, len(pieces)]) + piece)
            for number, piece in enumerate(pieces, 1)
        ]
    if (resources := photoshop.with_iptc(picture.photoshop or b"", picture.iptc)) != (
        stored.photoshop or b""
    ):
        changed[APP13, PHOTOSHOP] = [
            Segment(APP13, PHOTOSHOP + piece) for piece in pieces_of(resources, len(PHOTOSHOP))
        ]

    result = old.metadata if old else []
    for kind, new in changed.items():
        places = [place for place, segment in enumerate(result) if segment.has(*kind)]
        # A second XMP packet is one of its own, not a part of the first.
        places = places[:1] if kind == (APP1, XMP) else places
        earlier = _KINDS[: _KINDS.index(kind)]
        after = [
            place + 1 for place, segment in enumerate(result) if any(segment.has(*one) for one in earlier)
        ]
        start = places[0] if places else max(after, default=0)
        result[start:] = new + [
            segment for place, segment in enumerate(result) if start <= place not in places
        ]
    return result, notes


def _resolution(jpeg: Jpeg) -> tuple[float, float] | None:
    for fields in jpeg.contents(APP0, JFIF)[:1]:
        unit, across, down = struct.unpack_from(">BHH", fields.ljust(7, b"\0"), 2)
        if unit in _DOTS_PER_INCH and across and down:
            return across * _DOTS_PER_INCH[unit], down * _DOTS_PER_INCH[unit]
    return None


def _jfif(dpi: tuple[float, float] | None) -> Segment:
    density = (1, round(dpi[0]), round(dpi[1])) if dpi and min(dpi) >= 1 and max(dpi) <= 65535 else (0, 1, 1)
    return Segment(APP0, JFIF + struct.pack(">BBBHH2x", 1, 1, *density))
