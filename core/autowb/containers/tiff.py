"""Carry a TIFF file's metadata and further pages over to a new first page."""

import io
from collections.abc import Callable

from . import maker_note, names, pages, photoshop, trailers, xmp
from .carried import Carried, check_same_size
from .ifd import Directory, Structure
from .pages import Page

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


def riders(data: bytes) -> list[str]:
    structure = Structure(data)
    chain = list(structure.chain())
    others = chain[1:] + subpages(structure, chain[0])
    found = [describe(pages.lift(structure, other, with_data=False)) for other in others]
    return list(dict.fromkeys(found + uncarriable(structure)))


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
        if code == pages.SUBFILE_TYPE or not (code in STORAGE or code in UNCARRIABLE)
    }
    return Page(new.order, tags, dict(page.children), new.pointers, new.data)


def uncarriable(structure: Structure) -> list[str]:
    lost = [name for code, name in UNCARRIABLE.items() if code in structure.first().entries]
    lost += [names.DAMAGED_PAGES] * structure.has_broken_link()
    return lost + [names.OTHER] * trailers.ends_in_one(bytes(structure.data[-trailers.END_LENGTH :]))


def carry(original: bytes, written: bytes) -> Carried:
    old, new = Structure(original), Structure(written)
    first, *others = old.chain()
    stored, main = pages.lift(old, first, with_data=False), pages.lift(new, new.first())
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
        kept = [page for page in candidates if pages.fit_order(page, new.order)]
        lost.extend([names.PAGES] * (len(kept) < len(candidates)))
        notes.extend(note for page in kept for note in remarks(page))
        return kept

    main.children[pages.SUBPAGES] = fitting(main.children.get(pages.SUBPAGES, []))
    file, link = io.BytesIO(written[: 2 * new.pointer_size]), new.first_link
    for page in [main, *fitting([pages.lift(old, other) for other in others])]:
        link = pages.append(file, new, page, link)
    lost += maker_note.follow(Structure(data := bytearray(file.getvalue())), maker_note.place(old))
    return Carried(bytes(data), list(dict.fromkeys(lost)), list(dict.fromkeys(notes)))


def subpages(structure: Structure, directory: Directory) -> list[Directory]:
    entry = directory.entries.get(pages.SUBPAGES)
    return [structure.directory(start) for start in structure.numbers(entry) if start] if entry else []
