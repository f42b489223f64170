"""Carry a JPEG file's metadata and trailer over to new pixels."""

import re
import struct

from ..errors import Error
from . import ifd, jpeg_endings, jpeg_mpf, jpeg_segments, names, photoshop, spaces, thumbnail, trailers, xmp
from .jpeg_segments import (
    APP0,
    APP1,
    APP2,
    APP13,
    EXIF,
    EXTENDED_XMP,
    ICC,
    ISO_GAIN_MAP,
    MPF,
    PHOTOSHOP,
    XMP,
    Jpeg,
    Segment,
)
from .split_file import CUT_SHORT, NOT_RGB, JoinedFile, Retouch, SplitFile, check_same_size

_JFIF, _JFIF_THUMBNAIL = b"JFIF\0", b"JFXX\0"
# Version, unit and resolution. The size of a thumbnail follows.
_JFIF_FIELDS = len(_JFIF) + 7
_GRAY, _CMYK = 1, 4  # components
_PROGRESSIVE = (0xC2, 0xCA)


def split(data: bytes) -> SplitFile:
    parts = jpeg_segments.split(data)
    components = parts.frame.body[5]
    if components == _CMYK:
        raise Error(NOT_RGB)
    if not (parts.has_end or jpeg_endings.has_every_scan(parts)):
        raise Error(CUT_SHORT)
    exif = b"".join(parts.contents(APP1, EXIF))
    # Each piece of a profile starts with its number and their count.
    icc = b"".join(piece[2:] for piece in sorted(parts.contents(APP2, ICC)))
    previews: dict[bytes, bytes | None] = dict.fromkeys(_previews(parts))

    def join(written: bytes) -> JoinedFile:
        return carry(data, written, previews.get)

    return SplitFile(
        "jpeg",
        _alone(parts, parts.scans),
        join,
        spaces.by_profile_or_tags(icc, exif),
        ifd.orientation(exif),
        {
            "chroma": _chroma(parts),
            "is_progressive": parts.frame.marker in _PROGRESSIVE,
            "has_end": parts.has_end,
        },
        is_gray=components == _GRAY,
        previews=previews,
    )


def with_other_ending(stripped: bytes, has_end: bool, shortened: bool) -> bytes:
    """A file that gives the same pixels if none is missing or, `shortened`, if other data follows them."""
    parts = jpeg_segments.split(stripped)
    parts.has_end = has_end
    length = jpeg_endings.unpadded_length(parts) - shortened * jpeg_endings.SHORTEST_TRAILER
    return _alone(parts, parts.scans[:length] + jpeg_endings.MORE)


def _alone(parts: Jpeg, scans: bytes) -> bytes:
    """The JFIF header stays, since it says that the components are YCbCr."""
    return jpeg_segments.join(
        [each for each in parts.metadata if each.has(APP0, b"JFIF\0")] + parts.coding, scans
    )


def _chroma(parts: Jpeg) -> list[int]:
    """How many pixels share a colour sample, across and down."""
    luma, *others = (divmod(factors, 16) for factors in parts.frame.body[7::3])
    return [max(luma[side] // max([1, *(each[side] for each in others)]), 1) for side in (0, 1)]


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
        found += [names.DEPTH_MAP] * (b"photos/dd/1.0/" in packet and bool(jpeg.trailer))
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


def assemble(
    metadata: list[Segment], new: Jpeg, old: Jpeg | None, retouch: Retouch | None = None
) -> JoinedFile:
    """A file of these segments, the pixels of `new` and the trailer of `old`, with every pointer true."""
    lost = [names.CREDENTIALS] if any(segment.is_credentials for segment in metadata) else []
    held = jpeg_mpf.members(old) if old else []
    has_trailer = old is not None and not trailers.is_padding(old.trailer)
    kept = [
        _still_true(segment, lost, has_trailer)
        for segment in metadata
        if not (segment.is_credentials or segment.has(APP0, _JFIF_THUMBNAIL))
        and (held or not segment.has(APP2, MPF))
        and (has_trailer or not segment.has(APP2, ISO_GAIN_MAP))
        # A JFIF header would make decoders take RGB for YCbCr.
        and not (segment.has(APP0, _JFIF) and is_rgb(new))
    ]
    data = jpeg_segments.join(kept + new.coding, new.scans)
    if old is None or not has_trailer:
        return JoinedFile(data, lost)

    trailer, notes = _retouched(old.trailer, held, retouch)
    kept, length = _with_true_length(kept, old.trailer_place, len(data))
    placed = jpeg_segments.split(jpeg_segments.join(kept + new.coding, new.scans[: 2 + jpeg_segments.ROOM]))
    placed.trailer_place = length
    kept = [_repointed(segment, old, placed, held) for segment in kept]
    trailer = trailers.moved(trailer, old.trailer_place, length)
    return JoinedFile(jpeg_segments.join(kept + new.coding, new.scans) + trailer, lost, notes)


def is_rgb(jpeg: Jpeg) -> bool:
    """Whether the components are red, green and blue, by libjpeg's rules."""
    if jpeg.contents(APP0, _JFIF) or jpeg.frame.body[5] != 3:
        return False
    adobe = jpeg.contents(jpeg_segments.APP14, b"Adobe")
    return adobe[0][6:7] == b"\0" if adobe else jpeg.frame.body[6::3] == b"RGB"


def _still_true(segment: Segment, lost: list[str], has_trailer: bool) -> Segment:
    if segment.has(APP0, _JFIF) and any(segment.body[_JFIF_FIELDS : _JFIF_FIELDS + 2]):
        return Segment(APP0, segment.body[:_JFIF_FIELDS] + bytes(2))
    if segment.has(APP1, XMP):
        packet = segment.body[len(XMP) :]
        packet = xmp.without_pointers(packet, lost) if has_trailer else xmp.without_trailer(packet)
        return Segment(APP1, XMP + packet) if len(XMP + packet) <= jpeg_segments.ROOM else segment
    return segment


def _with_true_length(metadata: list[Segment], old: int, new: int) -> tuple[list[Segment], int]:
    """Google's directory may give the main picture's length, which counts the digits that give it."""
    stated = re.compile(rb"""(?<=Item:Length)(=["']|>)%d(?=["'<])""" % old)
    for place, segment in enumerate(metadata):
        if segment.has(APP1, XMP) and (found := stated.search(segment.body)):
            rest = new - len(str(old))
            new = rest + len(str(rest + len(str(rest))))
            body = segment.body[: found.end(1)] + b"%d" % new + segment.body[found.end() :]
            return [*metadata[:place], Segment(APP1, body), *metadata[place + 1 :]], new
    return metadata, new


def _retouched(
    trailer: bytes, held: list[jpeg_mpf.Member], retouch: Retouch | None
) -> tuple[bytes, list[str]]:
    """Each corrected picture is padded to its old length, so that nothing after it moves."""
    result, notes = bytearray(trailer), []
    for member in held:
        span = slice(member.start, member.start + member.length)
        if trailers.contents(trailer[span]):
            continue  # A map, which has no colours to correct.
        if retouch and (member.is_preview or member.is_view) and (new := retouch(trailer[span])):
            result[span] = new.ljust(member.length, b"\0")
        else:
            notes.append(names.STALE_PREVIEW if member.is_preview else names.UNCORRECTED)
    return bytes(result), list(dict.fromkeys(notes))


def _repointed(segment: Segment, old: Jpeg, new: Jpeg, held: list[jpeg_mpf.Member]) -> Segment:
    if segment.has(APP2, MPF) and segment.body[len(MPF) :] == old.contents(APP2, MPF)[0]:
        index = jpeg_mpf.rewritten(
            segment.body[len(MPF) :], held, new.place(APP2, MPF) or 0, new.trailer_place
        )
        return Segment(APP2, MPF + index)
    old_base, new_base = old.place(APP1, EXIF), new.place(APP1, EXIF)
    if not (segment.has(APP1, EXIF) and old_base and new_base):
        return segment
    # Many maker notes point to a preview in the trailer, each in a tag of its own. All count from
    # the EXIF block's start or the file's, so the pointer is known by its value.
    body = segment.body
    for start in {old.trailer.find(jpeg_segments.START), *(member.start for member in held)} - {-1}:
        for before, after in (old_base, new_base), (0, 0):
            was, now = old.trailer_place + start - before, new.trailer_place + start - after
            form = "<I" if body.startswith(b"II", len(EXIF)) else ">I"
            # Small numbers are too common to be known by value.
            if was > jpeg_segments.ROOM and body.count(struct.pack(form, was)) == 1:
                body = body.replace(struct.pack(form, was), struct.pack(form, now))
    return Segment(APP1, body)
