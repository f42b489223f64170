"""Decode a JPEG's pixels, and code new ones with its own quantisation tables and chroma subsampling."""

import errno
import io
import math
import os
import shutil
import struct
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import IO, Any

import imagecodecs
import numpy as np
from PIL import Image
from PIL.JpegImagePlugin import zigzag_index

from ..applying.packed import packed
from ..containers import jpeg_segments
from ..containers.jpeg_joining import is_rgb
from ..containers.jpeg_quality import tables_of
from ..containers.jpeg_segments import (
    APP14,
    FIRST_RESTART,
    HUFFMAN,
    QUANTISATION,
    RESTART_INTERVAL,
    SCAN,
    Jpeg,
    Segment,
)
from .samples import Pixels, to_bit_depth, to_full_scale, with_channel_axis, without_channel_axis

Save = Callable[..., Jpeg]  # takes an image and Pillow's options

DEFAULT_QUALITY = 95
_BAND_PIXELS, _MCU_ROWS = 1 << 20, 16
_AMPLE_ROOM = 2**30  # bytes
_FULL = (1, 1)
# The ones that Pillow writes, by its numbers for them.
_COMMON: dict[tuple[tuple[int, int], ...], int] = {
    (_FULL, _FULL, _FULL): 0,
    ((2, 1), _FULL, _FULL): 1,
    ((2, 2), _FULL, _FULL): 2,
}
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
    return to_full_scale(with_channel_axis(samples), jpeg.frame.body[0])


def encode(pixels: Pixels, coding: Coding) -> Jpeg:
    if coding.is_lossless or pixels.dtype != np.uint8:
        return jpeg_segments.split(_encode_deep_or_lossless(pixels, coding))
    with _scratch_file() as scratch:
        save = partial(_saved, scratch, progressive=coding.is_progressive)
        if pixels.shape[2] == 1:
            return save(Image.fromarray(pixels[..., 0]), qtables=coding.tables[:1])
        if len(coding.sampling) == 1:
            coding = replace(coding, sampling=(_FULL,) * 3, tables=coding.tables * 3)
        if coding.sampling not in _COMMON or (coding.is_rgb and _COMMON[coding.sampling]):
            return _encode_by_component(Image.fromarray(pixels), coding, save)
        return _encode_in_bands(pixels, coding, save)


def _scratch_file() -> IO[bytes]:
    """Pillow lets other threads run only while it codes into a real file.

    But there it overlooks a write that a full disk cuts short.
    """
    with suppress(OSError):
        if shutil.disk_usage(tempfile.gettempdir()).free > _AMPLE_ROOM:
            return tempfile.TemporaryFile(buffering=0)
    return io.BytesIO()


def _saved(scratch: IO[bytes], image: Image.Image, **options: Any) -> Jpeg:
    scratch.truncate(scratch.seek(0))
    image.save(scratch, "JPEG", **options)
    scratch.seek(0)
    if not (jpeg := jpeg_segments.split(scratch.read())).has_end:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    return jpeg


def _encode_in_bands(pixels: Pixels, coding: Coding, save: Save) -> Jpeg:
    """Spares Pillow a copy of the whole picture. After a restart marker, a scan goes on like a new one."""
    height, width = pixels.shape[:2]
    rows = height if coding.is_progressive else max(_BAND_PIXELS // width // _MCU_ROWS, 1) * _MCU_ROWS
    tables = coding.tables[:2] if coding.tables[1] == coding.tables[2] else coding.tables
    options = {"qtables": tables, "subsampling": _COMMON[coding.sampling], "keep_rgb": coding.is_rgb}
    first, *others = (save(_rgbx(pixels[top : top + rows]), **options) for top in range(0, height, rows))
    if not others:
        return first
    across, down = coding.sampling[0]
    interval = math.ceil(width / (8 * across)) * rows // (8 * down)
    frame = first.frame._replace(body=first.frame.body[:1] + struct.pack(">H", height) + first.frame.body[3:])
    header = [frame if segment.is_frame else segment for segment in first.segments]
    header.append(Segment(RESTART_INTERVAL, struct.pack(">H", interval)))
    start = len(Segment(SCAN, first.scan_headers[0]).pack())
    rest = (
        bytes([0xFF, FIRST_RESTART + number % 8]) + band.scans[start:] for number, band in enumerate(others)
    )
    return jpeg_segments.split(jpeg_segments.join(header, b"".join([first.scans, *rest])))


def _rgbx(pixels: Pixels) -> Image.Image:
    """Pillow takes four bytes a pixel as they are, and is slow to widen three."""
    words = packed(np.ascontiguousarray(pixels).reshape(-1, 3))
    return Image.frombuffer("RGBX", (pixels.shape[1], pixels.shape[0]), words, "raw", "RGBX", 0, 1)


def _encode_deep_or_lossless(pixels: Pixels, coding: Coding) -> bytes:
    """Lossless, or deeper than 8 bits. This encoder takes a quality, not tables."""
    bits = coding.bits if coding.is_lossless or pixels.dtype == np.uint8 else 12
    samples = np.ascontiguousarray(without_channel_axis(to_bit_depth(pixels, bits)))
    if coding.is_lossless:
        return bytes(imagecodecs.jpeg8_encode(samples, lossless=True, bitspersample=bits))
    return bytes(
        imagecodecs.jpeg8_encode(samples, coding.quality, subsampling=coding.sampling[0], bitspersample=bits)
    )


def _encode_by_component(image: Image.Image, coding: Coding, save: Save) -> Jpeg:
    """Any subsampling: a scan of one component is coded just like a gray picture of its size."""
    most_across, most_down = np.max(coding.sampling, axis=0).tolist()
    header = [Segment(APP14, b"Adobe\0\x64" + bytes(5))] if coding.is_rgb else []
    frame, scans, marker = struct.pack(">BHHB", 8, image.height, image.width, 3), b"", 0
    for number, ((across, down), table) in enumerate(zip(coding.sampling, coding.tables, strict=True)):
        plane = image.getchannel(number) if coding.is_rgb else image.convert("L", _YCBCR[number])
        gray = save(plane.reduce((most_across // across, most_down // down)), qtables=[table])
        (steps,) = gray.contents(QUANTISATION, b"")
        header.append(Segment(QUANTISATION, bytes([steps[0] | number]) + steps[1:]))
        frame += bytes([number + 1, across << 4 | down, number])
        scans += b"".join(segment.pack() for segment in gray.segments if segment.marker == HUFFMAN)
        scans += gray.scans.replace(_GRAY_SCAN + b"\x01", _GRAY_SCAN + bytes([number + 1]))
        marker = max(marker, gray.frame.marker)
    return jpeg_segments.split(jpeg_segments.join([*header, Segment(marker, frame)], scans))


def _tables(jpeg: Jpeg) -> dict[int, list[int]]:
    return {number: [steps[place] for place in zigzag_index] for number, steps in tables_of(jpeg).items()}
