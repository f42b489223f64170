"""JPEG."""

from ..containers import Carried, endings, ifd, jpeg, mpf, segments, thumbnail, trailers
from ..containers.segments import APP0, APP1, APP2, EXIF, ICC, Jpeg
from ..errors import Error
from . import spaces
from .parts import CUT_SHORT, NOT_RGB, Bare

_GRAY, _CMYK = 1, 4  # components
_PROGRESSIVE = (0xC2, 0xCA)


def take_apart(data: bytes) -> Bare:
    parts = segments.split(data)
    components = parts.frame.body[5]
    if components == _CMYK:
        raise Error(NOT_RGB)
    if not (parts.has_end or endings.has_every_scan(parts)):
        raise Error(CUT_SHORT)
    exif = b"".join(parts.contents(APP1, EXIF))
    # Each piece of a profile starts with its number and their count.
    icc = b"".join(piece[2:] for piece in sorted(parts.contents(APP2, ICC)))
    previews: dict[bytes, bytes | None] = dict.fromkeys(_previews(parts))

    def put_back(written: bytes) -> Carried:
        return jpeg.carry(data, written, previews.get)

    return Bare(
        "jpeg",
        _alone(parts, parts.scans),
        put_back,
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


def with_other_ending(bare: bytes, has_end: bool, shortened: bool) -> bytes:
    """A file that gives the same pixels if none is missing or, `shortened`, if other data follows them."""
    parts = segments.split(bare)
    parts.has_end = has_end
    length = endings.unpadded_length(parts) - shortened * endings.SHORTEST_TRAILER
    return _alone(parts, parts.scans[:length] + endings.MORE)


def _alone(parts: Jpeg, scans: bytes) -> bytes:
    """The JFIF header stays, since it says that the components are YCbCr."""
    return segments.join([each for each in parts.metadata if each.has(APP0, b"JFIF\0")] + parts.coding, scans)


def _chroma(parts: Jpeg) -> list[int]:
    """How many pixels share a colour sample, across and down."""
    luma, *others = (divmod(factors, 16) for factors in parts.frame.body[7::3])
    return [max(luma[side] // max([1, *(each[side] for each in others)]), 1) for side in (0, 1)]


def _previews(parts: Jpeg) -> list[bytes]:
    held = [each for each in mpf.members(parts) if each.is_preview or each.is_view]
    pictures = [parts.trailer[each.start : each.start + each.length] for each in held]
    pictures.append(thumbnail.read(b"".join(parts.contents(APP1, EXIF)[:1])) or b"")
    return [each for each in pictures if each.startswith(segments.START) and not trailers.contents(each)]
