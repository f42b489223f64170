"""What a picture file's headers say, where GIMP's loaders do not pass it on."""

import mmap
import struct
from pathlib import Path

from ..problem import Problem

LAYERED = (".xcf", ".psd", ".ora")
_FLAT = ".jpg .jpeg .png .tif .tiff .webp .heic .heif .avif .jxl .jp2 .bmp .tga .gif .ppm .pnm .exr .hdr"
_RAW = ".arw .cr2 .cr3 .dng .nef .nrw .orf .pef .raf .rw2 .srw"
_SIGNATURES = {
    b"\xff\xd8\xff": ".jpg",
    b"\x89PNG": ".png",
    b"II*\0": ".tif",
    b"MM\0*": ".tif",
    b"II+\0": ".tif",
}
_TIFF_COMPRESSION, _TIFF_COLOUR_MODEL = 259, 262
_CUT_SHORT = "the file is cut short or damaged; copy it again"
_NOT_RGB = "it is a CMYK or Lab picture, which would be saved as RGB; convert it yourself first"


def kind_of(path: Path) -> str | None:
    """The usual suffix of the file's format, by its content where that is known. None if it is no picture."""
    suffix = path.suffix.lower()
    if suffix in _RAW.split():
        raise Problem("camera raw cannot be saved again; develop it first")
    with path.open("rb") as file:
        head = file.read(12)
    if head[:4] == b"RIFF" and head[8:] == b"WEBP":
        return ".webp"
    by_suffix = suffix if suffix in (*_FLAT.split(), *LAYERED) else None
    return next((kind for start, kind in _SIGNATURES.items() if head.startswith(start)), by_suffix)


def check_loads_whole(path: Path, kind: str) -> None:
    """GIMP opens these with at most a warning, and saving them would lose something."""
    if not path.stat().st_size:
        raise Problem("the file is empty")
    with _mapped(path) as data:
        if kind == ".jpg":
            _check_jpeg(data)
        elif kind == ".png" and data.rfind(b"IEND") < 0:
            raise Problem(_CUT_SHORT)
        elif kind == ".png" and data.find(b"\0\0\0\x08acTL", 0, data.find(b"IDAT")) >= 0:
            raise Problem("it is an animation, and GIMP would keep only its first frame")
        elif kind == ".tif" and _tiff_tag(data, _TIFF_COLOUR_MODEL) in (5, 8, 9):
            raise Problem(_NOT_RGB)


def is_lossless_webp(path: Path) -> bool:
    with _mapped(path) as data:
        at = 12
        while at < len(data) and data[at : at + 4] not in (b"VP8 ", b"VP8L"):
            at += 8 + (int.from_bytes(data[at + 4 : at + 8], "little") + 1 & ~1)
        return data[at : at + 4] == b"VP8L"


def tiff_compression(path: Path) -> int:
    with _mapped(path) as data:
        return _tiff_tag(data, _TIFF_COMPRESSION) or 1


def _check_jpeg(data: mmap.mmap) -> None:
    at = 2  # step over the headers, whose thumbnails have end markers of their own
    while at + 10 <= len(data) and data[at] == 0xFF and (marker := data[at + 1]) != 0xDA:
        if marker in (0xC0, 0xC1, 0xC2) and data[at + 9] == 4:
            raise Problem(_NOT_RGB)
        at += 1 if marker == 0xFF else 2 + int.from_bytes(data[at + 2 : at + 4], "big")
    if at >= len(data) or data.find(b"\xff\xd9", at) < 0:
        raise Problem(_CUT_SHORT)


def _tiff_tag(data: mmap.mmap, wanted: int) -> int | None:
    """A short value from the first directory of a classic or big TIFF."""
    order = "<" if data[:2] == b"II" else ">"
    big = b"+" in data[2:4]
    offset, count, entry = (
        (f"{order}8xQ", f"{order}Q", f"{order}H10xH6x")
        if big
        else (f"{order}4xI", f"{order}H", f"{order}H6xH2x")
    )
    try:
        (start,) = struct.unpack_from(offset, data)
        for index in range(struct.unpack_from(count, data, start)[0]):
            tag, value = struct.unpack_from(
                entry, data, start + struct.calcsize(count) + index * struct.calcsize(entry)
            )
            if tag == wanted:
                return int(value)
    except (struct.error, OverflowError):
        raise Problem(_CUT_SHORT) from None
    return None


def _mapped(path: Path) -> mmap.mmap:
    with path.open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
