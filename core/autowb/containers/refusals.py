"""Reasons to refuse a file that several formats share."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import Error
from .ifd import DAMAGE

CUT_SHORT = "the file is cut short; copy or download it again"
DAMAGED = "some of its pixels are damaged or cut short; get a new copy, or open it and export what is left"
NOT_RGB = "it is a CMYK or Lab picture, which would be saved as RGB; convert it to RGB first"
CAMERA_RAW = "it is a camera raw file; develop it first, with darktable or RawTherapee for example"
ANIMATION = "it is an animation; save its frames as separate pictures first"

DEFAULT_MAX_MEGAPIXELS = 500.0
_ANY_PREVIEW = 4.0  # megapixels, which even a smaller picture may have
# A disk loses 512 bytes at the least, and those may fall into two pieces of a file.
BLANK_RUN = 256


class TooLarge(Error):
    """A header promises more pixels than were allowed."""


def check_size(width: int, height: int, max_megapixels: float, channels: int = 4) -> None:
    """A picture with more than four channels counts as several."""
    if width < 1 or height < 1:
        raise Error("its header says that it has no pixels; export it again")
    if (megapixels := width * height * max(channels / 4, 1) / 1e6) > max_megapixels:
        raise TooLarge(
            "{size} is {megapixels} megapixels, past the limit of {limit}; open it in GIMP instead",
            size=f"{width}x{height}",
            megapixels=f"{megapixels:.4g}",
            limit=f"{max_megapixels:g}",
        )


def preview_limit(size: tuple[int, ...], max_megapixels: float) -> float:
    """In megapixels, for the small copies of a picture of this size."""
    return min(max(size[0] * size[1] / 1e6, _ANY_PREVIEW), max_megapixels)


def has_blank_sector(coded: bytes) -> bool:
    """A lost sector reads as all zeros or all ones, which well compressed data next to never is."""
    return bytes(BLANK_RUN) in coded or b"\xff" * BLANK_RUN in coded


def check_same_size(original: tuple[int, ...], written: tuple[int, ...]) -> None:
    if original != written:
        raise Error("the new picture is turned or sized unlike the old one; save it as it was stored")


@contextmanager
def damage_reported() -> Iterator[None]:
    try:
        yield
    except Error:
        raise
    except (*DAMAGE, EOFError, TypeError, ZeroDivisionError, zlib.error) as error:
        raise Error("the file is damaged or cut short ({error}); get a new copy", error=str(error)) from error
