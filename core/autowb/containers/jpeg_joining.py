"""Make one JPEG file of metadata, new pixels and an old trailer."""

import re
import struct
from collections.abc import Callable
from contextlib import suppress

from . import jpeg_mpf, jpeg_segments, names, trailers, xmp
from .jpeg_segments import (
    APP0,
    APP1,
    APP2,
    EXIF,
    ISO_GAIN_MAP,
    JFIF,
    MPF,
    XMP,
    Jpeg,
    Segment,
)
from .split_file import JoinedFile

# Takes a JPEG file that shows the old colours. Gives a corrected one that is no longer, or None.
Retouch = Callable[[bytes], bytes | None]

_JFIF_THUMBNAIL = b"JFXX\0"
# Version, unit and resolution. The size of a thumbnail follows.
_JFIF_FIELDS = len(JFIF) + 7


def assemble(
    metadata: list[Segment], new: Jpeg, old: Jpeg | None, retouch: Retouch | None = None
) -> JoinedFile:
    """A file of these segments, the pixels of `new` and the trailer of `old`, with every pointer true."""
    lost = [names.CREDENTIALS] if any(segment.is_credentials for segment in metadata) else []
    if old and old.has_broken_segment:
        lost.append(names.DAMAGED_METADATA)
    held = jpeg_mpf.members(old) if old else []
    has_trailer = old is not None and not trailers.is_padding(old.trailer)
    kept = [
        _updated(segment, lost, has_trailer)
        for segment in metadata
        if not (segment.is_credentials or segment.has(APP0, _JFIF_THUMBNAIL))
        and (held or not segment.has(APP2, MPF))
        and (has_trailer or not segment.has(APP2, ISO_GAIN_MAP))
        # A JFIF header would make decoders take RGB for YCbCr.
        and not (segment.has(APP0, JFIF) and is_rgb(new))
    ]
    data = jpeg_segments.join(kept + new.coding, new.scans)
    if old is None or not has_trailer:
        return JoinedFile(data, lost)

    trailer, notes = _retouched(old.trailer, held, retouch)
    if _has_colour_gain_map(old.trailer):
        notes.append(names.COLOUR_GAIN_MAP)
    kept, length = _with_true_length(kept, old.trailer_place, len(data))
    placed = jpeg_segments.split(jpeg_segments.join(kept + new.coding, new.scans[: 2 + jpeg_segments.ROOM]))
    placed.trailer_place = length
    kept = [_with_new_offsets(segment, old, placed, held) for segment in kept]
    trailer = trailers.moved(trailer, old.trailer_place, length)
    return JoinedFile(jpeg_segments.join(kept + new.coding, new.scans) + trailer, lost, notes)


def is_rgb(jpeg: Jpeg) -> bool:
    """Whether the components are red, green and blue, by libjpeg's rules."""
    if jpeg.contents(APP0, JFIF) or jpeg.frame.body[5] != 3:
        return False
    adobe = jpeg.contents(jpeg_segments.APP14, b"Adobe")
    return adobe[0][6:7] == b"\0" if adobe else jpeg.frame.body[6::3] == b"RGB"


def _updated(segment: Segment, lost: list[str], has_trailer: bool) -> Segment:
    if segment.has(APP0, JFIF) and any(segment.body[_JFIF_FIELDS : _JFIF_FIELDS + 2]):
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


def _has_colour_gain_map(trailer: bytes) -> bool:
    """Where the main picture is clipped, such a map holds the colour of the old light."""
    with suppress(EOFError, IndexError):
        while names.GAIN_MAP in trailers.contents(trailer):
            picture = jpeg_segments.split(trailer[trailer.find(jpeg_segments.START + b"\xff") :])
            if names.GAIN_MAP in trailers.contents(b"".join(body for _, body in picture.metadata)):
                return picture.frame.body[5] > 1
            trailer = picture.trailer
    return False


def _with_new_offsets(segment: Segment, old: Jpeg, new: Jpeg, held: list[jpeg_mpf.Member]) -> Segment:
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
