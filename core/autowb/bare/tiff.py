"""TIFF. Its first page is the picture."""

from ..containers import Carried, ifd, pages, tiff
from ..containers.ifd import SHORT, Structure
from ..errors import Error
from . import spaces
from .parts import CUT_SHORT, NOT_RGB, Bare

_COLOUR_MODEL, _EXTRA_SAMPLES, _SAMPLE_FORMAT, _ICC = 262, 338, 339, 34675
_INKS_OR_LAB = {5, 8, 9, 10}
_SPARE, _OPACITY = 0, 2  # kinds of extra sample
_FLOAT = 3


def take_apart(data: bytes) -> Bare:
    structure = Structure(data)
    if not any(structure.chain()):  # many writers put the directory last
        raise Error(CUT_SHORT)
    if tiff.is_camera_raw(structure):
        raise Error("it is a camera raw file; develop it first, with darktable or RawTherapee for example")
    page = pages.lift(structure, structure.first(), with_children=False)
    if not _INKS_OR_LAB.isdisjoint(page.numbers(_COLOUR_MODEL)):
        raise Error(NOT_RGB)
    icc = page.tags[_ICC][1] if _ICC in page.tags else None
    colour = spaces.by_profile_or_tags(icc, data, _FLOAT in page.numbers(_SAMPLE_FORMAT))
    page.tags = {code: page.tags[code] for code in page.tags.keys() & tiff.STORAGE - {pages.SUBFILE_TYPE}}
    page.children = {}
    extras = page.numbers(_EXTRA_SAMPLES)
    if has_spare_channel := extras[:1] == (_SPARE,):  # as opacity, GIMP hands it through unchanged
        page.set_numbers(_EXTRA_SAMPLES, [_OPACITY, *extras[1:]], SHORT)

    def put_back(written: bytes) -> Carried:
        return tiff.carry(data, _with_spare_channel(written) if has_spare_channel else written)

    return Bare(
        "tiff",
        pages.as_file(page),
        put_back,
        colour,
        ifd.orientation(data),
        {"compression": max(page.numbers(pages.COMPRESSION), default=1), "is_big": structure.is_big},
        is_gray=_COLOUR_MODEL in page.tags and not page.has_colours,
        has_spare_channel=has_spare_channel,
    )


def _with_spare_channel(written: bytes) -> bytes:
    structure = Structure(bytearray(written))
    structure.set_numbers(structure.first().entries[_EXTRA_SAMPLES], _SPARE)
    return bytes(structure.data)
