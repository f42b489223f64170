"""Carry a TIFF file's metadata and further pages over to a new first page."""

import io

from . import names, pages
from .carried import Carried, check_same_size
from .ifd import Directory, Structure
from .pages import Page

LAYERS, CREDENTIALS, ICC = 37724, 52545, 34675
_WIDTH, _HEIGHT, _SAMPLES = 256, 257, 277
# How the pixels are stored: size, layout, compression, palette, ranges and YCbCr.
STORAGE = {
    *range(254, 267),
    *(273, 277, 278, 279, 280, 281, 284, 288, 289, 290, 291, 292, 293, 347, 400),
    *(317, *range(320, 343)),
    *range(512, 533),
    *(32995, 32996, 32997, 32998, 50674),
}
_UNCARRIABLE = {LAYERS: names.LAYERS, CREDENTIALS: names.CREDENTIALS}


def riders(data: bytes) -> list[str]:
    structure = Structure(data)
    chain = list(structure.chain())
    others = chain[1:] + _subpages(structure, chain[0])
    found = [describe(pages.lift(structure, other, with_data=False)) for other in others]
    return list(dict.fromkeys(found + uncarriable(chain[0])))


def describe(page: Page) -> str:
    return names.PREVIEW if page.is_preview else names.PAGES


def uncarriable(directory: Directory) -> list[str]:
    return [name for code, name in _UNCARRIABLE.items() if code in directory.entries]


def carry(original: bytes, written: bytes) -> Carried:
    old, new = Structure(original), Structure(written)
    first, *others = old.chain()
    stored, main = pages.lift(old, first, with_data=False), pages.lift(new, new.first())
    check_same_size(*(page.numbers(_WIDTH) + page.numbers(_HEIGHT) for page in (stored, main)))
    lost, notes = uncarriable(first), []
    if main.numbers(_SAMPLES) < stored.numbers(_SAMPLES):
        lost.append(names.CHANNELS)
    main.tags = {code: tag for code, tag in main.tags.items() if code in STORAGE} | {
        code: tag for code, tag in stored.tags.items() if code not in STORAGE and code not in _UNCARRIABLE
    }
    main.children = stored.children

    def fitting(candidates: list[Page]) -> list[Page]:
        kept = [page for page in candidates if pages.fit_order(page, new.order)]
        lost.extend([names.PAGES] * (len(kept) < len(candidates)))
        notes.extend(names.STALE_PREVIEW if page.is_preview else names.UNCORRECTED for page in kept)
        return kept

    main.children[pages.SUBPAGES] = fitting(main.children.get(pages.SUBPAGES, []))
    file, link = io.BytesIO(written[: 2 * new.pointer_size]), new.first_link
    for page in [main, *fitting([pages.lift(old, other) for other in others])]:
        link = pages.append(file, new, page, link)
    return Carried(file.getvalue(), list(dict.fromkeys(lost)), list(dict.fromkeys(notes)))


def _subpages(structure: Structure, directory: Directory) -> list[Directory]:
    entry = directory.entries.get(pages.SUBPAGES)
    return [structure.directory(start) for start in structure.numbers(entry) if start] if entry else []
