"""JPEG XL."""

from dataclasses import replace

from ..colour import hdr_curves
from ..colour.space import SRGB
from ..errors import Error
from . import boxes, jxl_header, names, spaces
from .boxes import Box
from .jxl_header import ALPHA, BLACK, SRGB_TRANSFER, Colour
from .split_file import ANIMATION, NOT_RGB, JoinedFile, SplitFile

_START = [Box(b"JXL ", b"\r\n\x87\n"), Box(b"ftyp", b"jxl \0\0\0\0jxl ")]
_HIGHER_LEVEL, _PLAIN_BITS = Box(b"jxll", b"\x0a"), 12
# These go with the old codestream: it, its index, and what makes the JPEG again that it came from.
_CODING = (b"JXL ", b"ftyp", b"jxll", b"jxlc", b"jxlp", b"jxli", b"jbrd")
_CREDENTIALS, _COMPRESSED = b"jumb", b"brob"
_DEEPEST = 16  # GIMP writes no floats


def split(data: bytes) -> SplitFile:
    old = jxl_header.read(data)
    if old.is_animated:
        raise Error(ANIMATION)
    if BLACK in old.channels:
        raise Error(NOT_RGB)
    colour, lost, notes = _colour(old.colour), [], []
    if not old.colour.is_gray and (old.exponent_bits or old.bits > _DEEPEST or (old.is_xyb and colour.hdr)):
        raise Error("GIMP cannot save the range of this JPEG XL file; use the autowb command for it")
    if old.channels not in ([], [ALPHA]):
        lost.append(names.CHANNELS)
    if old.is_xyb:  # its colours are absolute, and GIMP has them decoded as sRGB
        lost += ["colours beyond sRGB"] * (colour.space.to_srgb != SRGB.to_srgb)
        colour = spaces.DeclaredSpace()
    # The lossy coder would take the values for sRGB.
    is_lossless = old.is_lossless or colour.space != SRGB
    if is_lossless and not old.is_lossless:
        notes.append("it is saved without further loss, so the file may grow")
    beside = [] if data.startswith(jxl_header.SIGNATURE) else boxes.split(data)
    lost += [names.CREDENTIALS] * any(_kind(box) == _CREDENTIALS for box in beside)
    kept = [box for box in beside if _kind(box) not in (*_CODING, _CREDENTIALS)]

    def join(written: bytes) -> JoinedFile:
        new = jxl_header.read(written)
        new.colour, new.orientation = old.colour, old.orientation
        if not new.is_xyb:
            new.tone_mapping = old.tone_mapping
        level = [_HIGHER_LEVEL] * (new.bits > _PLAIN_BITS or bool(new.channels))
        return JoinedFile(boxes.join([*_START, *level, *kept, Box(b"jxlc", new.pack())]), lost, notes)

    plain = replace(old, orientation=1, colour=jxl_header.named_colour(old.colour.is_gray, SRGB_TRANSFER))
    coding = {"bits": old.bits, "is_lossless": is_lossless, "bytes": len(old.frames)}
    return SplitFile("jxl", plain.pack(), join, colour, old.orientation, coding, old.colour.is_gray)


def _kind(box: Box) -> bytes:
    return box.body[:4] if box.kind == _COMPRESSED else box.kind


def _colour(colour: Colour) -> spaces.DeclaredSpace:
    if colour.icc:
        return spaces.by_profile(colour.icc)
    stated = spaces.by_chromaticities(colour.chromaticities, colour.curve)
    return stated._replace(hdr=int(colour.transfer) if colour.transfer in hdr_curves.TRANSFERS else None)
