"""Has GIMP decode a stripped file, and code new pixels the way the old ones were."""

from functools import partial
from typing import Any

from ..engine_types import Coding
from ..language import _
from ..libraries import Gimp
from . import calls, sizing

_PROCEDURES = {"heic": "file-heif", "avif": "file-heif-av1", "jxl": "file-jpegxl"}
_LOWEST_QUALITY = {"heic": 25, "avif": 25, "jxl": 40}
_TIFF_COMPRESSION = {1: "none", 5: "lzw", 32773: "packbits"}
_HEIF_CHROMA = {(1, 1): "yuv444", (2, 1): "yuv444", (2, 2): "yuv420"}  # GIMP has no 4:2:2
_PNG_COMPRESSION = 6  # zlib's usual; GIMP's 9 takes several times as long for a few percent


def decode(format: str, data: bytes) -> Gimp.Image:
    """The loader is called by name, which passes by the conversions that the user's preferences ask for."""
    with calls.temporary_file(format) as file:
        file.write_bytes(data)
        image = calls.load(f"{_procedure(format)}-load", file)
    if image.get_color_profile():  # a loader's guess, from which an exporter might convert
        image.set_color_profile(None)
    return image


def encode(
    image: Gimp.Image, format: str, coding: Coding, quality: int | None = None
) -> tuple[bytes, list[str]]:
    """The stripped file, and what it loses."""
    if quality is None and format in _LOWEST_QUALITY and not coding["is_lossless"]:
        trial = partial(_size_at, format, coding)
        quality = sizing.matching_quality(image, coding["size"], trial, _LOWEST_QUALITY[format])
    with calls.temporary_file(format) as file:
        settings = _settings(format, coding, quality)
        losses = calls.export(f"{_procedure(format)}-export", image, file, settings)
        return file.read_bytes(), losses


def notes_on(format: str, coding: Coding) -> list[str]:
    if format == "jpeg" and max(coding["chroma"]) > 2:
        return [_("GIMP lacks its chroma subsampling, so it is saved with a finer one")]
    return []


def _procedure(format: str) -> str:
    return _PROCEDURES.get(format, f"file-{format}")


def _size_at(format: str, coding: Coding, image: Gimp.Image, quality: int) -> int:
    return len(encode(image, format, coding, quality)[0])


def _settings(format: str, coding: Coding, quality: int | None) -> dict[str, Any]:
    # With its profile, an exporter writes the values as they are. The engine then drops that profile.
    as_they_are: dict[str, Any] = {"include-color-profile": True, "include-thumbnail": False}
    if format == "jpeg":
        across, down = (2 if each % 2 == 0 else 1 for each in coding["chroma"])
        return {
            "quality": (quality or coding["quality"]) / 100,
            "sub-sampling": f"sub-sampling-{across}x{down}",
            "progressive": coding["is_progressive"],
            "include-thumbnail": False,
        }
    if format == "png":
        kept: dict[str, Any] = {"interlaced": coding["is_progressive"], "save-transparent": True}
        return as_they_are | kept | {"compression": _PNG_COMPRESSION}
    if format == "tiff":
        compression = _TIFF_COMPRESSION.get(coding["compression"], "adobe_deflate")
        kept = {"compression": compression, "bigtiff": coding["is_big"], "save-transparent-pixels": True}
        return as_they_are | kept
    lossless = {"lossless": coding["is_lossless"]}
    if format == "webp":
        return as_they_are | lossless | {"quality": float(coding["quality"])}
    if format == "jxl":
        # libjxl's own scale from quality to the just noticeable difference
        distance = {"compression": 0.1 + (100 - quality) * 0.09} if quality else {}
        return lossless | distance | {"save-bit-depth": 8 if coding["bits"] <= 8 else 16}
    return lossless | {
        "quality": quality or 100,
        "save-bit-depth": min(coding["bits"], 12),
        "pixel-format": "rgb"
        if coding["is_lossless"]
        else _HEIF_CHROMA[coding["chroma"][0], coding["chroma"][1]],
    }
