"""The pages of a TIFF file beside its main one: a scanner's infrared mask, previews, further pictures."""

import mmap
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import BinaryIO

from ..containers import names, tiff_pages
from ..containers import tiff as container
from ..containers.ifd import DAMAGE, Structure
from ..containers.tiff_pages import SUBPAGES, Page
from .losses import left_out


@dataclass
class Others:
    """Those that follow the main page, and those that hang below it."""

    following: list[Page] = field(default_factory=list)
    below: list[Page] = field(default_factory=list)

    @property
    def all(self) -> list[Page]:
        return self.following + self.below


def lift(file: BinaryIO, main_place: int) -> tuple[Others, list[str]]:
    """All pages but the one whose directory lies at `main_place`, and notes on those that are not whole."""
    others, lost = Others(), []
    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        structure = Structure(data)
        main = structure.directory(main_place)
        for directory in structure.chain():
            below = container.subpages(structure, directory)
            found = [(others.below, page) for page in below if page != main and main in (directory, *below)]
            for group, page in found + [(others.following, directory)] * (directory != main):
                try:
                    # A preview in front of the main page holds the file's metadata, which moves to that page.
                    group.append(tiff_pages.lift(structure, page, with_children=main not in below))
                except (EOFError, *DAMAGE):
                    lost.append(names.DAMAGED_PAGES)
        lost += container.uncarriable(structure)
    return others, left_out(lost)


def append(file: BinaryIO, others: Others, retouch: Callable[[Page], Page | None] | None) -> list[str]:
    """Add them to a file of one page."""
    file.flush()
    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        structure = Structure(data)
        header, link = Structure(data[:16]), structure.first().link
        main = tiff_pages.lift(structure, structure.first(), with_data=False)
    notes: list[str] = []

    def ready(group: list[Page]) -> list[Page]:
        kept = []
        for page in group:
            new = retouch(page) if retouch and page.is_preview and page.has_colours else None
            if tiff_pages.fit_order(new or page, header.order):
                kept.append(new or page)
                notes.extend([] if new else container.remarks(page))
            else:
                notes.extend(left_out([names.PAGES]))
        return kept

    following = ready(others.following)
    if others.below:
        # The directory is written again, with one more tag.
        main.children[SUBPAGES] = ready(others.below)
        link = tiff_pages.append(file, header, main, header.first_link)
    for page in following:
        link = tiff_pages.append(file, header, page, link)
    return notes
