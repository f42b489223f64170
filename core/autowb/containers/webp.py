"""What a WebP file holds, and carrying that over to new pixels."""

import math
import struct
from dataclasses import dataclass, replace

from ..errors import Error
from . import ifd, marking, names, previews, spaces, trailers
from .jpeg_segments import EXIF as EXIF_PREFIX
from .refusals import ANIMATION, CUT_SHORT, check_size, has_blank_sector
from .split_file import Coding, JoinedFile, SplitFile

QUALITY = 95  # A lossy file does not record the one that it was saved with.
ICC, EXIF, XMP = b"ICCP", b"EXIF", b"XMP "
_FEATURES, _ALPHA, _LOSSY, _LOSSLESS, _CREDENTIALS = b"VP8X", b"ALPH", b"VP8 ", b"VP8L", b"C2PA"
_FLAGS = {ICC: 0x20, _ALPHA: 0x10, EXIF: 0x08, XMP: 0x04}
_HEADER = 12
_SIDE_BITS, _LOSSLESS_ALPHA_BIT = 0x3FFF, 1 << 28

Chunks = list[tuple[bytes, bytes]]


@dataclass
class Webp:
    pixels: Chunks
    others: Chunks
    trailer: bytes = b""
    trailer_place: int = 0

    @property
    def is_lossless(self) -> bool:
        return _LOSSLESS in dict(self.pixels)

    @property
    def size(self) -> tuple[int, int]:
        if self.is_lossless:
            return (self._lossless_header & _SIDE_BITS) + 1, (self._lossless_header >> 14 & _SIDE_BITS) + 1
        width, height = struct.unpack_from("<HH", dict(self.pixels)[_LOSSY], 6)
        return width & _SIDE_BITS, height & _SIDE_BITS

    @property
    def _lossless_header(self) -> int:
        return int.from_bytes(dict(self.pixels).get(_LOSSLESS, b"")[1:5], "little")

    @property
    def attachments(self) -> list[str]:
        unknown = [name for name, _ in self.others if name not in _FLAGS]
        return [names.CREDENTIALS if name == _CREDENTIALS else names.OTHER for name in unknown]

    @property
    def may_be_damaged(self) -> bool:
        return any(has_blank_sector(body) for name, body in self.pixels if name != _ALPHA)

    def block(self, name: bytes) -> bytes | None:
        return next((body.removeprefix(EXIF_PREFIX) for each, body in self.others if each == name), None)

    def stripped(self) -> bytes:
        return Webp(self.pixels, []).pack().data

    def pack(self) -> JoinedFile:
        kept = [chunk for chunk in self.others if chunk[0] != _CREDENTIALS]
        chunks = sorted(self.pixels + kept, key=lambda chunk: chunk[0] != ICC)
        if len(chunks) > 1:
            flags = sum(_FLAGS.get(name, 0) for name in dict(chunks))
            if self._lossless_header & _LOSSLESS_ALPHA_BIT:
                flags |= _FLAGS[_ALPHA]
            canvas = b"".join((side - 1).to_bytes(3, "little") for side in self.size)
            chunks.insert(0, (_FEATURES, struct.pack("<I", flags) + canvas))
        body = b"".join(
            struct.pack("<4sI", name, len(each)) + each + bytes(len(each) % 2) for name, each in chunks
        )
        data = struct.pack("<4sI4s", b"RIFF", len(body) + 4, b"WEBP") + body
        lost = [names.CREDENTIALS] if kept != self.others else []
        return JoinedFile(data + trailers.moved(self.trailer, self.trailer_place, len(data)), lost)


def read(data: bytes, max_megapixels: float) -> Webp:
    # The stated length may count a last byte of padding that is not there.
    end = min(8 + int.from_bytes(data[4:8], "little"), len(data))
    webp, position = Webp([], [], data[end:], end), _HEADER
    while position + 8 <= end:
        name, length = struct.unpack_from("<4sI", data, position)
        if position + 8 + length > end:
            raise Error(CUT_SHORT)
        if name == b"ANIM":
            raise Error(ANIMATION)
        if name != _FEATURES:
            group = webp.pixels if name in (_ALPHA, _LOSSY, _LOSSLESS) else webp.others
            group.append((name, data[position + 8 : position + 8 + length]))
        position += 8 + length + length % 2
    check_size(*webp.size, max_megapixels)
    return webp


def declared_space(webp: Webp) -> spaces.DeclaredSpace:
    return spaces.by_profile_or_tags(webp.block(ICC), webp.block(EXIF))


def xmp_packets(data: bytes) -> list[bytes]:
    return [read(data, math.inf).block(XMP) or b""]


def split(data: bytes, max_megapixels: float) -> SplitFile:
    old = read(data, max_megapixels)
    small = previews.in_exif(old.block(EXIF), old.size, max_megapixels)

    def join(written: bytes, mark: str | None = None) -> JoinedFile:
        others = [(name, previews.with_thumbnail(body, old.block(EXIF), small)) for name, body in old.others]
        if (packet := marking.added(old.block(XMP), mark)) and mark is not None:
            others = [chunk for chunk in others if chunk[0] != XMP] + [(XMP, packet)]
        return replace(old, pixels=read(written, max_megapixels).pixels, others=others).pack()

    return SplitFile(
        "webp",
        old.stripped(),
        join,
        declared_space(old),
        ifd.orientation(old.block(EXIF)),
        Coding(is_lossless=old.is_lossless, quality=QUALITY),
        may_be_damaged=old.may_be_damaged,
        previews=small,
    )
