"""PNG at 8 or 16 bits. libpng codes the pixels; the chunks around them are carried over here."""

import struct
import zlib
from typing import BinaryIO

import imagecodecs
import numpy as np

from ..containers import names, photoshop, png, trailers
from ..containers.png import Chunk
from ..errors import Error
from . import hdr, profiles, refusals
from .losses import Loss, left_out
from .picture import Picture, with_channel_axis, without_channel_axis

_HEADER_END = 33
_PALETTE = 3
_INCHES_PER_METRE = 1 / 0.0254
_MAX_INFLATED = 64 * 2**20
_XMP_KEYWORD = b"XML:com.adobe.xmp\0"
_TEXT = (b"tEXt", b"zTXt", b"iTXt")
# ImageMagick's way to hold a block, which exiftool and GIMP follow: a name, a length, hexadecimal lines.
_RAW = b"Raw profile type "
_RAW_FIELDS = {b"exif": "exif", b"app1": "exif", b"xmp": "xmp", b"icc": "icc", b"icm": "icc"}
_SRGB = (1, 13)


def read(file: BinaryIO, max_megapixels: float) -> Picture:
    if len(head := file.read(_HEADER_END)) < _HEADER_END:
        raise Error(refusals.CUT_SHORT)
    width, height, _, color_type = struct.unpack_from(">IIBB", head, 16)
    refusals.check_size(width, height, max_megapixels)
    data = head + file.read()
    chunks, trailer = png.split_chunks(data)
    if all(name != b"IDAT" for name, _ in chunks):
        raise Error(refusals.CUT_SHORT)
    if any(name == b"acTL" for name, _ in chunks):
        raise Error(refusals.ANIMATION)

    picture = Picture(with_channel_axis(imagecodecs.png_decode(data)), "png")
    picture.native = {"chunks": [], "trailer": (trailer, len(data) - len(trailer))}
    picture.native_contents += trailers.describe(trailer)
    for chunk in chunks:
        try:
            _take_chunk(picture, chunk)
        except (ValueError, IndexError, struct.error, zlib.error):
            picture.rewrite_notes.append(
                Loss(f"its {chunk.name.decode('latin-1')} chunk is damaged and is left out")
            )
    _find_color_space(picture, dict(chunks))
    if color_type == _PALETTE:
        picture.rewrite_notes.append("its palette is expanded to full colour")
    elif not picture.is_gray:
        # In the other types the background is an index or a depth that the new file does not have.
        picture.native["chunks"] += [chunk for chunk in chunks if chunk.name == b"bKGD"]
    return picture


def write(file: BinaryIO, picture: Picture, quality: int | None) -> list[str]:
    chunks = list(picture.native.get("chunks", []))
    if picture.icc:
        chunks.insert(0, Chunk(b"iCCP", b"ICC profile\0\0" + zlib.compress(picture.icc)))
    if picture.dpi and all(name != b"pHYs" for name, _ in chunks):
        across, down = (min(round(dots * _INCHES_PER_METRE), 2**31 - 1) for dots in picture.dpi)
        chunks.append(Chunk(b"pHYs", struct.pack(">IIB", across, down, 1)))
    if picture.exif:
        chunks.append(Chunk(b"eXIf", picture.exif))
    if picture.xmp:
        chunks.append(Chunk(b"iTXt", _XMP_KEYWORD + b"\0\0\0\0" + picture.xmp))
    if resources := photoshop.with_iptc(picture.photoshop or b"", picture.iptc):
        lines = b"\niptc\n%8d\n%s\n" % (len(resources), resources.hex("\n", -36).encode())
        chunks.append(Chunk(b"zTXt", _RAW + b"iptc\0\0" + zlib.compress(lines)))

    pixels = np.ascontiguousarray(without_channel_axis(hdr.to_signal(picture).pixels))
    encoded = memoryview(imagecodecs.png_encode(pixels, level=4))
    file.write(encoded[:_HEADER_END])
    file.write(b"".join(chunk.pack() for chunk in chunks))
    file.write(encoded[_HEADER_END:])
    if "trailer" in picture.native:
        trailer, place = picture.native["trailer"]
        file.write(trailers.moved(trailer, place, file.tell()))
    return []


def _take_chunk(picture: Picture, chunk: Chunk) -> None:
    name, body = chunk
    if name == b"iCCP":
        picture.icc = _inflate(body.split(b"\0", 1)[1][1:])
    elif name == b"eXIf":
        picture.exif = body
    elif name in _TEXT and body.startswith(_XMP_KEYWORD):
        picture.xmp = _text(name, body)
    elif name in _TEXT and body.startswith(_RAW) and _take_raw_block(picture, chunk):
        return
    elif chunk.outlives_pixels:
        if name == b"pHYs" and body[8] == 1:
            across, down = struct.unpack_from(">II", body)
            picture.dpi = (across / _INCHES_PER_METRE, down / _INCHES_PER_METRE) if across and down else None
        elif name in _TEXT:
            picture.native_contents.append("text fields")
        elif name in png.GAIN_MAP:
            picture.native_contents.append(names.GAIN_MAP)
        # Its last byte is the range, which is full once the pixels are read.
        picture.native["chunks"].append(Chunk(name, body[:3] + b"\x01") if name == b"cICP" else chunk)
    else:
        picture.rewrite_notes += left_out(png.uncarriable([chunk]))


def _take_raw_block(picture: Picture, chunk: Chunk) -> bool:
    kind = chunk.body[len(_RAW) :].partition(b"\0")[0].lower()
    if kind not in (*_RAW_FIELDS, b"iptc", b"8bim"):
        return False
    block = bytes.fromhex(_text(*chunk).split(b"\n", 3)[3].decode())
    if kind == b"app1" and not block.startswith((b"Exif", b"II", b"MM")):
        return False
    if kind in _RAW_FIELDS:
        setattr(picture, _RAW_FIELDS[kind], getattr(picture, _RAW_FIELDS[kind]) or block)
    elif block.startswith(b"8BIM"):
        picture.photoshop, picture.iptc = block, photoshop.iptc(block) or picture.iptc
    else:
        picture.iptc = block
    return True


def _find_color_space(picture: Picture, chunks: dict[bytes, bytes]) -> None:
    """By the standard's order: code points, a profile, the sRGB mark, then chromaticities and gamma."""
    if len(codes := chunks.get(b"cICP", b"")) == 4:
        if not codes[3]:
            _expand_video_range(picture)
        profiles.adopt_code_points(picture, codes[0], codes[1], over_profile=True)
    elif b"sRGB" in chunks and not picture.icc:
        picture.code_points = _SRGB
    elif not picture.icc:
        exponent = int.from_bytes(chunks.get(b"gAMA", b""), "big") / 1e5
        # Writers state 1/2.2 when they mean sRGB.
        gamma = 1 / exponent if exponent and abs(exponent - 1 / 2.2) > 0.001 else None
        if not picture.is_gray:
            corners = chunks[b"cHRM"] if len(chunks.get(b"cHRM", b"")) == 32 else b""
            picture.implied_icc = profiles.unless_srgb((np.frombuffer(corners, ">u4") / 1e5).tolist(), gamma)
        elif gamma:
            picture.implied_icc = imagecodecs.cms_profile("gray", gamma=gamma)


def _expand_video_range(picture: Picture) -> None:
    """Black is at 16 and white at 235, times 256 at 16 bits."""
    colors = picture.pixels[..., : 1 if picture.is_gray else 3]
    white = np.iinfo(colors.dtype).max
    steps = (np.arange(white + 1) * 256 / (white + 1) - 16) / 219
    colors[:] = np.rint(steps.clip(0, 1) * white).astype(colors.dtype)[colors]


def _text(name: bytes, body: bytes) -> bytes:
    rest = body.split(b"\0", 1)[1]
    if name == b"iTXt":
        text = rest[2:].split(b"\0", 2)[2]
        return _inflate(text) if rest[0] else text
    return _inflate(rest[1:]) if name == b"zTXt" else rest


def _inflate(packed: bytes) -> bytes:
    stream = zlib.decompressobj()
    unpacked = stream.decompress(packed, _MAX_INFLATED)
    if not stream.eof:
        raise ValueError("incomplete or oversized chunk")
    return unpacked
