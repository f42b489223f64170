"""Keep a picture's metadata true when its pixels are turned."""

from contextlib import suppress

from PIL.ExifTags import Base

from ..containers import ifd, photoshop, turning, xmp, xmp_regions
from ..containers.ifd import Directory, Structure
from ..containers.names import DEPTH_MAP
from . import previews
from .losses import left_out
from .picture import Picture

_PAIRS = ((Base.XResolution, Base.YResolution), (Base.FocalPlaneXResolution, Base.FocalPlaneYResolution))
_SIZES = ((Base.ImageWidth, Base.ImageLength), (Base.ExifImageWidth, Base.ExifImageHeight))
_SUBJECT_AREA, _SUBJECT_LOCATION = 0x9214, 0xA214


def update(picture: Picture, turn: int, orientation: int = 1) -> None:
    """The pixels have had `turn`, and a viewer is still to give them `orientation`."""
    height, width = picture.pixels.shape[:2]
    old_size = (height, width) if turning.swaps_sides(turn) else (width, height)
    picture.orientation = orientation
    if picture.xmp:
        picture.xmp = xmp_regions.turned(picture.xmp, turn, old_size, orientation)
    if picture.exif:
        block = bytearray(picture.exif)
        with suppress(*ifd.DAMAGE):
            _turn_exif(Structure(block), turn, old_size, orientation)
        picture.exif = bytes(block)
    if turn != 1:
        previews.edit_thumbnail(picture, lambda small: turning.turned(small, turn))
    if picture.dpi:
        picture.dpi = turning.turned_size(picture.dpi, turn)


def drop_unrotatable(picture: Picture) -> None:
    previews.drop_editors_thumbnails(picture)
    if picture.xmp and (flat := xmp.without_embedded_maps(picture.xmp)) != picture.xmp:
        picture.xmp = flat
        picture.rewrite_notes += left_out([DEPTH_MAP], "the turned picture")
    if picture.photoshop:
        if any(number in photoshop.PATHS for number in photoshop.numbers(picture.photoshop)):
            picture.rewrite_notes += left_out(["Photoshop paths"], "the turned picture")
        picture.photoshop = photoshop.without(picture.photoshop, {*photoshop.PATHS, *photoshop.LAYOUT})


def _turn_exif(structure: Structure, turn: int, old_size: tuple[int, int], orientation: int) -> None:
    """In place: maker notes break if anything in the block moves."""
    for directory in structure.chain():
        if entry := directory.entries.get(ifd.ORIENTATION):
            structure.set_numbers(entry, orientation)
    if turn != 1:
        main = structure.first()
        for directory in main, structure.child(main, ifd.EXIF_DIRECTORY):
            _turn_directory(structure, directory, turn, old_size)


def _turn_directory(structure: Structure, directory: Directory, turn: int, old_size: tuple[int, int]) -> None:
    entries = directory.entries
    for codes in _SIZES:
        for code, length in zip(codes, turning.turned_size(old_size, turn), strict=True):
            if code in entries:
                structure.set_numbers(entries[code], int(length))
    for across, down in _PAIRS if turning.swaps_sides(turn) else ():
        if across in entries and down in entries:
            first, second = structure.numbers(entries[across]), structure.numbers(entries[down])
            structure.set_numbers(entries[across], *second)
            structure.set_numbers(entries[down], *first)
    for spot in entries.keys() & {_SUBJECT_AREA, _SUBJECT_LOCATION}:
        # A centre, then nothing, a diameter, or a width and a height.
        x, y, *extent = structure.numbers(entries[spot])
        centre = turning.turned_point((x, y), turn, (old_size[0] - 1, old_size[1] - 1))
        extent = extent[::-1] if turning.swaps_sides(turn) else extent
        structure.set_numbers(entries[spot], *(max(int(place), 0) for place in centre), *extent)
