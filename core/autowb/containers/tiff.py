"""Carry a TIFF file's metadata and further pages over to a new first page."""

import io
from collections.abc import Callable

from ..errors import Error
from . import ifd, maker_note, names, photoshop, spaces, tiff_pages, trailers, xmp
from .ifd import SHORT, Directory, Structure
from .refusals import CAMERA_RAW, CUT_SHORT, NOT_RGB, check_same_size
from .split_file import JoinedFile, SplitFile
from .tiff_pages import Page

_WIDTH, _HEIGHT, _COLOUR_MODEL, _SAMPLES = 256, 257, 262, 277
# A DNG's version, a mosaic's pattern; a mosaic, and a sensor's linear values.
_RAW_TAGS, _RAW_MODELS = {50706, 33422}, (32803, 34892)
# How the pixels are stored: size, layout, compression, palette, ranges and YCbCr.
STORAGE = {
    *range(254, 267),
    *(273, 277, 278, 279, 280, 281, 284, 288, 289, 290, 291, 292, 293, 347, 400),
    *(317, *range(320, 343)),
    *range(512, 533),
    *(32995, 32996, 32997, 32998, 50674),
}
UNCARRIABLE = {37724: names.LAYERS, 52545: names.CREDENTIALS}
# For the tags of XMP and of Photoshop's resources
_WITHOUT_THUMBNAILS: dict[int, Callable[[bytes], bytes]] = {
    700: xmp.without_thumbnails,
    34377: lambda block: photoshop.without(block, photoshop.THUMBNAILS),
}
_BYTE = 1
_COLOUR_MODEL, _EXTRA_SAMPLES, _SAMPLE_FORMAT, _ICC = 262, 338, 339, 34675
_INKS_OR_LAB = {5, 8, 9, 10}
_SPARE, _OPACITY = 0, 2  # kinds of extra sample
_FLOAT = 3


def split(data: bytes, max_megapixels: float) -> SplitFile:
    structure = Structure(data)
    if not any(structure.chain()):  # many writers put the directory last
        raise Error(CUT_SHORT)
    if is_camera_raw(structure):
        raise Error(CAMERA_RAW)
    page = tiff_pages.lift(structure, structure.first(), with_children=False)
    if not _INKS_OR_LAB.isdisjoint(page.numbers(_COLOUR_MODEL)):
        raise Error(NOT_RGB)
    icc = page.tags[_ICC][1] if _ICC in page.tags else None
    colour = spaces.by_profile_or_tags(icc, data, _FLOAT in page.numbers(_SAMPLE_FORMAT))
    page.tags = {code: page.tags[code] for code in page.tags.keys() & STORAGE - {tiff_pages.SUBFILE_TYPE}}
    page.children = {}
    extras = page.numbers(_EXTRA_SAMPLES)
    if has_spare_channel := extras[:1] == (_SPARE,):  # as opacity, GIMP hands it through unchanged
        page.set_numbers(_EXTRA_SAMPLES, [_OPACITY, *extras[1:]], SHORT)

    def join(written: bytes) -> JoinedFile:
        return carry(data, _with_spare_channel(written) if has_spare_channel else written)

    return SplitFile(
        "tiff",
        tiff_pages.as_file(page),
        join,
        colour,
        ifd.orientation(data),
        {"compression": max(page.numbers(tiff_pages.COMPRESSION), default=1), "is_big": structure.is_big},
        is_gray=_COLOUR_MODEL in page.tags and not page.has_colours,
        has_spare_channel=has_spare_channel,
    )


def _with_spare_channel(written: bytes) -> bytes:
    structure = Structure(bytearray(written))
    structure.set_numbers(structure.first().entries[_EXTRA_SAMPLES], _SPARE)
    return bytes(structure.data)


def describe(page: Page) -> str:
    return names.PREVIEW if page.is_preview else names.PAGES


def is_camera_raw(structure: Structure) -> bool:
    """Most are TIFF files whose first page is a mere preview."""
    chain = list(structure.chain())
    return any(
        not _RAW_TAGS.isdisjoint(page.entries) or structure.number(page, _COLOUR_MODEL, 0) in _RAW_MODELS
        for page in chain + (subpages(structure, chain[0]) if chain else [])
    )


def remarks(page: Page) -> list[str]:
    """What to tell of a page that is kept as it was."""
    return [names.STALE_PREVIEW if page.is_preview else names.UNCORRECTED] if page.has_colours else []


def with_pixels(page: Page, new: Page) -> Page:
    """The page's metadata around the pixels of `new`."""
    tags = {code: tag for code, tag in new.tags.items() if code in STORAGE}
    tags |= {
        code: tag
        for code, tag in page.tags.items()
        if code == tiff_pages.SUBFILE_TYPE or not (code in STORAGE or code in UNCARRIABLE)
    }
    return Page(new.order, tags, dict(page.children), new.pointers, new.data)


def uncarriable(structure: Structure) -> list[str]:
    lost = [name for code, name in UNCARRIABLE.items() if code in structure.first().entries]
    if structure.has_broken_link():
        lost.append(names.DAMAGED_PAGES)
    if trailers.ends_in_one(bytes(structure.data[-trailers.END_LENGTH :])):
        lost.append(names.OTHER)
    return lost


def carry(original: bytes, written: bytes) -> JoinedFile:
    old, new = Structure(original), Structure(written)
    first, *others = old.chain()
    stored, main = tiff_pages.lift(old, first, with_data=False), tiff_pages.lift(new, new.first())
    check_same_size(*(page.numbers(_WIDTH) + page.numbers(_HEIGHT) for page in (stored, main)))
    lost = uncarriable(old)
    notes: list[str] = []
    if main.numbers(_SAMPLES) < stored.numbers(_SAMPLES):
        lost.append(names.CHANNELS)
    main = with_pixels(stored, main)
    for code, edit in _WITHOUT_THUMBNAILS.items():
        if code in main.tags and (edited := edit(main.tags[code][1])) != main.tags[code][1]:
            main.set_numbers(code, list(edited), _BYTE)

    def fitting(candidates: list[Page]) -> list[Page]:
        kept = [page for page in candidates if tiff_pages.fit_order(page, new.order)]
        lost.extend([names.PAGES] * (len(kept) < len(candidates)))
        notes.extend(note for page in kept for note in remarks(page))
        return kept

    main.children[tiff_pages.SUBPAGES] = fitting(main.children.get(tiff_pages.SUBPAGES, []))
    file, link = io.BytesIO(written[: 2 * new.pointer_size]), new.first_link
    for page in [main, *fitting([tiff_pages.lift(old, other) for other in others])]:
        link = tiff_pages.append(file, new, page, link)
    lost += maker_note.follow(Structure(data := bytearray(file.getvalue())), maker_note.place(old))
    return JoinedFile(bytes(data), list(dict.fromkeys(lost)), list(dict.fromkeys(notes)))


def subpages(structure: Structure, directory: Directory) -> list[Directory]:
    entry = directory.entries.get(tiff_pages.SUBPAGES)
    return [structure.directory(start) for start in structure.numbers(entry) if start] if entry else []
