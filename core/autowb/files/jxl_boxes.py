"""The container around a JPEG XL codestream, which holds its metadata (ISO/IEC 18181-2)."""

import imagecodecs

from ..containers import boxes, jpeg, jpeg_segments, names, xmp
from ..containers.boxes import Box
from ..containers.jxl_header import SIGNATURE
from . import iptc, jpeg_metadata
from .losses import left_out
from .picture import Picture

# The last of these is the level: the higher one, which allows any depth.
_START = [Box(b"JXL ", b"\r\n\x87\n"), Box(b"ftyp", b"jxl \0\0\0\0jxl "), Box(b"jxll", b"\x0a")]
# These go with the old codestream: it, its index, and what makes the JPEG again that it came from.
_CODING = (b"JXL ", b"ftyp", b"jxll", b"jxlc", b"jxlp", b"jxli", b"jbrd")


def _beside_codestream(data: bytes) -> list[Box]:
    """With any compression undone."""
    if data.startswith(SIGNATURE):
        return []
    return [
        Box(box.body[:4], bytes(imagecodecs.brotli_decode(box.body[4:]))) if box.kind == b"brob" else box
        for box in boxes.split(data)
        if box.kind not in _CODING
    ]


def read_into(picture: Picture, data: bytes) -> None:
    picture.native["boxes"] = []
    for box in _beside_codestream(data):
        if box.kind == b"Exif" and not picture.exif:
            picture.exif = box.body[4 + int.from_bytes(box.body[:4], "big") :]
        elif box.kind == b"xml " and not picture.xmp:
            picture.xmp = box.body
        elif box.kind == b"jumb":
            picture.rewrite_notes += left_out([names.CREDENTIALS])
        else:
            picture.native["boxes"].append(box)
            picture.native_contents.append(names.GAIN_MAP if box.kind == b"jhgm" else names.OTHER)
    if not data.startswith(SIGNATURE) and any(span.kind == b"jbrd" for span in boxes.spans(data)):
        picture.rewrite_notes += left_out(_salvage_jpeg(picture, data))


def _salvage_jpeg(picture: Picture, data: bytes) -> list[str]:
    """A repacked JPEG's video, maps and captions lie in the box that makes it again. Names what is lost."""
    try:
        original = jpeg_segments.split(bytes(imagecodecs.jpegxl_decode_jpeg(data, numthreads=1)))
    except (RuntimeError, ValueError, EOFError):
        return []  # An editor has changed the metadata, and no program can make that JPEG again.
    jpeg_metadata.read_into(described := Picture(picture.pixels, "jpeg"), original)
    lost = jpeg.attachments(original) + described.native_contents
    lost += [names.CREDENTIALS for segment in original.segments if segment.is_credentials]
    if picture.xmp:
        picture.xmp = xmp.without_trailer(xmp.merged(picture.xmp, described.native["more xmp"]))
    if described.iptc:
        picture.xmp, is_whole = iptc.into_xmp(described.iptc, picture.xmp)
        lost += [] if is_whole else [iptc.BEYOND_XMP]
    return lost


def join(codestream: bytes, exif: bytes | None, picture: Picture, needs_level: bool) -> bytes:
    metadata = [Box(b"Exif", bytes(4) + exif)] if exif else []
    metadata += [Box(b"xml ", picture.xmp)] if picture.xmp else []
    start = _START if needs_level else _START[:-1]
    return boxes.join([*start, *metadata, Box(b"jxlc", codestream), *picture.native.get("boxes", [])])
