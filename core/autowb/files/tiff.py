"""TIFF in any layout, at 8 bits, 16 bits or float."""

import io
import mmap
from functools import partial
from typing import Any, BinaryIO

import numpy as np
import tifffile
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC

from ..containers import maker_note, names, tiff_pages
from ..containers import tiff as container
from ..containers.ifd import Structure
from ..containers.no_data import NoData
from ..containers.tiff import Tiff
from ..containers.tiff_pages import Page
from . import previews, profiles, tiff_pixels, tiff_tags
from .losses import MAY_BE_DAMAGED, left_out
from .native import TiffSource
from .picture import Picture
from .samples import unpremultiply, without_channel_axis

_LOSSLESS = (
    *(COMPRESSION.NONE, COMPRESSION.LZW, COMPRESSION.PACKBITS, COMPRESSION.ADOBE_DEFLATE),
    *(COMPRESSION.DEFLATE, COMPRESSION.ZSTD, COMPRESSION.LZMA),
)
# Classic TIFF ends at 4 GiB, and LZW can swell noisy data by half.
_CLASSIC_BYTES = 2_600_000_000


def read(file: BinaryIO, max_megapixels: float) -> Picture:
    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        old = container.read(Structure(data), max_megapixels)
    picture = _decode(file, old)
    tiff_tags.read_into(picture, old)
    picture.native_contents += [names.PREVIEW if page.is_preview else names.PAGES for page in old.others]
    picture.rewrite_notes += left_out(old.lost)
    if old.may_be_damaged:
        picture.rewrite_notes.append(MAY_BE_DAMAGED)
    profiles.assign(picture, container.declared_space(old))
    if old.no_data is not None and not picture.is_gray:
        picture.native["no_data"] = NoData(picture.pixels, old.no_data)
        picture.native["no_data"].hide(picture.pixels)
        picture.native_contents.append(names.NO_DATA)
    return picture


def write(file: BinaryIO, picture: Picture, quality: int | None) -> list[str]:
    source = picture.native.get("tiff") or TiffSource(Tiff(Page("<")))
    parts, notes = tiff_tags.collect(picture, source.parts)
    is_big = (
        picture.pixels.nbytes + source.spare.nbytes + sum(len(page.data) for page in parts.others)
        > _CLASSIC_BYTES
    )
    # Further pages, and some EXIF values, are opaque bytes in their own byte order.
    _encode(file, picture, source, (parts.others or [parts.main])[0].order, is_big)
    file.flush()
    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        new = container.first_page(data, with_data=False)
    lost, remarks = container.append_pages(file, new, parts, partial(_retouched, picture))
    file.flush()
    with mmap.mmap(file.fileno(), 0) as data:
        lost += maker_note.relocate(Structure(data), parts.note_place)
    if source.compression not in _LOSSLESS:
        notes.append(names.MAY_GROW)
    return notes + left_out(lost) + remarks


def _decode(file: BinaryIO, old: Tiff) -> Picture:
    file.seek(0)
    with tifffile.TiffFile(file) as tiff:
        tiff.filehandle.seek(old.place)
        page = tifffile.TiffPage(tiff, index=0)
        picture = Picture(tiff_pixels.read(file, page), "tiff")
    picture.native["tiff"] = TiffSource(old, page.compression, has_32_bits=page.dtype == np.uint32)
    _separate_channels(picture, page)
    if page.photometric == PHOTOMETRIC.PALETTE:
        picture.rewrite_notes.append("its palette is expanded to full colour")
    return picture


def _encode(file: BinaryIO, picture: Picture, source: TiffSource, order: str, is_big: bool = False) -> None:
    """The pixels alone."""
    samples, extras = picture.pixels, [EXTRASAMPLE.UNASSALPHA] if picture.has_alpha else []
    if source.spare.size:
        samples = np.concatenate([samples, source.spare], axis=2)
        extras += [EXTRASAMPLE.UNSPECIFIED] * source.spare.shape[2]
    if source.has_32_bits and samples.dtype.kind == "f":
        samples = np.rint(samples.astype(np.float64).clip(0, 1) * (2**32 - 1)).astype(np.uint32)
    compression = source.compression if source.compression in _LOSSLESS else COMPRESSION.ADOBE_DEFLATE
    tifffile.imwrite(
        file,
        without_channel_axis(samples),
        bigtiff=is_big,
        byteorder=">" if order == ">" else "<",
        photometric="minisblack" if picture.is_gray else "rgb",
        planarconfig="contig" if samples.shape[2] > 1 else None,
        extrasamples=extras or None,
        compression=compression,
        predictor=compression not in (COMPRESSION.NONE, COMPRESSION.PACKBITS) and samples.dtype.kind == "u",
        metadata=None,
        software=False,
        maxworkers=1,
    )


def _retouched(picture: Picture, page: Page) -> bytes | None:
    if not (picture.retouch and container.is_correctable(page, previews.limit(picture))):
        return None
    try:
        data = tiff_pages.as_file(page)
        preview = _decode(io.BytesIO(data), container.read(Structure(data), previews.limit(picture)))
    except Exception:
        return None  # It is kept as it is.
    marks = NoData(preview.pixels, picture.native["no_data"].value) if "no_data" in picture.native else None
    preview.pixels = previews.as_stored(picture.retouch, picture.orientation)(preview.pixels)
    if marks:
        preview.pixels = marks.restored(preview.pixels)
    _encode(new := io.BytesIO(), preview, preview.native["tiff"], page.order)
    return new.getvalue()


def _separate_channels(picture: Picture, page: Any) -> None:
    samples = picture.pixels
    colors = 1 if page.photometric in tiff_pixels.GRAY else 3
    # Some writers add alpha without saying what the channel is.
    first_extra = page.extrasamples[0] if page.extrasamples else EXTRASAMPLE.UNASSALPHA
    used = colors + (samples.shape[2] > colors and first_extra != EXTRASAMPLE.UNSPECIFIED)
    picture.pixels = np.ascontiguousarray(samples[..., :used])
    if samples.shape[2] > used:
        picture.native["tiff"].spare = samples[..., used:].copy()
        picture.native_contents.append(names.CHANNELS)
    if used > colors and first_extra == EXTRASAMPLE.ASSOCALPHA:
        unpremultiply(picture.pixels)
        picture.rewrite_notes.append("its premultiplied alpha is saved as straight alpha")
