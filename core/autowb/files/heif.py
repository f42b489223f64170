"""What HEIC and AVIF share: all but the coding of the pixels."""

import copy
from collections.abc import Callable
from dataclasses import replace
from typing import BinaryIO

from ..containers import heif, heif_metadata, heif_reading, heif_writing, ifd, turning, xmp
from ..containers.heif_items import Heif
from ..errors import Error
from . import exif, hdr, profiles, refusals, sizing, turned_metadata
from .losses import left_out
from .picture import Picture, Pixels

_IDENTITY_MATRIX = 0  # RGB that is coded as it is, which only lossless files do
_LOWEST_QUALITY = 25
LOSSLESS = -1


def open_items(data: bytes, max_megapixels: float) -> Heif:
    try:
        items = heif_reading.read(data)
    except EOFError:
        raise Error(refusals.CUT_SHORT) from None
    refusals.check_size(*items.main.size, max_megapixels)
    return items


def describe(picture: Picture, items: Heif) -> None:
    """Give upright pixels the rest of what their file says."""
    picture.icc, picture.exif = heif_metadata.profile(items), heif_metadata.exif(items)
    picture.xmp = heif_metadata.xmp(items)
    if codes := heif_metadata.code_points(items):
        profiles.adopt_code_points(picture, codes.primaries, codes.transfer)
    picture.native_contents += heif.attachments(items)
    picture.rewrite_notes += left_out(heif.uncarriable(items))
    # The items alone say how to turn the pixels. EXIF that calls them upright speaks of the turned ones.
    turn = 1 if picture.exif and ifd.orientation(picture.exif) == 1 else items.main.orientation
    stored_xmp = picture.xmp
    turned_metadata.follow(picture, turn)
    picture.native |= {"original": items, "turn": turn, "stored xmp": {picture.xmp: stored_xmp}}


def write(
    file: BinaryIO, picture: Picture, encode: Callable[[Pixels, int], bytes], quality: int | None, usual: int
) -> list[str]:
    """`encode` makes a plain file of pixels at a quality; `usual` is the one for a picture from elsewhere."""
    old: Heif | None = copy.deepcopy(picture.native.get("original"))
    picture, notes = hdr.to_signal(replace(picture)), []
    stored = turning.turned(picture.pixels, turning.inverse(old.main.orientation if old else 1))
    if old and stored.shape[1::-1] != old.main.size:
        notes += left_out(heif.attachments(old), "the resized picture")
        picture.xmp = picture.xmp and xmp.without_trailer(picture.xmp)
        old, stored = None, picture.pixels
    quality = quality or (_own_quality(old, stored, encode) if old else usual)
    new = heif_reading.read(encode(stored, quality))
    if old is None:
        _set_metadata(new, picture, picture.code_points or (None if picture.icc else (1, 13)))
        file.write(heif_writing.pack(new))
        return notes

    upright_xmp, turn = picture.xmp, picture.native["turn"]
    picture.pixels = stored
    turned_metadata.follow(picture, turning.inverse(turn), turn)
    picture.xmp = picture.native["stored xmp"].get(upright_xmp, picture.xmp)
    _set_metadata(old, picture, picture.code_points)
    joined = heif.graft(old, new)
    file.write(joined.data)
    return left_out(joined.lost) + joined.notes


def _set_metadata(items: Heif, picture: Picture, code_points: tuple[int, int] | None) -> None:
    heif_metadata.set_exif(items, exif.with_resolution(picture))
    heif_metadata.set_xmp(items, picture.xmp)
    heif_metadata.set_colour(items, picture.icc, code_points)


def _own_quality(old: Heif, pixels: Pixels, encode: Callable[[Pixels, int], bytes]) -> int:
    if (codes := heif_metadata.code_points(old)) and codes.matrix == _IDENTITY_MATRIX:
        return LOSSLESS

    def measure(sample: Pixels, quality: int) -> int:
        return _coded_bytes(heif_reading.read(encode(sample, quality)))

    return sizing.matching_quality(pixels, _coded_bytes(old), measure, _LOWEST_QUALITY)


def _coded_bytes(items: Heif) -> int:
    return sum(len(items.items[number].data) for number in items.with_tiles(items.primary))
