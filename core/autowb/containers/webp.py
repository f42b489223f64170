"""WebP."""

import struct

from ..errors import Error
from . import ifd, names, spaces, trailers
from .split_file import ANIMATION, CUT_SHORT, JoinedFile, SplitFile

Chunks = list[tuple[bytes, bytes]]

_FEATURES, _LOSSLESS = b"VP8X", b"VP8L"
_PIXELS = (b"ALPH", b"VP8 ", _LOSSLESS)
_FLAGS = {b"ICCP": 0x20, b"EXIF": 0x08, b"XMP ": 0x04}
_ALPHA_FLAG = 0x10
_CREDENTIALS = b"C2PA"
_HEADER = 12


def split(data: bytes) -> SplitFile:
    old, trailer = _split(data)
    bodies = dict(old)
    if b"ANIM" in bodies:
        raise Error(ANIMATION)
    exif = bodies.get(b"EXIF", b"").removeprefix(b"Exif\0\0")

    def join(written: bytes) -> JoinedFile:
        profile = [each for each in old if each[0] == b"ICCP"]
        others = [each for each in old if each[0] not in (_FEATURES, b"ICCP", _CREDENTIALS, *_PIXELS)]
        whole = _join(profile + _pixels(_split(written)[0]) + others, bodies.get(_FEATURES))
        moved = trailers.moved(trailer, len(data) - len(trailer), len(whole))
        return JoinedFile(whole + moved, [names.CREDENTIALS] * (_CREDENTIALS in bodies))

    return SplitFile(
        "webp",
        _join(_pixels(old), bodies.get(_FEATURES)),
        join,
        spaces.by_profile_or_tags(bodies.get(b"ICCP"), exif),
        ifd.orientation(exif),
        {"is_lossless": _LOSSLESS in bodies},
    )


def _pixels(chunks: Chunks) -> Chunks:
    return [each for each in chunks if each[0] in _PIXELS]


def _split(data: bytes) -> tuple[Chunks, bytes]:
    end = min(8 + int.from_bytes(data[4:8], "little"), len(data))
    chunks, position = [], _HEADER
    while position + 8 <= end:
        name, length = struct.unpack_from("<4sI", data, position)
        if position + 8 + length > end:
            raise Error(CUT_SHORT)
        chunks.append((name, data[position + 8 : position + 8 + length]))
        position += 8 + length + length % 2
    return chunks, data[end:]


def _join(chunks: Chunks, features: bytes | None) -> bytes:
    """`features` holds flags for the chunks that follow, then the size. A plain file has none."""
    if features:
        flags = features[0] & _ALPHA_FLAG | sum(_FLAGS.get(name, 0) for name in dict(chunks))
        chunks = [(_FEATURES, bytes([flags]) + features[1:]), *chunks]
    body = b"".join(
        struct.pack("<4sI", name, len(each)) + each + bytes(len(each) % 2) for name, each in chunks
    )
    return struct.pack("<4sI4s", b"RIFF", len(body) + 4, b"WEBP") + body
