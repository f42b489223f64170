"""Do to the small copies in a file what was done to its picture; file managers show them instead."""

import io
from collections.abc import Callable

import numpy as np
from PIL import Image

from ..containers import jpeg, jpeg_segments, photoshop, thumbnail, xmp
from ..containers.refusals import DEFAULT_MAX_MEGAPIXELS, preview_limit
from ..containers.turning import inverse, turned
from .picture import Picture
from .samples import Pixels

Edit = Callable[[Pixels], Pixels]
_EXIF_ROOM = jpeg_segments.ROOM - len(jpeg_segments.EXIF)


def as_stored(edit: Edit, orientation: int) -> Edit:
    """An edit of upright pixels, made to take and give them as they are stored."""
    return lambda pixels: turned(
        edit(np.ascontiguousarray(turned(pixels, orientation))), inverse(orientation)
    )


def limit(picture: Picture) -> float:
    """In megapixels."""
    return preview_limit(picture.pixels.shape, picture.native.get("max_megapixels", DEFAULT_MAX_MEGAPIXELS))


def retouch_metadata(picture: Picture) -> None:
    if picture.retouch:
        edit_thumbnail(picture, as_stored(picture.retouch, picture.orientation))
        drop_editors_thumbnails(picture)


def drop_editors_thumbnails(picture: Picture) -> None:
    """Adobe's programs make theirs anew when they miss them."""
    picture.photoshop = picture.photoshop and photoshop.without(picture.photoshop, photoshop.THUMBNAILS)
    picture.xmp = picture.xmp and xmp.without_thumbnails(picture.xmp)


def edit_thumbnail(picture: Picture, edit: Edit) -> None:
    """Edit the one in the EXIF block."""
    if not picture.exif or not (old := thumbnail.read(picture.exif)):
        return
    try:
        jpeg.read(old, limit(picture))
        pixels = np.array(Image.open(io.BytesIO(old), formats=["JPEG"]).convert("RGB"))
    except Exception:
        return  # No viewer could show it either.
    small = Image.fromarray(edit(pixels))
    room = max(len(old), _EXIF_ROOM - len(picture.exif))
    for quality in range(90, 0, -10):
        small.save(new := io.BytesIO(), "JPEG", quality=quality, optimize=True)
        if new.tell() <= room:
            break
    picture.exif = thumbnail.replaced(picture.exif, new.getvalue(), max(len(picture.exif), _EXIF_ROOM))
