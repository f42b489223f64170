"""JPEG XL at up to 16 bits, or in floats. A lossless file stays lossless."""

import io
from dataclasses import replace
from typing import Any, BinaryIO

import imagecodecs
import numpy as np
from PIL import Image

from ..colour.colorimetry import mix
from ..colour.icc import gray_curve
from ..colour.pixels import full_scale, to_planes, to_stored
from ..colour.space import SRGB, Space
from ..containers import jxl, jxl_header, names
from ..containers.jxl_header import ALPHA, LINEAR_TRANSFER, SRGB_TRANSFER, Colour, Header, named_colour
from ..containers.split_file import Coding
from ..errors import Error
from . import jxl_boxes, orientation_tags, profiles, rate_control
from .losses import left_out
from .native import JxlSource
from .picture import Picture
from .samples import Pixels, to_bit_depth, to_full_scale, unpremultiply, with_channel_axis

_USUAL_QUALITY, _LOWEST_QUALITY, _LOSSLESS = 92, 40, 100
_EFFORT = 4


def read(file: BinaryIO, max_megapixels: float) -> Picture:
    header, beside, lost = jxl.read(data := file.read(), max_megapixels)
    picture = Picture(np.empty(0), "jxl", icc=header.colour.icc, rewrite_notes=left_out(lost))
    if header.is_xyb and picture.icc:
        picture.pixels = _decode_into_profile(header, _space_of(picture.icc))
    else:
        picture.pixels = to_full_scale(_decode(jxl_header.codestream_of(data), header), header.bits)
    if header.is_premultiplied:
        unpremultiply(picture.pixels)
    coding = Coding(is_lossless=header.is_lossless, size=len(header.frames))
    others = jxl_boxes.read_into(picture, beside, data)
    picture.native["jxl"] = JxlSource(replace(header, frames=b""), coding, others)
    profiles.assign(picture, jxl.declared_space(header.colour))
    # The header alone says how to turn the pixels.
    orientation_tags.update(picture, 1, header.orientation)
    return picture


def write(file: BinaryIO, picture: Picture, quality: int | None) -> list[str]:
    source, notes = picture.native.get("jxl"), []
    old = source.header if source else None
    was_lossless = source.coding["is_lossless"] if source else picture.format in ("png", "tiff")
    # This encoder cannot be told how bright an HDR picture is, and would misjudge what the eye sees.
    if "hdr" in picture.native or (quality is None and was_lossless):
        quality, notes = _LOSSLESS, [] if was_lossless else [names.MAY_GROW]
    pixels = picture.pixels.astype(np.float32) if picture.pixels.dtype == np.float64 else picture.pixels
    is_whole = pixels.dtype.kind == "u"
    bits = old.bits if old and is_whole and (old.bits + 7) // 8 == pixels.itemsize else 8 * pixels.itemsize
    colour = old.colour if old and old.colour.icc == picture.icc else _colour_of(picture)

    if quality == _LOSSLESS:
        samples = to_bit_depth(pixels, bits) if is_whole else pixels
        new = _encode(samples, lossless=True, bitspersample=bits if is_whole else None)
    else:
        new = _encode_lossy(pixels, picture, quality, colour)
        new.bits, new.exponent_bits = bits, 0 if is_whole else {16: 5, 32: 8}[bits]
    new.colour, new.orientation = colour, picture.orientation
    if old and "hdr" in picture.native:
        new.tone_mapping = old.tone_mapping
    others = source.boxes if source else []
    file.write(jxl.pack(new, jxl.marked(jxl_boxes.of_metadata(picture) + others, picture.mark)))
    return notes + jxl.remarks(others)


def _decode(codestream: bytes, header: Header) -> Pixels:
    samples = with_channel_axis(imagecodecs.jpegxl_decode(codestream, keeporientation=True))
    if header.channels in ([], [ALPHA]):
        return samples
    colors = 1 if header.colour.is_gray else 3
    samples = samples if samples.shape[1::-1] == header.size else np.moveaxis(samples, 0, -1)
    alpha = [colors + header.channels.index(ALPHA)] if ALPHA in header.channels else []
    return np.ascontiguousarray(samples[..., [*range(colors), *alpha]])


def _decode_into_profile(header: Header, space: Space) -> Pixels:
    """Left to itself, the decoder would give linear sRGB, clipped and at too few bits."""
    colour = named_colour(header.colour.is_gray, LINEAR_TRANSFER)
    light = _decode(replace(header, bits=32, exponent_bits=8, colour=colour).pack(), header)
    dtype = np.dtype(np.float32 if header.exponent_bits else np.uint8 if header.bits <= 8 else np.uint16)
    pixels, colors = np.empty(light.shape, dtype), 1 if colour.is_gray else 3
    from_srgb = np.linalg.inv(space.to_srgb)
    for row, target in zip(light, pixels, strict=True):
        planes = np.broadcast_to(row[:, :colors].T, (3, len(row)))
        row[:, :colors] = space.curve.encode(mix(from_srgb, planes))[:colors].T
        target[:] = to_stored(row, dtype)
    return pixels


def _encode_lossy(pixels: Pixels, picture: Picture, quality: int | None, colour: Colour) -> Header:
    space = _space_of(colour.icc) if colour.icc else _named_space(colour, picture)

    def encode(part: Pixels, level: int) -> Header:
        # The encoder takes bytes for sRGB, and floats for linear sRGB, which may lie beyond its gamut.
        samples = part if part.dtype == np.uint8 and space == SRGB else _linear_srgb(part, space)
        # libjxl's own scale from quality to the just noticeable difference.
        distance = 0.1 + (100 - level) * 0.09 if level >= 30 else 53 / 3000 * level**2 - 1.15 * level + 25
        return _encode(samples, distance=distance, lossless=False)

    if quality is None and "jxl" in picture.native:
        quality = rate_control.matching_quality(
            pixels,
            picture.native["jxl"].coding["size"],
            lambda part, level: len(encode(part, level).frames),
            _LOWEST_QUALITY,
        )
    return encode(pixels, quality or _USUAL_QUALITY)


def _encode(samples: Pixels, **options: Any) -> Header:
    # Told that it is gray, the encoder would take a picture with alpha for a series of frames.
    data = imagecodecs.jpegxl_encode(np.ascontiguousarray(samples), effort=_EFFORT, planar=False, **options)
    return jxl_header.read(bytes(data))


def _linear_srgb(pixels: Pixels, space: Space) -> Pixels:
    light, colors = np.empty(pixels.shape, np.float32), 1 if pixels.shape[2] < 3 else 3
    for row, target in zip(pixels, light, strict=True):
        planes = to_planes(np.broadcast_to(row[:, :colors], (len(row), 3)))
        target[:, :colors] = mix(np.array(space.to_srgb), space.curve.decode(planes))[:colors].T
        target[:, colors:] = row[:, colors:] / full_scale(row.dtype)
    return np.nan_to_num(light, copy=False)


def _named_space(colour: Colour, picture: Picture) -> Space:
    if picture.implied_icc:
        return _space_of(picture.implied_icc)
    return SRGB.as_linear() if colour.transfer == LINEAR_TRANSFER else SRGB


def _space_of(profile: bytes) -> Space:
    try:
        return Space(curve=gray_curve(profile)) if profile[16:20] == b"GRAY" else Space.from_icc(profile)
    except Error:
        return SRGB


def _colour_of(picture: Picture) -> Colour:
    if not picture.icc:
        return named_colour(
            picture.is_gray, LINEAR_TRANSFER if picture.pixels.dtype.kind == "f" else SRGB_TRANSFER
        )
    # libjxl packs the profile, when it takes over a JPEG that has it.
    Image.new("L" if picture.is_gray else "RGB", (8, 8)).save(
        carrier := io.BytesIO(), "JPEG", icc_profile=picture.icc
    )
    return jxl_header.read(bytes(imagecodecs.jpegxl_encode_jpeg(carrier.getvalue()))).colour
