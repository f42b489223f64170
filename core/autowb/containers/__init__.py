"""What rides in a picture file beside its main picture, and how to carry that over to new pixels.

Nothing here decodes pixels, and only the standard library and NumPy are used: GIMP's engine has no more.
"""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import Error
from . import boxes, heif, ifd, item_reading, jpeg, names, png, segments, tiff, trailers
from .carried import Carried

__all__ = ["Carried", "carry", "damage_reported", "kind_of", "names", "orientation", "riders"]

_CARRIERS = {"jpeg": jpeg.carry, "heif": heif.carry, "tiff": tiff.carry, "png": png.carry}
_JPEG_XL_BOXES = {b"jhgm": names.GAIN_MAP, b"jumb": names.CREDENTIALS}


def riders(data: bytes) -> list[str]:
    """The `names` of all that the file holds beyond its main picture and that picture's metadata."""
    with damage_reported():
        match kind_of(data):
            case "jpeg":
                parts = segments.split(data)
                is_signed = any(segment.is_credentials for segment in parts.segments)
                return jpeg.riders(parts) + [names.CREDENTIALS] * is_signed
            case "heif":
                items = item_reading.read(data)
                return heif.riders(items) + heif.uncarriable(items)
            case "tiff":
                return tiff.riders(data)
            case "png":
                return png.riders(data)
            case "webp":
                return trailers.describe(data[8 + int.from_bytes(data[4:8], "little") :])
            case "jxl":
                return [
                    _JPEG_XL_BOXES[span.kind] for span in boxes.spans(data) if span.kind in _JPEG_XL_BOXES
                ]
    return []


def orientation(data: bytes) -> int:
    """The EXIF orientation that takes stored pixels upright; 1 in formats that `carry` leaves alone."""
    with damage_reported():
        match kind_of(data):
            case "jpeg":
                return ifd.orientation(b"".join(segments.split(data).contents(segments.APP1, segments.EXIF)))
            case "heif":
                return item_reading.read(data).main.orientation
            case "tiff":
                return ifd.orientation(data)
            case "png":
                return ifd.orientation(png.exif(data))
    return 1


def carry(original: bytes, written: bytes) -> Carried:
    """The pixels of `written` among the metadata and riders of `original`, with every offset right.

    Those pixels must be in the original's colour space, and turned as its own are stored. That holds for
    JPEG, HEIC, AVIF, TIFF and PNG. Any other file comes back as written, and its riders are named as lost.
    """
    kind = kind_of(original)
    if kind not in _CARRIERS or kind != kind_of(written):
        return Carried(written, riders(original))
    with damage_reported():
        return _CARRIERS[kind](original, written)


def kind_of(data: bytes) -> str:
    if data[4:8] == b"ftyp":
        return "heif"
    if data[:4] + data[8:12] == b"RIFFWEBP":
        return "webp"
    starts: dict[str, bytes | tuple[bytes, ...]] = {
        "jpeg": segments.START,
        "png": png.SIGNATURE,
        "tiff": (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"),
        "jxl": (b"\0\0\0\x0cJXL ", b"\xff\x0a"),
    }
    return next((kind for kind, start in starts.items() if data.startswith(start)), "")


@contextmanager
def damage_reported() -> Iterator[None]:
    try:
        yield
    except Error:
        raise
    except (*ifd.DAMAGE, EOFError, zlib.error) as error:
        raise Error(f"the file is damaged or cut short ({error}); get a new copy") from error
