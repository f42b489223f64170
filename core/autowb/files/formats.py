"""The file formats: what each can hold, and how to tell them by their first bytes."""

import importlib
import mmap
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import BinaryIO

from ..containers.ifd import DAMAGE, Structure
from ..containers.tiff import is_camera_raw
from ..errors import Error
from .refusals import ANIMATION, CAMERA_RAW


@dataclass(frozen=True)
class Format:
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
            raise Error(f"{self.label} needs one more package; run: pip install {package}") from missing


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

_TIFF_STARTS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_RAW_STARTS = (
    b"FUJIFILMCCD-RAW",
    b"IIRO",
    b"IIRS",
    b"MMOR",
    b"IIU\0",
    b"FOVb",
    b"\0MRM",
    b"II\x1a\0\0\0HEAP",
)
_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"mif1")
_OTHER_FORMATS = {
    b"GIF8": "GIF",
    b"BM": "BMP",
    b"8BPS": "Photoshop",
    b"gimp xcf": "GIMP",
    b"%PDF": "PDF",
    b"v/1\x01": "OpenEXR",
}
_CURE = "save it as JPEG, PNG, TIFF, WebP, HEIC, AVIF or JPEG XL"


def format_for_suffix(path: Path) -> Format | None:
    return next((known for known in FORMATS.values() if path.suffix.lower() in known.suffixes), None)


def identify(path: Path) -> Format:
    """The format of a file's content, whatever its name. Raises `Error` for any other content."""
    try:
        if path.exists() and not path.is_file():
            raise Error("it is not an ordinary file; name a picture")
        with path.open("rb") as file:
            head = file.read(64)
            if head.startswith(_TIFF_STARTS) and _holds_raw_data(file):
                raise Error(CAMERA_RAW)
    except FileNotFoundError:
        raise Error("there is no such file; check the name") from None
    except OSError as error:
        raise Error(f"it cannot be opened ({error.strerror}); check its name and permissions") from error
    return FORMATS[_format_id(head)]


def _holds_raw_data(file: BinaryIO) -> bool:
    with suppress(*DAMAGE), mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return is_camera_raw(Structure(data))
    return False


def _format_id(head: bytes) -> str:
    if not head:
        raise Error("the file is empty; copy or download it again")
    if head.startswith(_RAW_STARTS) or head[4:12] == b"ftypcrx " or head[:4] + head[8:11] == b"II*\0CR\x02":
        raise Error(CAMERA_RAW)
    if head.startswith(b"\xff\xd8\xff"):
        return "jpeg"
    if head.startswith(b"\x89PNG\r\n\x1a\n"):
        return "png"
    if head.startswith(_TIFF_STARTS):
        return "tiff"
    if head[:4] + head[8:12] == b"RIFFWEBP":
        return "webp"
    if head.startswith((b"\xff\x0a", b"\0\0\0\x0cJXL ")):
        return "jxl"
    if head[4:8] == b"ftyp":
        brands = head[8 : int.from_bytes(head[:4], "big")]
        if b"avis" in brands:
            raise Error(ANIMATION)
        if b"avif" in brands and head[8:12] not in _HEIC_BRANDS[:-1]:
            return "avif"
        if head[8:12] in _HEIC_BRANDS:
            return "heic"
        raise Error("it is a video or an animation; save its frames as separate pictures")
    for start, label in _OTHER_FORMATS.items():
        if head.startswith(start):
            raise Error(f"{label} files are not read; {_CURE}")
    raise Error(f"it is not a picture in a known format; {_CURE}")
