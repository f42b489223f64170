"""What HEIC and AVIF share: all but the coding of the pixels."""

import copy
from collections.abc import Callable
from dataclasses import replace
from typing import BinaryIO

from ..containers import heif, heif_metadata, heif_reading, heif_writing, ifd, marking, turning, xmp
from ..containers.heif_items import Heif
from ..containers.split_file import Coding
from . import exif, orientation_tags, profiles, rate_control
from .losses import MAY_BE_DAMAGED, left_out
from .native import HeifSource
from .picture import Picture
from .samples import Pixels

_LOWEST_QUALITY = 25
LOSSLESS = -1


def describe(picture: Picture, items: Heif) -> None:
    """Give upright pixels the rest of what their file says."""
    picture.icc, picture.exif = heif_metadata.profile(items), heif_metadata.exif(items)
    picture.xmp = heif_metadata.xmp(items)
    profiles.assign(picture, heif.declared_space(items))
    if heif.may_be_damaged(items):
        picture.rewrite_notes.append(MAY_BE_DAMAGED)
    picture.native_contents += heif.attachments(items)
    picture.rewrite_notes += left_out(heif.invalidated(items))
    # The items alone say how to turn the pixels. EXIF that calls them upright speaks of the turned ones.
    turn = 1 if picture.exif and ifd.orientation(picture.exif) == 1 else items.main.orientation
    stored_xmp = picture.xmp
    orientation_tags.update(picture, turn)
    picture.native["heif"] = HeifSource(items, turn, {picture.xmp: stored_xmp})


def write(
    file: BinaryIO, picture: Picture, encode: Callable[[Pixels, int], bytes], quality: int | None, usual: int
) -> list[str]:
    """`encode` makes a plain file of pixels at a quality; `usual` is the one for a picture from elsewhere."""
    source = picture.native.get("heif")
    old = copy.deepcopy(source.items) if source else None
    picture, notes = replace(picture), []
    stored = turning.turned(picture.pixels, turning.inverse(old.main.orientation if old else 1))
    if old and stored.shape[1::-1] != old.main.size:
        notes += left_out(heif.attachments(old), "the resized picture")
        picture.xmp = picture.xmp and xmp.without_trailer(picture.xmp)
        old, stored = None, picture.pixels
    quality = quality or (_own_quality(heif.coding_of(old), stored, encode) if old else usual)
    new = heif_reading.read(encode(stored, quality))
    if not (source and old):
        _set_metadata(new, picture, picture.code_points or (None if picture.icc else (1, 13)))
        file.write(heif_writing.pack(new))
        return notes

    upright_xmp = picture.xmp
    picture.pixels = stored
    orientation_tags.update(picture, turning.inverse(source.turn), source.turn)
    picture.xmp = source.stored_xmp.get(upright_xmp, picture.xmp)
    _set_metadata(old, picture, picture.code_points)
    joined = heif.with_new_picture(old, new)
    file.write(joined.data)
    return left_out(joined.lost) + joined.notes


def _set_metadata(items: Heif, picture: Picture, code_points: tuple[int, int] | None) -> None:
    heif_metadata.set_exif(items, exif.with_resolution(picture))
    heif_metadata.set_xmp(items, marking.added(picture.xmp, picture.mark))
    heif_metadata.set_colour(items, picture.icc, code_points)


def _own_quality(old: Coding, pixels: Pixels, encode: Callable[[Pixels, int], bytes]) -> int:
    def measure(sample: Pixels, quality: int) -> int:
        return heif.coding_of(heif_reading.read(encode(sample, quality)))["size"]

    return (
        LOSSLESS
        if old["is_lossless"]
        else rate_control.matching_quality(pixels, old["size"], measure, _LOWEST_QUALITY)
    )
