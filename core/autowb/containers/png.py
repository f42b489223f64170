"""What a PNG file holds, and carrying that over to new pixels."""

import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from ..errors import Error
from . import ifd, marking, names, photoshop, png_chunks, previews, spaces, trailers
from .inflating import inflate, inflated_length
from .jpeg_segments import EXIF
from .png_chunks import Chunk, DamagedChunk
from .refusals import (
    ANIMATION,
    CUT_SHORT,
    DAMAGED,
    check_same_size,
    check_size,
)
from .split_file import Coding, JoinedFile, SplitFile

_XMP_KEYWORD = b"XML:com.adobe.xmp\0"
TEXT = (b"tEXt", b"zTXt", b"iTXt")
# ImageMagick's way to hold a block, which exiftool and GIMP follow: a name, a length, hexadecimal lines.
RAW = b"Raw profile type "
_RAW_BLOCKS = {b"exif": "exif", b"app1": "exif", b"xmp": "xmp", b"icc": "icc", b"icm": "icc"}
_RAW_BLOCKS |= {b"iptc": "iptc", b"8bim": "iptc"}
RGB, PALETTE, RGBA = 2, 3, 6  # colour types
_PIXELS = (b"PLTE", b"tRNS", b"IDAT")
_ESSENTIAL = (b"IHDR", *_PIXELS)
_SIZE_PLACE, HEADER_END = 16, 33
_CHANNELS = {0: 1, RGB: 3, PALETTE: 1, 4: 2, RGBA: 4}
# The first column and row of each pass of an interlaced picture, and the steps to the next.
_PASSES = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))
# These only help to decode or show the old pixels.
_ABOUT_CODING = (b"tRNS", b"sBIT", b"bKGD", b"hIST", b"sPLT", b"iDOT", b"cLLI", b"fcTL", b"fdAT")
_BAD_BLOCK = (ValueError, IndexError, zlib.error)
_UNIT = 1e5  # of chromaticities and gamma
_SRGB = (1, 13)  # code points


@dataclass
class Png:
    chunks: list[Chunk]
    trailer: bytes
    trailer_place: int
    # By the names "icc", "exif", "xmp", "iptc" and "photoshop", and the chunks that they came from.
    blocks: dict[str, bytes] = field(default_factory=dict)
    block_chunks: list[Chunk] = field(default_factory=list)
    # The other chunks that stay true beside new pixels, and the names of what cannot stay.
    others: list[Chunk] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)

    @property
    def notes(self) -> list[str]:
        """A gain map is a PNG file in a chunk."""
        header = dict(self.others).get(b"gdAT", b"")[_SIZE_PLACE:HEADER_END]
        return [names.COLOUR_GAIN_MAP] if header[9:10] in (bytes([RGB]), bytes([RGBA])) else []

    @property
    def colour_type(self) -> int:
        return self.chunks[0].body[9]


def read(data: bytes, max_megapixels: float) -> Png:
    if len(data) < HEADER_END:
        raise Error(CUT_SHORT)
    width, height = struct.unpack_from(">II", data, _SIZE_PLACE)
    check_size(width, height, max_megapixels)
    chunks, trailer = png_chunks.split(data)
    if damaged := [each for each in chunks if isinstance(each, DamagedChunk) and each.name in _ESSENTIAL]:
        raise Error(CUT_SHORT if damaged[0] is chunks[-1] and b"IEND" not in data else DAMAGED)
    present = {name for name, _ in chunks}
    if b"IDAT" not in present:
        raise Error(CUT_SHORT)
    if b"acTL" in present:
        raise Error(ANIMATION)
    png = Png(chunks, trailer, len(data) - len(trailer))
    for chunk in chunks:
        try:
            _sort(png, chunk)
        except _BAD_BLOCK:
            png.lost.append(names.DAMAGED_METADATA)
    return png


def declared_space(png: Png) -> spaces.DeclaredSpace:
    """By the standard's order: code points, a profile, the sRGB mark, then chromaticities and gamma."""
    bodies, icc = dict(png.others), png.blocks.get("icc")
    if len(codes := bodies.get(b"cICP", b"")) == 4:
        return replace(spaces.by_code_points(codes[0], codes[1], icc), is_video_range=not codes[3])
    if b"sRGB" in bodies and not icc:
        return spaces.by_code_points(*_SRGB)
    exponent = int.from_bytes(bodies.get(b"gAMA", b""), "big") / _UNIT
    # Writers state 1/2.2 when they mean sRGB.
    gamma = 1 / exponent if exponent and abs(exponent - 1 / 2.2) > 0.001 else None
    if icc or (gamma is None and b"cHRM" not in bodies):
        return spaces.by_profile_or_tags(icc, png.blocks.get("exif"))
    corners = bodies[b"cHRM"] if len(bodies.get(b"cHRM", b"")) == 32 else b""
    return spaces.by_chromaticities((np.frombuffer(corners, ">u4") / _UNIT).tolist(), gamma)


def split(data: bytes, max_megapixels: float) -> SplitFile:
    old = read(data, max_megapixels)
    header, exif = old.chunks[0], old.blocks.get("exif")
    small = previews.in_exif(exif, struct.unpack_from(">II", header.body), max_megapixels)
    check_pixels(old)  # GIMP would fill in what is missing.

    def join(written: bytes, mark: str | None = None) -> JoinedFile:
        new = png_chunks.split(written)[0]
        check_same_size(*(struct.unpack_from(">II", each.body) for each in (header, new[0])))
        blocks = [Chunk(name, previews.with_thumbnail(body, exif, small)) for name, body in old.block_chunks]
        if (packet := marking.added(old.blocks.get("xmp"), mark)) and mark is not None:
            unmarked = {"xmp": old.blocks.get("xmp")}
            blocks = [each for each in blocks if _blocks(each) != unmarked] + [xmp_chunk(packet)]
        whole = png_chunks.join(
            [new[0], *blocks, *old.others, *(each for each in new if each.name in _PIXELS)]
        )
        return JoinedFile(
            whole + trailers.moved(old.trailer, old.trailer_place, len(whole)), old.lost, old.notes
        )

    return SplitFile(
        "png",
        png_chunks.join([header, *(chunk for chunk in old.chunks if chunk.name in _PIXELS)]),
        join,
        declared_space(old),
        ifd.orientation(exif),
        Coding(is_progressive=bool(header.body[12])),
        is_gray=old.colour_type not in (RGB, PALETTE, RGBA),
        previews=small,
    )


def xmp_chunk(packet: bytes) -> Chunk:
    return Chunk(b"iTXt", _XMP_KEYWORD + b"\0\0\0\0" + packet)


def xmp_packets(data: bytes) -> Iterator[bytes]:
    for chunk in png_chunks.named(data, TEXT):
        with suppress(*_BAD_BLOCK):
            yield _blocks(chunk).get("xmp", b"")


def check_pixels(png: Png) -> None:
    width, height, depth = struct.unpack_from(">IIB", header := png.chunks[0].body)
    missing = 0
    for left, top, across, down in _PASSES if header[12] else [(0, 0, 1, 1)]:
        if row_bits := len(range(left, width, across)) * depth * _CHANNELS[png.colour_type]:
            missing += len(range(top, height, down)) * (1 + (row_bits + 7) // 8)
    if inflated_length([body for name, body in png.chunks if name == b"IDAT"], missing) < missing:
        raise Error(CUT_SHORT)


def _sort(png: Png, chunk: Chunk) -> None:
    name, body = chunk
    if isinstance(chunk, DamagedChunk):
        png.lost.append(names.DAMAGED_METADATA)
    elif blocks := _blocks(chunk):
        png.blocks = blocks | png.blocks if body.startswith(RAW) else png.blocks | blocks
        png.block_chunks.append(chunk)
    elif name == b"cICP":  # Its last byte is the range, which is full in the new pixels.
        png.others.append(Chunk(name, body[:3] + b"\x01"))
    # In the other types the background is an index or a depth that the new file may not have.
    elif chunk.is_safe_to_copy or (name == b"bKGD" and png.colour_type in (RGB, RGBA)):
        png.others.append(chunk)
    elif name[:1].islower() and name not in _ABOUT_CODING:
        png.lost.append(names.CREDENTIALS if name == b"caBX" else names.OTHER)


def _blocks(chunk: Chunk) -> dict[str, bytes]:
    name, body = chunk
    if name == b"iCCP":  # a name, a method of compression, the profile
        return {"icc": inflate(body.split(b"\0", 1)[1][1:])}
    if name == b"eXIf":
        return {"exif": body.removeprefix(EXIF)}
    if name in TEXT and body.startswith(_XMP_KEYWORD):
        return {"xmp": png_chunks.text(name, body)}
    kind = body[len(RAW) :].partition(b"\0")[0].lower() if name in TEXT and body.startswith(RAW) else b""
    if kind not in _RAW_BLOCKS:
        return {}
    block = bytes.fromhex(png_chunks.text(name, body).split(b"\n", 3)[3].decode())
    if kind == b"app1" and not block.startswith((b"Exif", b"II", b"MM")):
        return {}
    if block.startswith(b"8BIM"):
        return {"photoshop": block} | ({"iptc": records} if (records := photoshop.iptc(block)) else {})
    return {_RAW_BLOCKS[kind]: block.removeprefix(EXIF)}
