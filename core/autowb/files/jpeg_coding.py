"""Decode a JPEG's pixels, and code new ones with its own quantisation tables and chroma subsampling."""

import io
import struct
from dataclasses import dataclass, replace
from typing import Any

import imagecodecs
import numpy as np
from PIL import Image
from PIL.JpegImagePlugin import zigzag_index

from ..containers import jpeg_segments
from ..containers.jpeg_joining import is_rgb
from ..containers.jpeg_quality import tables_of
from ..containers.jpeg_segments import APP14, HUFFMAN, QUANTISATION, Jpeg, Segment
from .picture import Pixels, narrowed, widened, with_channel_axis, without_channel_axis

DEFAULT_QUALITY = 95
_FULL = (1, 1)
# The ones that Pillow writes, by its numbers for them.
_COMMON = {(_FULL, _FULL, _FULL): 0, ((2, 1), _FULL, _FULL): 1, ((2, 2), _FULL, _FULL): 2}
_YCBCR = ((0.299, 0.587, 0.114, 0), (-0.168736, -0.331264, 0.5, 128), (0.5, -0.418688, -0.081312, 128))
_GRAY_SCAN = b"\xff\xda\0\x08\x01"  # The number of its one component follows.
_PROGRESSIVE, _LOSSLESS = 2, 3  # The last two bits of a frame marker


@dataclass(frozen=True)
class Coding:
    """For each component its table, in rows, and its samples across and down."""

    tables: tuple[list[int], ...]
    sampling: tuple[tuple[int, int], ...] = (_FULL,) * 3
    is_progressive: bool = False
    is_rgb: bool = False
    is_lossless: bool = False
    bits: int = 8
    quality: int = DEFAULT_QUALITY

    def at_quality(self, quality: int) -> "Coding":
        Image.new("RGB", (1, 1)).save(sample := io.BytesIO(), "JPEG", quality=quality)
        tables = coding_of(jpeg_segments.split(sample.getvalue())).tables
        tables = tables[:1] * 3 if self.is_rgb else tables
        return replace(self, tables=tables, is_lossless=False, quality=quality)

    def coarser(self, factor: float) -> "Coding":
        tables = tuple([min(round(step * factor), 255) for step in table] for table in self.tables)
        return replace(self, tables=tables)


def coding_of(jpeg: Jpeg) -> Coding:
    frame, known = jpeg.frame.body, _tables(jpeg)
    width, height = jpeg.size
    # Pillow's buffer for a progressive file is too small for one that hardly compresses.
    fits_buffer = len(jpeg.scans) < max(width * height, 30_000)
    finest = min(known.values(), key=sum, default=[1] * 64)
    return Coding(
        tables=tuple(known.get(number, finest) for number in frame[8::3]),
        sampling=tuple(divmod(factors, 16) for factors in frame[7::3]),
        is_progressive=jpeg.frame.marker & 3 == _PROGRESSIVE and fits_buffer,
        is_rgb=is_rgb(jpeg),
        is_lossless=jpeg.frame.marker & 3 == _LOSSLESS,
        bits=frame[0],
    )


def decode(jpeg: Jpeg) -> Pixels:
    header = [
        segment
        for segment in jpeg.segments
        if not segment.is_metadata or segment.marker == jpeg_segments.APP0
    ]
    samples = imagecodecs.jpeg8_decode(jpeg_segments.join(header, jpeg.scans))
    return widened(with_channel_axis(samples), jpeg.frame.body[0])


def encode(pixels: Pixels, coding: Coding) -> Jpeg:
    is_gray = pixels.shape[2] == 1
    if coding.is_lossless or pixels.dtype != np.uint8:
        return jpeg_segments.split(_encode_rare(pixels, coding))
    image = Image.fromarray(without_channel_axis(pixels))
    if is_gray:
        return _saved(image, coding, qtables=coding.tables[:1])
    if len(coding.sampling) == 1:
        coding = replace(coding, sampling=(_FULL,) * 3, tables=coding.tables * 3)
    if coding.sampling not in _COMMON or (coding.is_rgb and _COMMON[coding.sampling]):
        return _encode_by_component(image, coding)
    tables = coding.tables[:2] if coding.tables[1] == coding.tables[2] else coding.tables
    return _saved(image, coding, qtables=tables, subsampling=_COMMON[coding.sampling], keep_rgb=coding.is_rgb)


def _saved(image: Image.Image, coding: Coding, **options: Any) -> Jpeg:
    image.save(file := io.BytesIO(), "JPEG", progressive=coding.is_progressive, **options)
    return jpeg_segments.split(file.getvalue())


def _encode_rare(pixels: Pixels, coding: Coding) -> bytes:
    """Lossless, or deeper than 8 bits. This encoder takes a quality, not tables."""
    bits = coding.bits if coding.is_lossless or pixels.dtype == np.uint8 else 12
    samples = np.ascontiguousarray(without_channel_axis(narrowed(pixels, bits)))
    if coding.is_lossless:
        return bytes(imagecodecs.jpeg8_encode(samples, lossless=True, bitspersample=bits))
    return bytes(
        imagecodecs.jpeg8_encode(samples, coding.quality, subsampling=coding.sampling[0], bitspersample=bits)
    )


def _encode_by_component(image: Image.Image, coding: Coding) -> Jpeg:
    """Any subsampling: a scan of one component is coded just like a gray picture of its size."""
    most_across, most_down = np.max(coding.sampling, axis=0).tolist()
    header = [Segment(APP14, b"Adobe\0\x64" + bytes(5))] if coding.is_rgb else []
    frame, scans, marker = struct.pack(">BHHB", 8, image.height, image.width, 3), b"", 0
    for number, ((across, down), table) in enumerate(zip(coding.sampling, coding.tables, strict=True)):
        plane = image.getchannel(number) if coding.is_rgb else image.convert("L", _YCBCR[number])
        gray = _saved(plane.reduce((most_across // across, most_down // down)), coding, qtables=[table])
        (steps,) = gray.contents(QUANTISATION, b"")
        header.append(Segment(QUANTISATION, bytes([steps[0] | number]) + steps[1:]))
        frame += bytes([number + 1, across << 4 | down, number])
        scans += b"".join(segment.pack() for segment in gray.segments if segment.marker == HUFFMAN)
        scans += gray.scans.replace(_GRAY_SCAN + b"\x01", _GRAY_SCAN + bytes([number + 1]))
        marker = max(marker, gray.frame.marker)
    return jpeg_segments.split(jpeg_segments.join([*header, Segment(marker, frame)], scans))


def _tables(jpeg: Jpeg) -> dict[int, list[int]]:
    return {number: [steps[place] for place in zigzag_index] for number, steps in tables_of(jpeg).items()}
