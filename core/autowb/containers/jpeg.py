"""What a JPEG file holds, and carrying that over to new pixels."""

from dataclasses import replace

from ..errors import Error
from . import ifd, jpeg_endings, jpeg_mpf, jpeg_segments, names, photoshop, spaces, thumbnail, trailers, xmp
from .jpeg_joining import Retouch, assemble
from .jpeg_segments import (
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
)
from .refusals import CUT_SHORT, NOT_RGB, check_same_size
from .split_file import Coding, JoinedFile, SplitFile

_GRAY, _CMYK = 1, 4  # components
_PROGRESSIVE = (0xC2, 0xCA)


def read(data: bytes) -> Jpeg:
    parts = jpeg_segments.split(data)
    if parts.frame.body[5] == _CMYK:
        raise Error(NOT_RGB)
    if not (parts.has_end or jpeg_endings.has_every_scan(parts)):
        raise Error(CUT_SHORT)
    return parts


def declared_space(jpeg: Jpeg) -> spaces.DeclaredSpace:
    declared = spaces.by_profile_or_tags(jpeg.icc, jpeg.exif)
    if jpeg.contents(APP2, ICC) and not jpeg.icc:
        return replace(declared, note="its colour profile is incomplete, so sRGB is assumed")
    return declared


def split(data: bytes) -> SplitFile:
    parts = read(data)
    previews: dict[bytes, bytes | None] = dict.fromkeys(_previews(parts))
    return SplitFile(
        "jpeg",
        _alone(parts, parts.scans),
        lambda written: carry(data, written, previews.get),
        declared_space(parts),
        ifd.orientation(parts.exif),
        Coding(
            chroma=_chroma(parts), is_progressive=parts.frame.marker in _PROGRESSIVE, has_end=parts.has_end
        ),
        is_gray=parts.frame.body[5] == _GRAY,
        previews=previews,
    )


def with_other_ending(stripped: bytes, has_end: bool, shortened: bool) -> bytes:
    """A file that gives the same pixels if none is missing or, `shortened`, if other data follows them."""
    parts = jpeg_segments.split(stripped)
    parts.has_end = has_end
    length = jpeg_endings.unpadded_length(parts) - (jpeg_endings.SHORTEST_TRAILER if shortened else 0)
    return _alone(parts, parts.scans[:length] + jpeg_endings.MORE)


def _alone(parts: Jpeg, scans: bytes) -> bytes:
    """The JFIF header stays, since it says that the components are YCbCr."""
    return jpeg_segments.join([each for each in parts.metadata if each.has(APP0, JFIF)] + parts.coding, scans)


def _chroma(parts: Jpeg) -> tuple[int, int]:
    """How many pixels share a colour sample, across and down."""
    luma, *others = (divmod(factors, 16) for factors in parts.frame.body[7::3])
    across, down = (max(luma[side] // max([1, *(each[side] for each in others)]), 1) for side in (0, 1))
    return across, down


def _previews(parts: Jpeg) -> list[bytes]:
    held = [each for each in jpeg_mpf.members(parts) if each.is_preview or each.is_view]
    pictures = [parts.trailer[each.start : each.start + each.length] for each in held]
    pictures.append(thumbnail.read(b"".join(parts.contents(APP1, EXIF)[:1])) or b"")
    return [each for each in pictures if each.startswith(jpeg_segments.START) and not trailers.contents(each)]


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


def carry(original: bytes, written: bytes, retouch: Retouch | None = None) -> JoinedFile:
    old, new = jpeg_segments.split(original), jpeg_segments.split(written)
    check_same_size(old.size, new.size)
    small = thumbnail.read(b"".join(old.contents(APP1, EXIF)[:1]))
    small = retouch(small) if retouch and small else None
    metadata = [
        Segment(
            APP1, EXIF + thumbnail.replaced(segment.body[len(EXIF) :], small, jpeg_segments.ROOM - len(EXIF))
        )
        if segment.has(APP1, EXIF)
        else _without_thumbnails(segment, old)
        for segment in old.metadata
    ]
    return assemble(metadata, new, old, retouch)


def _without_thumbnails(segment: Segment, jpeg: Jpeg) -> Segment:
    """Adobe's programs make theirs anew when they miss them."""
    if segment.has(APP1, XMP):
        return Segment(APP1, XMP + xmp.without_thumbnails(segment.body[len(XMP) :]))
    if segment.has(APP13, PHOTOSHOP) and len(jpeg.contents(APP13, PHOTOSHOP)) == 1:
        return Segment(
            APP13, PHOTOSHOP + photoshop.without(segment.body[len(PHOTOSHOP) :], photoshop.THUMBNAILS)
        )
    return segment
