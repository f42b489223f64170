"""What a TIFF file holds, and carrying that over to a new main page."""

import io
import re
from collections.abc import Callable, Container, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import IO

from ..errors import Error
from . import ifd, maker_note, marking, names, photoshop, spaces, tiff_pages, tiff_strips, trailers, xmp
from .ifd import DAMAGE, SHORT, Directory, Structure
from .previews import Previews
from .refusals import CAMERA_RAW, CUT_SHORT, NOT_RGB, check_same_size, check_size, preview_limit
from .split_file import Coding, JoinedFile, SplitFile
from .tiff_pages import COLOUR_MODEL, HEIGHT, SAMPLES, SUBFILE_TYPE, SUBPAGES, TILE_SIZE, WIDTH, Page

XMP, IPTC, PHOTOSHOP, ICC, NO_DATA = 700, 33723, 34377, 34675, 42113
_DESCRIPTION, _EXTRA_SAMPLES, _SAMPLE_FORMAT, _DEPTH = 270, 338, 339, 32997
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
INVALIDATED = {37724: names.LAYERS, 52545: names.CREDENTIALS}
_RGB, _INKS, _LAB = 2, 5, {8, 9, 10}
_PREVIEW_OR_MASK = 1 | 4  # bits of a subfile type
_SPARE, _OPACITY = 0, 2  # kinds of extra sample
_FLOAT = 3
_ANY_TILE = 5.0  # megapixels. Even a tiny picture is padded to a whole tile.
_MAX_OVERLAP = 16  # Pages may share their data, but a few bytes must not claim all memory.


@dataclass
class Tiff:
    """`main` has the picture's tags but not its pixels. Other pages follow it, or hang below it."""

    main: Page
    place: int = 0  # of the main page's directory
    note_place: int | None = None  # of the maker note
    following: list[Page] = field(default_factory=list)
    below: list[Page] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)
    may_be_damaged: bool = False
    extracted_bytes: int = 0

    @property
    def no_data(self) -> float | None:
        """The value that marks pixels without data, if there is one and samples are used as stored."""
        is_plain = set(self.main.numbers(tiff_pages.BITS)) <= {8, 16} or _FLOAT in self.main.numbers(
            _SAMPLE_FORMAT
        )
        with suppress(ValueError):
            value = float((self.main.block(NO_DATA) or b"").strip(b"\0"))
            if not value or (is_plain and _RGB in self.main.numbers(COLOUR_MODEL)):
                return value
        return None

    @property
    def others(self) -> list[Page]:
        return self.following + self.below


def read(structure: Structure, max_megapixels: float, thorough: bool = False) -> Tiff:
    if not (chain := list(structure.chain())):  # many writers put the directory last
        raise Error(CUT_SHORT)
    if is_camera_raw(structure):
        raise Error(CAMERA_RAW)
    pictures = chain + _subpages(structure, chain[0])
    main = next(
        (each for each in pictures if not structure.number(each, SUBFILE_TYPE, 0) & _PREVIEW_OR_MASK),
        chain[0],
    )
    # A preview in front of the main page holds the file's metadata.
    front = {code: entry for code, entry in chain[0].entries.items() if code not in STORAGE}
    page = tiff_pages.extract(
        structure, main._replace(entries=front | main.entries), tiff_pages.METADATA, with_data=False
    )
    check_page(page, max_megapixels)
    tiff = Tiff(page, main.start, maker_note.place(structure))
    tiff.lost += [name for code, name in INVALIDATED.items() if code in page.tags]
    tiff.may_be_damaged = tiff_strips.check(page, structure.data, thorough)
    if NO_DATA in page.tags and tiff.no_data is None and page.has_colours:
        tiff.lost.append(names.NO_DATA)
    if not page.is_whole:
        tiff.lost.append(names.TAGS)
    if structure.has_broken_link():
        tiff.lost.append(names.DAMAGED_PAGES)
    if trailers.ends_in_one(bytes(structure.data[-trailers.END_LENGTH :])):
        tiff.lost.append(names.OTHER)
    for directory in chain:
        below = _subpages(structure, directory)
        if main in (directory, *below):
            tiff.below += _extracted(structure, [each for each in below if each != main], tiff)
        if directory != main:
            children = () if main in below else tiff_pages.CHILDREN
            tiff.following += _extracted(structure, [directory], tiff, children)
    return tiff


def check_page(page: Page, max_megapixels: float) -> None:
    if _INKS in page.numbers(COLOUR_MODEL):
        raise Error(NOT_RGB)
    # The slices of these are no pages that could stand alone.
    slices = re.findall(rb"(?s)\AImageJ=.*?\nimages=(\d{1,9})", page.block(_DESCRIPTION) or b"")
    if (count := max([1, *page.numbers(_DEPTH), *map(int, slices)])) > 1:
        raise Error("it is a stack of {count} slices; save each as a file of its own first", count=count)
    channels = max(page.numbers(SAMPLES), default=1)
    check_size(*_size(page), max_megapixels, channels)
    if tile := [side for code in TILE_SIZE for side in page.numbers(code)[:1]]:
        check_size(tile[0], tile[1], max(max_megapixels, _ANY_TILE), channels)


def declared_space(tiff: Tiff) -> spaces.DeclaredSpace:
    is_float = _FLOAT in tiff.main.numbers(_SAMPLE_FORMAT)
    return spaces.by_profile_or_tags(tiff.main.block(ICC), tiff_pages.as_file(tiff.main), is_float)


def is_camera_raw(structure: Structure) -> bool:
    """Most are TIFF files whose first page is a mere preview."""
    chain = list(structure.chain())
    return any(
        not _RAW_TAGS.isdisjoint(page.entries) or structure.number(page, COLOUR_MODEL, 0) in _RAW_MODELS
        for page in chain + (_subpages(structure, chain[0]) if chain else [])
    )


def split(data: bytes, max_megapixels: float) -> SplitFile:
    old = read(structure := Structure(data), max_megapixels)
    page = tiff_pages.extract(structure, structure.directory(old.place), children=())
    if not _LAB.isdisjoint(page.numbers(COLOUR_MODEL)):
        raise Error(NOT_RGB)
    page.tags = {code: page.tags[code] for code in page.tags.keys() & STORAGE - {SUBFILE_TYPE}}
    extras = page.numbers(_EXTRA_SAMPLES)
    if has_spare_channel := extras[:1] == (_SPARE,):  # as opacity, GIMP hands it through unchanged
        page.set_numbers(_EXTRA_SAMPLES, [_OPACITY, *extras[1:]], SHORT)
    packet = xmp.without_thumbnails(old.main.block(XMP) or b"")
    old.main.set_block(PHOTOSHOP, photoshop.without(old.main.block(PHOTOSHOP) or b"", photoshop.THUMBNAILS))
    previews: Previews = dict.fromkeys(
        tiff_pages.as_file(each)
        for each in old.others
        if is_correctable(each, preview_limit(_size(page), max_megapixels))
    )

    def join(written: bytes, mark: str | None = None) -> JoinedFile:
        old.main.set_block(XMP, marking.added(packet, mark))
        new = first_page(written)
        check_same_size(_size(old.main), _size(new))
        if has_spare_channel:
            new.set_numbers(_EXTRA_SAMPLES, [_SPARE], SHORT)
        file = io.BytesIO(written[: 2 * Structure(written).pointer_size])
        lost, notes = append_pages(file, new, old, lambda each: previews.get(tiff_pages.as_file(each)))
        lost += maker_note.relocate(Structure(whole := bytearray(file.getbuffer())), old.note_place)
        if new.numbers(SAMPLES) < old.main.numbers(SAMPLES):
            lost.append(names.CHANNELS)
        return JoinedFile(bytes(whole), list(dict.fromkeys(old.lost + lost)), list(dict.fromkeys(notes)))

    return SplitFile(
        "tiff",
        tiff_pages.as_file(page),
        join,
        declared_space(old),
        ifd.orientation(tiff_pages.as_file(old.main)),
        Coding(compression=max(page.numbers(tiff_pages.COMPRESSION), default=1), is_big=structure.is_big),
        is_gray=COLOUR_MODEL in page.tags and not page.has_colours,
        may_be_damaged=old.may_be_damaged,
        no_data=old.no_data,
        has_spare_channel=has_spare_channel,
        previews=previews,
    )


def xmp_packets(data: bytes) -> list[bytes]:
    entry = (structure := Structure(data)).first().entries.get(XMP)
    return [structure.raw(entry)] if entry else []


def first_page(data: ifd.Data, with_data: bool = True) -> Page:
    structure = Structure(data)
    return tiff_pages.extract(structure, structure.first(), tiff_pages.METADATA, with_data)


def is_correctable(page: Page, max_megapixels: float) -> bool:
    with suppress(*DAMAGE):
        check_page(page, max_megapixels)
        return page.is_preview and page.has_colours
    return False


def append_pages(
    file: IO[bytes], new: Page, old: Tiff, retouched: Callable[[Page], bytes | None]
) -> tuple[list[str], list[str]]:
    """Make the pixels of `new`, among all else of `old`, the pages of a file that has its header already.

    `retouched` may give a TIFF file with new pixels for a page. Returns the names of what is lost, and notes.
    """
    file.seek(0)
    header = Structure(file.read(16))
    lost: list[str] = []
    notes: list[str] = []

    def fitting(pages: list[Page]) -> Iterator[Page]:
        for page in pages:
            if written := retouched(page):
                page = _with_pixels(page, first_page(written))
            elif page.has_colours:
                notes.append(names.STALE_PREVIEW if page.is_preview else names.UNCORRECTED)
            if tiff_pages.fit_order(page, header.order):
                yield page
            else:
                lost.append(names.PAGES)

    main, link = _with_pixels(old.main, new), header.first_link
    main.children[SUBPAGES] = list(fitting(old.below))
    for page in main, *fitting(old.following):
        link = tiff_pages.append(file, header, page, link)
    return lost, notes


def _with_pixels(page: Page, new: Page) -> Page:
    """The page's metadata around the pixels of `new`."""
    tags = {code: tag for code, tag in new.tags.items() if code in STORAGE - {SUBFILE_TYPE}}
    tags |= {
        code: tag
        for code, tag in page.tags.items()
        if code == SUBFILE_TYPE or not (code in STORAGE or code in INVALIDATED)
    }
    return replace(new, tags=tags, children=dict(page.children))


def _extracted(
    structure: Structure,
    directories: list[Directory],
    tiff: Tiff,
    children: Container[int] = tiff_pages.CHILDREN,
) -> Iterator[Page]:
    for directory in directories:
        try:
            page = tiff_pages.extract(structure, directory, children)
        except (EOFError, *DAMAGE):
            tiff.lost.append(names.DAMAGED_PAGES)
        else:
            tiff.extracted_bytes += len(page.data) + sum(len(raw) for _, raw in page.tags.values())
            if tiff.extracted_bytes > _MAX_OVERLAP * len(structure.data):
                raise ValueError("its pages lie on top of each other")
            if not page.is_whole:
                tiff.lost.append(names.TAGS)
            yield page


def _size(page: Page) -> tuple[int, int]:
    return page.numbers(WIDTH)[0], page.numbers(HEIGHT)[0]


def _subpages(structure: Structure, directory: Directory) -> list[Directory]:
    entry = directory.entries.get(SUBPAGES)
    return [structure.directory(start) for start in structure.numbers(entry) if start] if entry else []
