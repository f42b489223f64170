"""The small JPEG copies of a picture, while GIMP's batch corrects them."""

from collections.abc import Iterable
from contextlib import suppress

from . import jpeg_scans, jpeg_segments, thumbnail, trailers
from .ifd import DAMAGE
from .refusals import check_size, preview_limit

Previews = dict[bytes, bytes | None]  # each with its corrected form, once there is one


def correctable(pictures: Iterable[bytes | None], size: tuple[int, ...], max_megapixels: float) -> Previews:
    """Those that are sound, no map, and not too large for a picture of this size."""
    found: Previews = {}
    for picture in filter(None, pictures):
        with suppress(EOFError, *DAMAGE):
            parts = jpeg_segments.split(picture)
            check_size(*parts.size, preview_limit(size, max_megapixels))
            if not (trailers.contents(picture) or jpeg_scans.check(parts, thorough=False).may_be_damaged):
                found[picture] = None
    return found


def in_exif(exif: bytes | None, size: tuple[int, ...], max_megapixels: float) -> Previews:
    return correctable([thumbnail.read(exif or b"")], size, max_megapixels)


def with_thumbnail(body: bytes, exif: bytes | None, previews: Previews) -> bytes:
    """If `body` holds that EXIF block, it gets the corrected thumbnail, or none."""
    if not exif:
        return body
    return body.replace(exif, thumbnail.replaced(exif, previews.get(thumbnail.read(exif) or b""), len(exif)))
