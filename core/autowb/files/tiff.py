"""TIFF in any layout, at 8 bits, 16 bits or float."""

import io
import mmap
from functools import partial
from typing import Any, BinaryIO

import numpy as np
import tifffile
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC

from ..containers import names, refusals, spaces, tiff_pages
from ..containers import tiff as container
from ..containers.ifd import EXIF_DIRECTORY, Structure
from ..errors import Error
from . import previews, profiles, tiff_others, tiff_pixels, tiff_tags
from .picture import Picture, unpremultiply, without_channel_axis

_LOSSLESS = (
    *(COMPRESSION.NONE, COMPRESSION.LZW, COMPRESSION.PACKBITS, COMPRESSION.ADOBE_DEFLATE),
    *(COMPRESSION.DEFLATE, COMPRESSION.ZSTD, COMPRESSION.LZMA),
)
# Classic TIFF ends at 4 GiB, and LZW can swell noisy data by half.
_CLASSIC_BYTES = 2_600_000_000


def read(file: BinaryIO, max_megapixels: float) -> Picture:
    with tifffile.TiffFile(file) as tiff:
        page = _main_page(tiff)
        refusals.check_size(page.imagewidth, page.imagelength, max_megapixels)
        picture = _read_page(file, page)
        tiff_tags.read_into(picture, file, page)
    others, notes = tiff_others.lift(file, page.offset)
    picture.native["tiff"]["pages"] = others
    picture.native_contents += map(container.describe, others.all)
    picture.rewrite_notes += notes

    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        profiles.adopt(picture, spaces.by_profile_or_tags(picture.icc, data, page.dtype.kind == "f"))
    picture.native["tiff"]["was lossy"] = page.compression not in _LOSSLESS
    if page.photometric == PHOTOMETRIC.PALETTE:
        picture.rewrite_notes.append("its palette is expanded to full colour")
    return picture


def write(file: BinaryIO, picture: Picture, quality: int | None) -> list[str]:
    samples, extras = picture.pixels, [EXTRASAMPLE.UNASSALPHA] * picture.has_alpha
    if (spare := picture.native.get("tiff", {}).get("spare channels")) is not None:
        samples = np.concatenate([samples, spare], axis=2)
        extras += [EXTRASAMPLE.UNSPECIFIED] * spare.shape[2]
    if picture.native.get("tiff", {}).get("32 bits") and samples.dtype.kind == "f":
        samples = np.rint(samples.astype(np.float64).clip(0, 1) * (2**32 - 1)).astype(np.uint32)
    others = picture.native.get("tiff", {}).get("pages", tiff_others.Others())
    compression = picture.native.get("tiff", {}).get("compression", COMPRESSION.ADOBE_DEFLATE)
    predictable = compression not in (COMPRESSION.NONE, COMPRESSION.PACKBITS) and samples.dtype.kind == "u"
    is_big = samples.nbytes + sum(len(page.data) for page in others.all) > _CLASSIC_BYTES
    # Further pages, and some EXIF values, are opaque bytes in their own byte order.
    is_big_endian = (picture.exif or b"").startswith(b"MM") and not is_big
    if others.all:
        is_big_endian = others.all[0].order == ">"
    tags, notes = tiff_tags.collect(picture)
    if picture.native.get("tiff", {}).get("was lossy"):
        notes.append(names.MAY_GROW)
    tifffile.imwrite(
        file,
        without_channel_axis(samples),
        bigtiff=is_big,
        byteorder=">" if is_big_endian else "<",
        photometric="minisblack" if picture.is_gray else "rgb",
        planarconfig="contig" if samples.shape[2] > 1 else None,
        extrasamples=extras or None,
        compression=compression,
        predictor=predictable,
        resolution=picture.dpi,
        resolutionunit="inch" if picture.dpi else None,
        metadata=None,
        software=False,
        extratags=tiff_tags.as_extratags(tags),
        maxworkers=1,
    )
    tiff_tags.append_subdirectories(file, tags)
    if others.all:
        edit = previews.as_stored(picture.retouch, picture.orientation) if picture.retouch else None
        notes += tiff_others.append(file, others, partial(_retouched, edit) if edit else None)
    if picture.exif and EXIF_DIRECTORY in tags:
        notes += tiff_tags.mend_maker_note(file, picture.exif)
    return notes


def _main_page(tiff: tifffile.TiffFile) -> Any:
    """The first page that is no preview and no mask."""
    found: list[Any] = list(tiff.pages)
    if not found:
        raise Error(refusals.CUT_SHORT)
    found += list(found[0].pages or [])
    main = next((page for page in found if not (page.is_reduced or page.is_mask)), found[0])
    # The slices of these are no pages that could stand alone.
    if (count := max(main.imagedepth, (tiff.imagej_metadata or {}).get("images", 1))) > 1:
        raise Error(f"it is a stack of {count} slices; save each as a file of its own first")
    return main


def _read_page(file: BinaryIO, page: Any) -> Picture:
    picture = Picture(tiff_pixels.read(file, page), "tiff", native={"tiff": {}})
    picture.native["tiff"]["compression"] = (
        page.compression if page.compression in _LOSSLESS else COMPRESSION.ADOBE_DEFLATE
    )
    picture.native["tiff"]["32 bits"] = page.dtype == np.uint32
    _separate_channels(picture, page)
    return picture


def _retouched(edit: previews.Edit, page: tiff_pages.Page) -> tiff_pages.Page | None:
    try:
        with tifffile.TiffFile(old := io.BytesIO(tiff_pages.as_file(page))) as tiff:
            preview = _read_page(old, tiff.pages.first)
    except Exception:
        return None  # It rides along as it is.
    preview.pixels = edit(preview.pixels)
    # An empty EXIF block, which only sets the byte order.
    preview.exif = tiff_pages.as_file(tiff_pages.Page(page.order))
    write(new := io.BytesIO(), preview, None)
    structure = Structure(new.getvalue())
    return container.with_pixels(page, tiff_pages.lift(structure, structure.first()))


def _separate_channels(picture: Picture, page: Any) -> None:
    samples = picture.pixels
    colors = 1 if page.photometric in tiff_pixels.GRAY else 3
    # Some writers add alpha without saying what the channel is.
    first_extra = page.extrasamples[0] if page.extrasamples else EXTRASAMPLE.UNASSALPHA
    used = colors + (samples.shape[2] > colors and first_extra != EXTRASAMPLE.UNSPECIFIED)
    picture.pixels = np.ascontiguousarray(samples[..., :used])
    if samples.shape[2] > used:
        picture.native["tiff"]["spare channels"] = samples[..., used:].copy()
        picture.native_contents.append(names.CHANNELS)
    if used > colors and first_extra == EXTRASAMPLE.ASSOCALPHA:
        unpremultiply(picture.pixels)
        picture.rewrite_notes.append("its premultiplied alpha is saved as straight alpha")
