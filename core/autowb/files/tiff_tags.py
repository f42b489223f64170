"""A TIFF file's metadata, which lies among the tags that describe its pixels."""

from dataclasses import replace

import numpy as np

from ..containers import ifd, maker_note, marking, names, photoshop, tiff, tiff_pages
from ..containers.ifd import DAMAGE, RESOLUTION, SHORT, UNDEFINED, Structure
from ..containers.tiff import ICC, INVALIDATED, IPTC, PHOTOSHOP, STORAGE, XMP, Tiff
from ..containers.tiff_pages import SUBFILE_TYPE, Page
from . import exif
from .losses import Loss, left_out
from .picture import Picture

_TRANSFER = 301  # At 16 bits this table is too long for an EXIF block.
_NOT_EXIF = {*STORAGE, XMP, IPTC, PHOTOSHOP, ICC, _TRANSFER, *INVALIDATED}


def read_into(picture: Picture, old: Tiff) -> None:
    picture.icc, picture.xmp, picture.photoshop = map(old.main.block, (ICC, XMP, PHOTOSHOP))
    picture.iptc = old.main.block(IPTC) or photoshop.iptc(picture.photoshop or b"")
    page = replace(old.main, tags={code: tag for code, tag in old.main.tags.items() if code not in _NOT_EXIF})
    block = bytearray(tiff_pages.as_file(page))
    picture.dpi = ifd.resolution(bytes(block))
    if page.children or page.tags.keys() - RESOLUTION:
        picture.rewrite_notes += left_out(maker_note.relocate(Structure(block), old.note_place))
        picture.exif = bytes(block)


def collect(picture: Picture, old: Tiff) -> tuple[Tiff, list[str]]:
    """`old` with the picture's metadata on its main page, and notes on what is lost."""
    page, note_place, notes = Page(old.main.order), None, []
    if picture.exif:
        try:
            page, note_place = (
                tiff.first_page(picture.exif, with_data=False),
                maker_note.place(Structure(picture.exif)),
            )
        except DAMAGE:
            notes.append(Loss("its EXIF data is damaged and is left out"))
    # A resolution stays as it was stated, which may be in no unit of TIFF's, as a micrograph's is.
    kept = {
        code: old.main.tags[code] for code in old.main.tags.keys() & {SUBFILE_TYPE, _TRANSFER, *RESOLUTION}
    }
    page.tags = kept | {code: tag for code, tag in page.tags.items() if code not in _NOT_EXIF - {_TRANSFER}}
    if picture.dpi and picture.dpi != ifd.resolution(tiff_pages.as_file(page)):
        exif.set_resolution(page, picture.dpi)
    _fit_transfer(page, picture.pixels.dtype)
    resources = picture.photoshop or b""
    page.set_block(
        PHOTOSHOP, photoshop.with_iptc(resources, picture.iptc) if photoshop.iptc(resources) else resources
    )
    page.set_block(XMP, marking.added(picture.xmp, picture.mark))
    page.set_block(IPTC, picture.iptc, UNDEFINED)
    page.set_block(ICC, picture.icc, UNDEFINED)
    return replace(old, main=page, note_place=note_place), notes + left_out(
        [] if page.is_whole else [names.TAGS]
    )


def _fit_transfer(page: Page, dtype: np.dtype) -> None:
    """The tables have one entry for each value of a sample, whose depth may have changed."""
    table = page.numbers(_TRANSFER)
    if dtype.kind == "u" and len(table) > 1:
        rows = np.reshape(table, (1 if len(table) % 3 else 3, -1))
        steps = np.linspace(0, rows.shape[1] - 1, 256**dtype.itemsize)
        tables = np.rint([np.interp(steps, np.arange(len(row)), row) for row in rows]).astype(np.uint16)
        page.set_numbers(_TRANSFER, tables.ravel().tolist(), SHORT)
