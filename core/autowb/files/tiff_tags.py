"""A TIFF file's metadata, which lies among the tags that describe its pixels."""

import mmap
import os
from contextlib import suppress
from typing import Any, BinaryIO

import numpy as np
from PIL import TiffTags
from PIL.ExifTags import IFD, Base

from ..containers import maker_note, photoshop
from ..containers.ifd import DAMAGE, Structure
from ..containers.tiff import STORAGE, UNCARRIABLE
from . import exif
from .directories import (
    Directory,
    Tag,
    classic_header,
    lacks_tags,
    pack_directory,
    read_directory,
    read_header,
    set_number,
)
from .losses import Loss, left_out
from .picture import Picture

_XMP, _IPTC, _PHOTOSHOP, _ICC = 700, 33723, 34377, 34675
_RESOLUTION = (Base.XResolution, Base.YResolution, Base.ResolutionUnit)
_NOT_EXIF = {*STORAGE, _XMP, _IPTC, _PHOTOSHOP, _ICC, *UNCARRIABLE}
# tifffile writes these pointers only when they are given by name.
_POINTER_NAMES: dict[int, str] = {IFD.Exif: "ExifTag", IFD.GPSInfo: "GPSTag"}
_SOME_TAGS = Loss("some of its tags cannot be moved to the new file and are left out")


def read_into(picture: Picture, file: BinaryIO, page: Any) -> None:
    # A preview in front of the main page holds the file's metadata.
    stored = {tag.code: tag for owner in (page.parent.pages.first, page) for tag in owner.tags}
    picture.icc, picture.xmp = _raw_value(file, stored.get(_ICC)), _raw_value(file, stored.get(_XMP))
    picture.photoshop = _raw_value(file, stored.get(_PHOTOSHOP))
    picture.iptc = _raw_value(file, stored.get(_IPTC)) or photoshop.iptc(picture.photoshop or b"")
    picture.rewrite_notes += left_out(name for code, name in UNCARRIABLE.items() if code in stored)
    try:
        tags = read_directory(file) | read_directory(file, page.offset)
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            structure = Structure(data)
            note_place = maker_note.place(structure)
            if lacks_tags(tags, structure, structure.directory(page.offset)):
                picture.rewrite_notes.append(_SOME_TAGS)
        picture.dpi = exif.resolution(tags)
        # At 16 bits this table is too long for an EXIF block.
        picture.native["tiff"]["transfer"] = tags.pop(Base.TransferFunction, None)
        tags = {code: tag for code, tag in tags.items() if code not in _NOT_EXIF}
        if tags.keys() - _RESOLUTION:
            header = classic_header(page.parent.byteorder == ">")
            block = bytearray(header + pack_directory(tags, header, len(header)))
            picture.rewrite_notes += left_out(maker_note.follow(Structure(block), note_place))
            picture.exif = bytes(block)
    except Exception:
        picture.rewrite_notes.append(Loss("its EXIF data and resolution cannot be read and are left out"))


def collect(picture: Picture) -> tuple[Directory, list[str]]:
    """The tags to write beside the pixels, and notes on what is lost."""
    found = exif.parse(picture.exif)
    tags = {code: tag for code, tag in found.items() if code not in {*_NOT_EXIF, *_RESOLUTION}}
    if (
        transfer := tags.pop(Base.TransferFunction, None) or picture.native.get("tiff", {}).get("transfer")
    ) is not None:
        tags |= _transfer_for(picture, transfer)
    resources = picture.photoshop or b""
    blocks = {
        _XMP: (TiffTags.BYTE, picture.xmp),
        _IPTC: (TiffTags.UNDEFINED, picture.iptc),
        _PHOTOSHOP: (
            TiffTags.BYTE,
            photoshop.with_iptc(resources, picture.iptc) if photoshop.iptc(resources) else resources,
        ),
        _ICC: (TiffTags.UNDEFINED, picture.icc),
    }
    tags |= {code: Tag(kind, block) for code, (kind, block) in blocks.items() if block}
    if not picture.exif:
        return tags, []
    with suppress(*DAMAGE):
        structure = Structure(picture.exif)
        if found:
            return tags, [_SOME_TAGS] * lacks_tags(found, structure, structure.first())
    return tags, [Loss("its EXIF data is damaged and is left out")]


def _transfer_for(picture: Picture, transfer: Tag) -> Directory:
    """The tables have one entry for each value of a sample, whose depth may have changed."""
    if picture.pixels.dtype.kind == "f" or np.size(transfer.value) < 2:
        return {}
    rows = np.reshape(transfer.value, (1 if len(transfer.value) % 3 else 3, -1))
    steps = np.linspace(0, rows.shape[1] - 1, 256**picture.pixels.itemsize)
    tables = np.rint([np.interp(steps, np.arange(len(row)), row) for row in rows]).astype(int)
    return {Base.TransferFunction: Tag(TiffTags.SHORT, tuple(tables.ravel().tolist()))}


def as_extratags(tags: Directory) -> list[Any]:
    """The tags in tifffile's form, with a blank for each pointer to another directory."""
    extratags: list[Any] = []
    for code, (kind, value) in tags.items():
        values = value if isinstance(value, tuple) else (value,)
        if isinstance(value, dict):
            if value:
                extratags.append((_POINTER_NAMES[code], TiffTags.LONG, 1, 0, True))
        elif isinstance(values[0], bytes):
            extratags.append((code, kind, None, values[0], True))
        elif kind in (TiffTags.RATIONAL, TiffTags.SIGNED_RATIONAL):
            parts = [part for ratio in values for part in (ratio.numerator, ratio.denominator)]
            extratags.append((code, kind, len(values), parts, True))
        else:
            extratags.append((code, kind, len(values), value, True))
    return extratags


def append_subdirectories(file: BinaryIO, tags: Directory) -> None:
    """Add the EXIF and GPS directories, which tifffile cannot write, and fill in their pointers."""
    header = read_header(file)
    for code in _POINTER_NAMES:
        if code in tags and tags[code].value:
            file.write(b"\0" * (file.seek(0, os.SEEK_END) % 2))
            offset = file.tell()
            file.write(pack_directory(tags[code].value, header, offset, code))
            set_number(file, code, offset)


def mend_maker_note(file: BinaryIO, source: bytes) -> list[str]:
    """`source` is the sound EXIF block that the note came from."""
    file.flush()
    with mmap.mmap(file.fileno(), 0) as data:
        return left_out(maker_note.follow(Structure(data), maker_note.place(Structure(source))))


def _raw_value(file: BinaryIO, tag: Any) -> bytes | None:
    if tag is None:
        return None
    file.seek(tag.valueoffset)
    return file.read(tag.valuebytecount)
