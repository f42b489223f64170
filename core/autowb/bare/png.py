"""PNG."""

import zlib
from contextlib import suppress
from functools import partial

import numpy as np

from ..containers import ifd, png
from ..errors import Error
from . import spaces
from .parts import ANIMATION, CUT_SHORT, Bare

_PIXELS = (b"IHDR", b"PLTE", b"tRNS", b"IDAT")
_HAS_COLOUR = 2  # a bit of the colour type
_UNIT = 1e5  # of chromaticities and gamma


def take_apart(data: bytes) -> Bare:
    chunks, _ = png.split(data)
    bodies = dict(chunks)
    if b"acTL" in bodies:
        raise Error(ANIMATION)
    if b"IEND" not in data and not _is_whole(chunks):
        raise Error(CUT_SHORT)
    header = bodies[b"IHDR"]
    return Bare(
        "png",
        png.join([chunk for chunk in chunks if chunk.name in _PIXELS]),
        partial(png.carry, data),
        _colour(bodies),
        ifd.orientation(bodies.get(b"eXIf", b"").removeprefix(b"Exif\0\0")),
        {"is_interlaced": bool(header[12])},
        is_gray=not header[9] & _HAS_COLOUR,
    )


def _is_whole(chunks: list[png.Chunk]) -> bool:
    stream = zlib.decompressobj()
    for name, body in chunks:
        if name == b"IDAT":
            stream.decompress(body)
    return stream.eof


def _colour(bodies: dict[bytes, bytes]) -> spaces.Stated:
    """By the standard's order: code points, a profile, the sRGB mark, then chromaticities and gamma."""
    if len(codes := bodies.get(b"cICP", b"")) == 4:
        return spaces.by_code_points(codes[0], codes[1])
    with suppress(KeyError, zlib.error):  # a name, a method of compression, the profile
        return spaces.by_profile(zlib.decompress(bodies[b"iCCP"].partition(b"\0")[2][1:]))
    if b"sRGB" in bodies:
        return spaces.Stated()
    exponent = int.from_bytes(bodies.get(b"gAMA", b""), "big") / _UNIT
    # Writers state 1/2.2 when they mean sRGB.
    gamma = 1 / exponent if exponent and abs(exponent - 1 / 2.2) > 0.001 else None
    if gamma is None and b"cHRM" not in bodies:
        return spaces.by_profile_or_tags(None, bodies.get(b"eXIf"))
    corners = bodies[b"cHRM"] if len(bodies.get(b"cHRM", b"")) == 32 else b""
    return spaces.by_chromaticities((np.frombuffer(corners, ">u4") / _UNIT).tolist(), gamma)
