"""What a JPEG file holds, and carrying that over to new pixels."""

import math
from dataclasses import replace
from functools import partial

from ..errors import Error
from . import (
    ifd,
    jpeg_mpf,
    jpeg_scans,
    jpeg_segments,
    jpeg_xmp,
    names,
    photoshop,
    previews,
    spaces,
    thumbnail,
    trailers,
    xmp,
)
from .jpeg_joining import Retouch, assemble, is_rgb
from .jpeg_quality import USUAL, quality_of
from .jpeg_segments import (
    APP0,
    APP1,
    APP2,
    APP13,
    APP14,
    EXIF,
    EXTENDED_XMP,
    ICC,
    JFIF,
    PHOTOSHOP,
    XMP,
    Jpeg,
    Segment,
)
from .refusals import (
    NOT_RGB,
    check_same_size,
    check_size,
)
from .split_file import Coding, JoinedFile, SplitFile

_GRAY, _CMYK = 1, 4  # components
_BASELINE, _PROGRESSIVE = 0xC0, (0xC2, 0xCA)
_USUAL_SAMPLING = [(luma, 0x11, 0x11) for luma in (0x11, 0x21, 0x12, 0x22)]


def read(data: bytes, max_megapixels: float) -> Jpeg:
    parts = jpeg_segments.split(data)
    if parts.frame.body[5] == _CMYK:
        raise Error(NOT_RGB)
    check_size(*parts.size, max_megapixels)
    return jpeg_scans.check(parts, thorough=False)


def declared_space(jpeg: Jpeg) -> spaces.DeclaredSpace:
    declared = spaces.by_profile_or_tags(jpeg.icc, jpeg.exif)
    if jpeg.contents(APP2, ICC) and not jpeg.icc:
        return replace(declared, note="its colour profile is incomplete, so sRGB is assumed")
    return declared


def split(data: bytes, max_megapixels: float) -> SplitFile:
    parts = read(data, max_megapixels)
    small = previews.correctable(_previews(parts), parts.size, max_megapixels)
    # The JFIF header stays, since it says that the components are YCbCr.
    jfif = [each for each in parts.metadata if each.has(APP0, JFIF)]
    return SplitFile(
        "jpeg",
        jpeg_segments.join(jfif + parts.coding, parts.scans),
        partial(_join, parts, small.get),
        declared_space(parts),
        ifd.orientation(parts.exif),
        Coding(
            chroma=_chroma(parts),
            is_progressive=parts.frame.marker in _PROGRESSIVE,
            quality=USUAL if is_rgb(parts) else quality_of(parts),
            pixels=math.prod(parts.size),
            is_plain=_is_plain(parts),
        ),
        is_gray=parts.frame.body[5] == _GRAY,
        may_be_damaged=parts.may_be_damaged,
        previews=small,
    )


def xmp_packets(data: bytes) -> list[bytes]:
    return jpeg_xmp.packets(list(jpeg_segments.header(data)))


def _is_plain(parts: Jpeg) -> bool:
    frame = parts.frame
    return (
        (frame.marker, frame.body[0], frame.body[6::3]) == (_BASELINE, 8, bytes([1, 2, 3]))
        and tuple(frame.body[7::3]) in _USUAL_SAMPLING
        and len(parts.scan_headers) == 1
        # Where Adobe's segment denies YCbCr and JFIF's claims it, decoders disagree.
        and all(each[6:7] == b"\1" for each in parts.contents(APP14, b"Adobe"))
    )


def _chroma(parts: Jpeg) -> tuple[int, int]:
    """How many pixels share a colour sample, across and down."""
    luma, *others = (divmod(factors, 16) for factors in parts.frame.body[7::3])
    across, down = (max(luma[side] // max([1, *(each[side] for each in others)]), 1) for side in (0, 1))
    return across, down


def _previews(parts: Jpeg) -> list[bytes | None]:
    held = [each for each in jpeg_mpf.members(parts) if each.is_preview or each.is_view]
    pictures = [parts.trailer[each.start : each.start + each.length] for each in held]
    return [*pictures, thumbnail.read(b"".join(parts.contents(APP1, EXIF)[:1]))]


def attachments(jpeg: Jpeg) -> list[str]:
    """What the trailer holds."""
    found = trailers.contents(jpeg.trailer)
    if found == [names.VIDEO] or not found:
        packet = b"".join(jpeg.contents(APP1, XMP) + jpeg.contents(APP1, EXTENDED_XMP))
        if b"photos/dd/1.0/" in packet and jpeg.trailer:
            found.append(names.DEPTH_MAP)
    rest = bytearray(jpeg.trailer)
    for member in jpeg_mpf.members(jpeg):
        span = slice(member.start, member.start + member.length)
        if not trailers.contents(jpeg.trailer[span]):
            found.append(names.PREVIEW if member.is_preview else names.PICTURES)
        rest[span] = bytes(member.length)
    if set(found) <= {names.PREVIEW} and not trailers.is_padding(bytes(rest)):
        found.append(names.OTHER)
    return list(dict.fromkeys(found))


def _join(old: Jpeg, retouch: Retouch, written: bytes, mark: str | None = None) -> JoinedFile:
    new = jpeg_segments.split(written)
    check_same_size(old.size, new.size)
    small = thumbnail.read(b"".join(old.contents(APP1, EXIF)[:1]))
    small = retouch(small) if small else None
    metadata = [
        Segment(
            APP1, EXIF + thumbnail.replaced(segment.body[len(EXIF) :], small, jpeg_segments.ROOM - len(EXIF))
        )
        if segment.has(APP1, EXIF)
        else _without_thumbnails(segment, old)
        for segment in old.metadata
    ]
    return assemble(jpeg_xmp.marked(metadata, mark), new, old, retouch)


def _without_thumbnails(segment: Segment, jpeg: Jpeg) -> Segment:
    """Adobe's programs make theirs anew when they miss them."""
    if segment.has(APP1, XMP):
        return Segment(APP1, XMP + xmp.without_thumbnails(segment.body[len(XMP) :]))
    if segment.has(APP13, PHOTOSHOP) and len(jpeg.contents(APP13, PHOTOSHOP)) == 1:
        return Segment(
            APP13, PHOTOSHOP + photoshop.without(segment.body[len(PHOTOSHOP) :], photoshop.THUMBNAILS)
        )
    return segment
