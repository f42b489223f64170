"""From a TIFF page in any layout to full-range gray or RGB samples."""

from contextlib import suppress
from typing import Any, BinaryIO

import imagecodecs
import numpy as np
from tifffile import COMPRESSION, PHOTOMETRIC

from ..containers import ifd, refusals, tiff_pages, tiff_strips
from ..errors import Error
from .samples import Pixels, with_channel_axis

GRAY = (PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.MINISWHITE)
_MODELS = (*GRAY, PHOTOMETRIC.RGB, PHOTOMETRIC.PALETTE, PHOTOMETRIC.YCBCR)
_TYPES = (bool, np.uint8, np.uint16, np.uint32, np.float16, np.float32, np.float64)


def read(file: BinaryIO, page: Any) -> Pixels:
    _check_kind(page)
    is_plain_jpeg = page.compression == COMPRESSION.JPEG and page.planarconfig == 1
    if page.compression == COMPRESSION.OJPEG or (page.photometric == PHOTOMETRIC.YCBCR and not is_plain_jpeg):
        if not _is_whole(page):
            raise Error(refusals.CUT_SHORT)
        return _by_libtiff(file, page, as_rgb=True)[..., : 1 if page.samplesperpixel == 1 else 3]
    samples = None
    # tifffile would show missing strips as black. libtiff fixes wrong lengths, and knows more compressions.
    if _is_whole(page):
        with suppress(ValueError, RuntimeError, NotImplementedError, ImportError):
            samples = page.asarray(maxworkers=1)
    if samples is None:
        samples = _by_libtiff(file, page, as_rgb=False)
    # libtiff weaves the planes together when they are JPEGs.
    is_woven = page.compression == COMPRESSION.JPEG and samples.shape != page.shape
    samples = (
        np.moveaxis(samples, 0, -1) if page.axes[0] == "S" and not is_woven else with_channel_axis(samples)
    )
    if samples.shape != (page.imagelength, page.imagewidth, page.samplesperpixel):
        raise ValueError("its pixels are not laid out as its tags say")
    return _full_range(samples, page)


def _check_kind(page: Any) -> None:
    if page.photometric not in _MODELS:
        model = getattr(page.photometric, "name", page.photometric)
        raise Error("its colour model is {model}; convert it to RGB first", model=model)
    if page.photometric in GRAY and page.samplesperpixel > 2:
        raise Error(
            "its {count} channels are not marked as RGB; export it as an RGB picture",
            count=page.samplesperpixel,
        )
    if page.dtype not in _TYPES:
        raise Error("its samples are {kind}; export it with 8 bits, 16 bits or floats", kind=str(page.dtype))


def _is_whole(page: Any) -> bool:
    ends = [start + length for start, length in zip(page.dataoffsets, page.databytecounts, strict=False)]
    if page.compression == COMPRESSION.OJPEG:  # Its writers disagreed on strips, and often gave no lengths.
        return max(ends, default=0) <= page.parent.filehandle.size
    has_every_strip = len(ends) >= np.prod(page.chunked) and all(page.databytecounts)
    return bool(has_every_strip and max(ends) <= page.parent.filehandle.size)


def _by_libtiff(file: BinaryIO, page: Any, as_rgb: bool) -> Pixels:
    file.seek(0)
    structure = ifd.Structure(data := bytearray(file.read()))
    # It would pass over damage at which tifffile stopped.
    if _is_whole(page):
        tags = tiff_pages.extract(structure, structure.directory(page.offset), children=(), with_data=False)
        if tiff_strips.check(tags, data, thorough=True):
            raise Error(refusals.DAMAGED)
    # libtiff is shown this page as the first, and without the orientation, which it would half apply.
    link = ifd.Entry(ifd.LONG8 if structure.is_big else ifd.LONG, 1, structure.first_link)
    structure.set_numbers(link, page.offset)
    if entry := structure.first().entries.get(ifd.ORIENTATION):
        structure.set_numbers(entry, 1)
    try:
        return imagecodecs.tiff_decode(data, asrgb=as_rgb)
    except (RuntimeError, ValueError, IndexError) as error:
        if not _is_whole(page):
            raise Error(refusals.CUT_SHORT) from error
        if "not implemented" in str(error) or "not configured" in str(error):
            name = getattr(page.compression, "name", page.compression)
            raise Error(
                "its compression ({name}) is not read; save it with LZW or Deflate", name=name
            ) from error
        raise


def _full_range(samples: Pixels, page: Any) -> Pixels:
    """Samples in which 0 is black and the type's largest value is white."""
    if page.photometric == PHOTOMETRIC.PALETTE:
        palette = page.colormap.T if page.colormap.max() < 256 else page.colormap.T >> 8
        colors = palette.astype(np.uint8)[samples[..., 0].astype(np.uint16)]
        return np.concatenate([colors, samples[..., 1:].astype(np.uint8)], axis=2)
    tops = 2.0 ** np.array(page.bitspersample) - 1
    if samples.dtype == np.uint32:
        samples = samples / tops
    white = 1 if samples.dtype.kind == "f" else 256**samples.itemsize - 1
    if samples.dtype.kind != "f" and page.bitspersample != 8 * samples.itemsize:
        samples = np.rint(samples * (white / tops).astype(np.float32)).astype(f"u{samples.itemsize}")
    if page.photometric == PHOTOMETRIC.MINISWHITE:
        samples[..., 0] = white - samples[..., 0]
    return samples
