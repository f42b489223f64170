"""The file formats: what each can hold, and which one a file is in."""

import importlib
import mmap
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import BinaryIO

from ..containers.ifd import DAMAGE, Structure
from ..containers.refusals import CAMERA_RAW
from ..containers.sniffing import HEAD, format_of
from ..containers.tiff import is_camera_raw
from ..disk.refusals import unreadable
from ..errors import Error


@dataclass(frozen=True)
class Format:
    """A file format, with the most bits in a sample and pixels on a side that it holds.

    >>> FORMATS["jpeg"].label, FORMATS["jpeg"].suffixes[0], FORMATS["jpeg"].holds_alpha
    ('JPEG', '.jpg', False)
    """

    id: str
    label: str
    suffixes: tuple[str, ...]
    max_bits: int
    max_side: int
    holds_alpha: bool = True

    def codec(self) -> ModuleType:
        """The module with this format's `read` and `write`; loaded late, as its library may be absent."""
        try:
            return importlib.import_module(f".{self.id}", __package__)
        except ImportError as missing:
            package = "pillow-heif" if missing.name == "pillow_heif" else missing.name
            message = "{format} needs one more package; run: pip install {package}"
            raise Error(message, format=self.label, package=package) from missing


FORMATS = {
    known.id: known
    for known in (
        Format("jpeg", "JPEG", (".jpg", ".jpeg", ".jpe", ".jfif"), 8, 65500, holds_alpha=False),
        Format("png", "PNG", (".png",), 16, 1_000_000),
        Format("tiff", "TIFF", (".tif", ".tiff"), 64, 2**32 - 1),
        Format("webp", "WebP", (".webp",), 8, 16383),
        Format("heic", "HEIC", (".heic", ".heif", ".hif"), 16, 16384),
        Format("avif", "AVIF", (".avif",), 16, 16384),
        Format("jxl", "JPEG XL", (".jxl",), 32, 2**30),
    )
}


def format_for_suffix(path: str | os.PathLike[str]) -> Format | None:
    """The format that a file's name stands for, or None. The file need not exist.

    >>> format_for_suffix("scans/001.TIF").id
    'tiff'
    """
    return next((known for known in FORMATS.values() if Path(path).suffix.lower() in known.suffixes), None)


def identify(path: str | os.PathLike[str]) -> Format:
    """The format of a file's content, whatever its name. No pixels are read.

    Raises: `Error`, for a file that cannot be opened, a camera raw file, a video, or any other content.

    >>> import tempfile, PIL.Image
    >>> PIL.Image.new("RGB", (6, 4)).save(path := os.path.join(tempfile.mkdtemp(), "a.jpg"), "PNG")
    >>> identify(path).id
    'png'
    """
    path = Path(path)
    try:
        if path.exists() and not path.is_file():
            raise Error("it is not an ordinary file; name a picture")
        with path.open("rb") as file:
            found = format_of(file.read(HEAD))
            if found == "tiff" and _holds_raw_data(file):
                raise Error(CAMERA_RAW)
    except FileNotFoundError:
        raise Error("there is no such file; check the name") from None
    except OSError as error:
        raise unreadable(error) from error
    return FORMATS[found]


def _holds_raw_data(file: BinaryIO) -> bool:
    with suppress(*DAMAGE), mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return is_camera_raw(Structure(data))
    return False
