"""A picture file's structure and the rules about it, for the command and for GIMP's batch alike.

Nothing here decodes pixels, and only the standard library and NumPy are used: GIMP's engine has no more.
"""

import math
import mmap
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import Error
from . import heif, jpeg, jpeg_scans, jpeg_segments, jxl, marking, png, tiff, webp
from .ifd import Structure
from .refusals import DEFAULT_MAX_MEGAPIXELS, damage_reported
from .sniffing import HEAD, format_of, kind_of
from .split_file import SplitFile

__all__ = ["SplitFile", "examine", "kind_of", "read_mark", "split"]

_MODULES = {"jpeg": jpeg, "png": png, "tiff": tiff, "heic": heif, "avif": heif, "webp": webp, "jxl": jxl}


def split(data: bytes, max_megapixels: float = DEFAULT_MAX_MEGAPIXELS) -> SplitFile:
    """Raises `Error` for a file that is too large, or whose damage shows at a glance."""
    with damage_reported():
        file: SplitFile = _MODULES[format_of(data[:HEAD])].split(data, max_megapixels)
    return file


def examine(path: Path) -> bool:
    """Step through all coded pixels, which takes longer than decoding them. True if they may be damaged.

    Raises `Error` if they are. WebP, HEVC and AV1 have nothing to check by, and JPEG XL's decoder checks.
    """
    with _mapped(path) as data:
        match kind_of(data[:HEAD]):
            case "jpeg":
                return jpeg_scans.check(jpeg_segments.split(data[:]), thorough=True).may_be_damaged
            case "tiff":
                return tiff.read(Structure(data), math.inf, thorough=True).may_be_damaged
            case "png":
                png.check_pixels(png.read(data[:], math.inf))
    return False


def read_mark(path: Path) -> str | None:
    """The text of the file's mark. None if it has none, or cannot be read. No pixels are decoded."""
    texts = (text for text in map(marking.text_in, read_xmp(path)) if text is not None)
    return next(texts, None) or None


def read_xmp(path: Path) -> list[bytes]:
    """The file's XMP packets; none if it cannot be read."""
    with suppress(OSError, Error):
        if path.is_file():
            with _mapped(path) as data:
                return list(_MODULES[format_of(data[:HEAD])].xmp_packets(data))
    return []


@contextmanager
def _mapped(path: Path) -> Iterator[mmap.mmap]:
    with (
        damage_reported(),
        path.open("rb") as file,
        mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data,
    ):
        yield data
