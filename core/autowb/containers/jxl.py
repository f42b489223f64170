"""What a JPEG XL file holds (ISO/IEC 18181-2), and carrying that over to new pixels."""

import math
from contextlib import suppress
from dataclasses import replace

from ..colour import hdr_curves
from ..colour.space import SRGB
from ..errors import Error
from . import boxes, jxl_header, marking, names, previews, spaces
from .boxes import Box
from .heif_metadata import exif_in
from .ifd import DAMAGE
from .jpeg_segments import APP11, APP13, COMMENT, END
from .jxl_bits import Reader
from .jxl_header import ALPHA, BLACK, SRGB_TRANSFER, Colour, Header
from .refusals import ANIMATION, NOT_RGB, check_size
from .split_file import Coding, JoinedFile, SplitFile

_START = [Box(b"JXL ", b"\r\n\x87\n"), Box(b"ftyp", b"jxl \0\0\0\0jxl ")]
_HIGHER_LEVEL = Box(b"jxll", b"\x0a")
_PLAIN_BITS, _PLAIN_PIXELS = 12, 2**28  # the most that the lower level allows
# These go with the old codestream: it, its index, and what makes the JPEG again that it came from.
_CODING = (b"JXL ", b"ftyp", b"jxll", b"jxlc", b"jxlp", b"jxli", b"jbrd")
_CREDENTIALS, COMPRESSED, XMP = b"jumb", b"brob", b"xml "
_PLAIN_RECORD = 1024  # bytes that tell how a JPEG with nothing attached was coded
_MAX_DEPTH = 16  # GIMP writes no floats


def read(data: bytes, max_megapixels: float) -> tuple[Header, list[Box], list[str]]:
    """The codestream, the boxes that stay true beside a new one, and the names of what cannot stay."""
    header = jxl_header.read(data)
    check_size(*header.size, max_megapixels, 3 + len(header.channels))
    if header.is_animated:
        raise Error(ANIMATION)
    if BLACK in header.channels:
        raise Error(NOT_RGB)
    beside = [] if data.startswith(jxl_header.SIGNATURE) else boxes.split(data)
    lost = [names.CREDENTIALS for box in beside if _kind(box) == _CREDENTIALS]
    if header.channels not in ([], [ALPHA]):
        lost.append(names.CHANNELS)
    return header, [box for box in beside if _kind(box) not in (*_CODING, _CREDENTIALS)], lost


def pack(header: Header, beside: list[Box]) -> bytes:
    is_plain = header.bits <= _PLAIN_BITS and not header.channels and math.prod(header.size) <= _PLAIN_PIXELS
    return boxes.join([*_START, *([] if is_plain else [_HIGHER_LEVEL]), *beside, Box(b"jxlc", header.pack())])


def xmp_packets(data: bytes) -> list[bytes]:
    """Those that are not compressed, which would take Brotli to read."""
    spans = [] if data[:2] == jxl_header.SIGNATURE else boxes.spans(data)
    return [data[span.body : span.end] for span in spans if span.kind == XMP]


def marked(beside: list[Box], mark: str | None) -> list[Box]:
    if mark is None:
        return beside
    packets = marking.added_to_one([box.body for box in beside if box.kind == XMP], mark)
    return [box for box in beside if box.kind != XMP] + [Box(XMP, packet) for packet in packets]


def remarks(beside: list[Box]) -> list[str]:
    """A gain map's codestream follows a version and three blocks, each with its length."""
    with suppress(EOFError, *DAMAGE):
        fields = boxes.Fields(boxes.body_of(beside, b"jhgm"))
        fields.take(1)
        for size in 2, 1, 4:
            fields.take(fields.take(size))
        if not jxl_header.read(fields.rest()).colour.is_gray:
            return [names.COLOUR_GAIN_MAP]
    return []


def declared_space(colour: Colour) -> spaces.DeclaredSpace:
    if colour.icc:
        return spaces.by_profile(colour.icc)
    declared = spaces.by_chromaticities(colour.chromaticities, colour.curve)
    return replace(declared, hdr=int(colour.transfer) if colour.transfer in hdr_curves.TRANSFERS else None)


def split(data: bytes, max_megapixels: float) -> SplitFile:
    old, beside, lost = read(data, max_megapixels)
    colour = declared_space(old.colour)
    if not old.colour.is_gray and (old.exponent_bits or old.bits > _MAX_DEPTH or (old.is_xyb and colour.hdr)):
        raise Error("GIMP cannot save the range of this JPEG XL file; use the autowb command for it")
    if old.is_xyb:  # its colours are absolute, and GIMP has them decoded as sRGB
        if colour.space.to_srgb != SRGB.to_srgb:
            lost.append("colours beyond sRGB")
        colour = spaces.DeclaredSpace()
    # The lossy coder would take the values for sRGB.
    is_lossless = old.is_lossless or colour.space != SRGB
    notes = remarks(beside) + ([] if is_lossless == old.is_lossless else [names.MAY_GROW])
    if _repacked_more_than_pixels(data):
        lost.append(names.OTHER)
    exif = exif_in(boxes.body_of(beside, b"Exif"))
    small = previews.in_exif(exif, old.size, max_megapixels)

    def join(written: bytes, mark: str | None = None) -> JoinedFile:
        new = jxl_header.read(written)
        new.colour, new.orientation = old.colour, old.orientation
        if not new.is_xyb:
            new.tone_mapping = old.tone_mapping
        kept = [Box(kind, previews.with_thumbnail(body, exif, small)) for kind, body in beside]
        return JoinedFile(pack(new, marked(kept, mark)), lost, notes)

    plain = replace(old, orientation=1, colour=jxl_header.named_colour(old.colour.is_gray, SRGB_TRANSFER))
    coding = Coding(bits=old.bits, is_lossless=is_lossless, size=len(old.frames))
    return SplitFile(
        "jxl", plain.pack(), join, colour, old.orientation, coding, old.colour.is_gray, previews=small
    )


def _repacked_more_than_pixels(data: bytes) -> bool:
    """Whether a JPEG's video, captions or comments lie in the box that makes it again, which takes Brotli."""
    if data.startswith(jxl_header.SIGNATURE) or not (record := boxes.body_of(boxes.split(data), b"jbrd")):
        return False
    reader = Reader(record, 1)  # After one flag come the JPEG's markers, by their last six bits.
    markers = set(iter(lambda: 0xC0 + reader.take(6), END[1]))
    return len(record) > _PLAIN_RECORD or not markers.isdisjoint({APP11, APP13, COMMENT})


def _kind(box: Box) -> bytes:
    return box.body[:4] if box.kind == COMPRESSED else box.kind
