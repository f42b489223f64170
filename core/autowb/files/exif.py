"""Make an EXIF block."""

import math
from fractions import Fraction

from ..containers import ifd, tiff_pages
from ..containers.tiff_pages import Page
from .picture import Picture

_LARGEST = 2**32 - 1  # of a fraction's terms


def set_resolution(page: Page, dpi: tuple[float, float]) -> None:
    for code, dots in zip(ifd.RESOLUTION, dpi, strict=False):
        ratio = Fraction(min(dots, _LARGEST)).limit_denominator(
            _LARGEST // max(math.ceil(min(dots, _LARGEST)), 1)
        )
        page.set_numbers(code, [ratio.numerator, ratio.denominator], ifd.RATIONAL)
    page.set_numbers(ifd.RESOLUTION_UNIT, [ifd.INCH], ifd.SHORT)


def with_resolution(picture: Picture) -> bytes | None:
    """The EXIF block for a format that has no other place for the resolution."""
    if picture.exif or not picture.dpi:
        return picture.exif
    set_resolution(page := Page("<"), picture.dpi)
    return tiff_pages.as_file(page)
