"""JPEG, saved again as it was coded, and with all its attachments."""

from functools import partial
from typing import BinaryIO

import numpy as np

from ..containers import jpeg as container
from ..containers import jpeg_scans, jpeg_segments, jpeg_xmp, names
from ..containers.jpeg_joining import assemble
from . import jpeg_coding, jpeg_metadata, previews, profiles
from .losses import MAY_BE_DAMAGED, left_out
from .native import JpegSource
from .picture import Picture

# How much coarser a preview may be coded to fit its old place.
_COARSER = (1, 1.1, 1.25, 1.5, 2, 3)


def read(file: BinaryIO, max_megapixels: float) -> Picture:
    jpeg = container.read(file.read(), max_megapixels)
    pixels = jpeg_coding.decode(jpeg)
    filler = np.iinfo(pixels.dtype).max / 2  # the gray that the decoder puts where pixels are missing
    if np.abs(pixels[-1, -1] - filler).max() <= filler / 100:
        jpeg = jpeg_scans.check(jpeg, thorough=True)
    picture = Picture(pixels, "jpeg", native={"jpeg": JpegSource(jpeg, jpeg_coding.coding_of(jpeg))})
    if jpeg.has_broken_segment:
        picture.native_contents.append(names.DAMAGED_METADATA)
    if jpeg.may_be_damaged:
        picture.rewrite_notes.append(MAY_BE_DAMAGED)
    picture.native_contents += container.attachments(jpeg)
    if any(segment.is_credentials for segment in jpeg.segments):
        picture.rewrite_notes += left_out([names.CREDENTIALS])
    jpeg_metadata.read_into(picture, jpeg)
    profiles.assign(picture, container.declared_space(jpeg))
    jpeg.scans = b""  # Not needed again, and as large as the file
    return picture


def write(file: BinaryIO, picture: Picture, quality: int | None) -> list[str]:
    source = picture.native.get("jpeg")
    old, coding = (source.parts, source.coding) if source else (None, None)
    if coding is None or quality is not None:
        coding = (coding or jpeg_coding.Coding(())).at_quality(quality or jpeg_coding.DEFAULT_QUALITY)
    new = jpeg_coding.encode(picture.pixels, coding)
    metadata, notes = jpeg_metadata.collect(picture, old)
    metadata = jpeg_xmp.marked(metadata, picture.mark)
    if old and old.size != new.size:
        notes += left_out(container.attachments(old), "the resized picture")
        old = None
    edit = previews.as_stored(picture.retouch, picture.orientation) if picture.retouch else None
    joined = assemble(
        metadata, new, old, partial(_retouched, edit, previews.limit(picture)) if edit else None
    )
    file.write(joined.data)
    return notes + left_out(joined.lost) + joined.notes


def _retouched(edit: previews.Edit, max_megapixels: float, data: bytes) -> bytes | None:
    try:
        old = container.read(data, max_megapixels)
        pixels, coding = jpeg_coding.decode(old), jpeg_coding.coding_of(old)
    except Exception:
        return None  # It is kept as it is.
    if pixels.shape[2] != 3:
        return data
    pixels = edit(pixels)
    for factor in _COARSER:
        new = jpeg_coding.encode(pixels, coding.coarser(factor))
        if len(result := jpeg_segments.join(old.metadata + new.coding, new.scans)) <= len(data):
            return result
    return None
