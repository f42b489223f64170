"""Finds a file's EXIF at a glance, without reading or checking the rest."""

import mmap
import re

from . import boxes, heif_metadata, heif_reading, ifd
from .sniffing import kind_of

# How the block is announced in a JPEG segment, a PNG chunk and a WebP chunk, up to its TIFF header.
_BLOCK = re.compile(rb"(?:\xff\xe1..Exif\0\0|eXIf|EXIF....(?:Exif\0\0)?)(?=II\*\0|MM\0\*)", re.DOTALL)
_LONGEST_BLOCK = 1 << 20
_JPEG_HEAD = 1 << 20  # further on, a block would be that of a gain map or a preview


def exif_block(data: mmap.mmap) -> ifd.Data:
    """From its TIFF header on. Empty if there is none."""
    kind = kind_of(data[:16])
    if kind == "tiff":
        return data
    if kind == "heif":
        return heif_metadata.exif(heif_reading.read(data[:])) or b""
    if kind == "jxl":
        body = boxes.body_of(boxes.split(data[:]), b"Exif")
        return body[4 + int.from_bytes(body[:4], "big") :]
    found = _BLOCK.search(data, 0, _JPEG_HEAD if kind == "jpeg" else len(data))
    return data[found.end() : found.end() + _LONGEST_BLOCK] if found else b""
