"""Reasons to refuse a file that several formats share."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import Error
from .ifd import DAMAGE

CUT_SHORT = "the file is cut short; copy or download it again"
NOT_RGB = "it is a CMYK or Lab picture, which would be saved as RGB; convert it to RGB first"
CAMERA_RAW = "it is a camera raw file; develop it first, with darktable or RawTherapee for example"
ANIMATION = "it is an animation; save its frames as separate pictures first"


class TooLarge(Error):
    """A header promises more pixels than were allowed."""


def check_size(width: int, height: int, max_megapixels: float) -> None:
    if width < 1 or height < 1:
        raise Error("its header says that it has no pixels; export it again")
    if (megapixels := width * height / 1e6) > max_megapixels:
        raise TooLarge(
            "{size} is {megapixels} megapixels, past the limit of {limit}; raise it with --max-megapixels",
            size=f"{width}x{height}",
            megapixels=f"{megapixels:.4g}",
            limit=f"{max_megapixels:g}",
        )


def check_same_size(original: tuple[int, ...], written: tuple[int, ...]) -> None:
    if original != written:
        raise Error("the new picture is turned or sized unlike the old one; save it as it was stored")


@contextmanager
def damage_reported() -> Iterator[None]:
    try:
        yield
    except Error:
        raise
    except (*DAMAGE, EOFError, zlib.error) as error:
        raise Error("the file is damaged or cut short ({error}); get a new copy", error=str(error)) from error
