"""A JPEG whose pixels reach GIMP only once they are corrected."""

from pathlib import Path

from ..engine import Engine
from ..engine_types import Coding
from ..layers.source import SAMPLE_PIXELS
from ..libraries import Gimp
from . import decoding
from .photo import Photo

_MOST_PIXELS = 1 << 26  # GIMP can swap a larger picture to disk, and this process cannot
_LARGE_FILE = 500_000  # bytes; from here on, any decoder and one pass will do for measuring


class Jpeg(Photo):
    """Until it is corrected, its image holds only the sample's pixels."""

    def __init__(self, engine: Engine, only_to_measure: bool) -> None:
        super().__init__(engine)
        self._only_to_measure = only_to_measure
        self._pixels: decoding.Decoded | None = None
        self._ends_oddly = False

    @property
    def size(self) -> tuple[int, int]:
        return self._pixels.whole[2:] if self._pixels else super().size

    def measure(self, pixels: int = SAMPLE_PIXELS) -> None:
        if self._pixels and self._pixels.thinned and pixels != SAMPLE_PIXELS:
            sample, self.image = self.image, self._pixels.thinned_to(pixels).image()
            sample.delete()
        super().measure(pixels)

    def _load(self, stripped: bytes) -> Gimp.Image:
        if self._only_to_measure and len(stripped) > _LARGE_FILE and not self._facts["is_gray"]:
            self._pixels = decoding.decoded(stripped)
        elif _suits(self._coding) and not self._facts["may_be_damaged"]:
            self._pixels, self._ends_oddly = decoding.decoded_and_checked(stripped)
        return (self._pixels.thinned or self._pixels).image() if self._pixels else super()._load(stripped)

    def _load_preview(self, format: str, coding: Coding, stripped: bytes) -> Gimp.Image:
        pixels = decoding.decoded(stripped) if _suits(coding) else None
        return pixels.image() if pixels else super()._load_preview(format, coding, stripped)

    def _may_lack_pixels(self) -> bool:
        return self._ends_oddly if self._pixels else decoding.is_filler(self._last_pixel())

    def _correct_main_image(self, varies: bool) -> None:
        pixels, self._pixels = self._pixels, None
        if pixels is None or pixels.thinned is None:
            super()._correct_main_image(varies)
            return
        must_turn = varies and self._facts["orientation"] != 1
        sample, self.image = self.image, pixels.image() if must_turn else pixels.blank_image()
        sample.delete()
        self._correct_image(self.image, varies, pixels=None if must_turn else pixels.read)


def decode_ahead(engine: Engine, file: Path) -> None:
    """If it is a JPEG that will be decoded here."""
    found = engine.do_patiently.peek_at_jpeg(str(file))
    if found and _suits(found[0]):
        decoding.begin(found[1])


def _suits(coding: Coding) -> bool:
    return coding.get("is_plain", False) and coding["pixels"] <= _MOST_PIXELS
