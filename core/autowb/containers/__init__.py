"""What rides in a picture file beside its main picture, and how to carry that over to new pixels.

Nothing here decodes pixels, and only the standard library and NumPy are used: GIMP's engine has no more.
"""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import Error
from . import boxes, heif, heif_reading, ifd, jpeg, jpeg_segments, jxl, names, png, tiff, trailers, webp
from .split_file import JoinedFile, SplitFile

__all__ = [
    "JoinedFile",
    "SplitFile",
    "attachments",
    "carry",
    "damage_reported",
    "kind_of",
    "names",
    "orientation",
    "split",
]

_CARRIERS = {"jpeg": jpeg.carry, "heif": heif.carry, "tiff": tiff.carry, "png": png.carry}
_JPEG_XL_BOXES = {b"jhgm": names.GAIN_MAP, b"jumb": names.CREDENTIALS}


def split(data: bytes) -> SplitFile:
    """`data` must be of a kind that `kind_of` knows."""
    formats = {"jpeg": jpeg, "png": png, "tiff": tiff, "heif": heif, "webp": webp, "jxl": jxl}
    with damage_reported():
        file: SplitFile = formats[kind_of(data)].split(data)
    return file


def attachments(data: bytes) -> list[str]:
    """The `names` of all that the file holds beyond its main picture and that picture's metadata."""
    with damage_reported():
        match kind_of(data):
            case "jpeg":
                parts = jpeg_segments.split(data)
                is_signed = any(segment.is_credentials for segment in parts.segments)
                return jpeg.attachments(parts) + [names.CREDENTIALS] * is_signed
            case "heif":
                items = heif_reading.read(data)
                return heif.attachments(items) + heif.uncarriable(items)
            case "tiff":
                return tiff.attachments(data)
            case "png":
                return png.attachments(data)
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
                return ifd.orientation(
                    b"".join(jpeg_segments.split(data).contents(jpeg_segments.APP1, jpeg_segments.EXIF))
                )
            case "heif":
                return heif_reading.read(data).main.orientation
            case "tiff":
                return ifd.orientation(data)
            case "png":
                return ifd.orientation(png.exif(data))
    return 1


def carry(original: bytes, written: bytes) -> JoinedFile:
    """The pixels of `written` among the metadata and attachments of `original`, with every offset right.

    Those pixels must be in the original's colour space, and turned as its own are stored. That holds for
    JPEG, HEIC, AVIF, TIFF and PNG. Any other file comes back as written, with its attachments lost.
    """
    kind = kind_of(original)
    if kind not in _CARRIERS or kind != kind_of(written):
        return JoinedFile(written, attachments(original))
    with damage_reported():
        return _CARRIERS[kind](original, written)


def kind_of(data: bytes) -> str:
    if data[4:8] == b"ftyp":
        return "heif"
    if data[:4] + data[8:12] == b"RIFFWEBP":
        return "webp"
    starts: dict[str, bytes | tuple[bytes, ...]] = {
        "jpeg": jpeg_segments.START,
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
