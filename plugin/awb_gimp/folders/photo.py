"""A JPEG, PNG, TIFF, WebP, HEIC, AVIF or JPEG XL file.

GIMP sees only its pixels, as they are stored. The engine keeps all else, and puts it around the new ones.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..engine import Engine
from ..engine_types import Coding
from ..language import _
from ..layers.regions import Reader, Region, read
from ..layers.source import SAMPLE_PIXELS, SourceLayer
from ..libraries import Gimp
from ..problem import EngineLost, Problem
from . import exporters
from .picture import Picture

# For each EXIF orientation: the quarter turns clockwise that take it upright, and whether a mirror follows.
_TURNS = {2: (0, True), 3: (2, False), 4: (2, True), 5: (1, True), 6: (1, False), 7: (3, True), 8: (3, False)}
_ROTATIONS = {
    1: Gimp.RotationType.DEGREES90,
    2: Gimp.RotationType.DEGREES180,
    3: Gimp.RotationType.DEGREES270,
}
_HDR_SAMPLE = 100_000  # pixels
_PREVIEW_QUALITY, _PREVIEW_QUALITY_STEP = 95, 8


class _StoredLayer(SourceLayer):
    """The engine knows its colour space, and GIMP does not."""

    def __init__(self, layer: Gimp.Layer, is_hdr: bool = False) -> None:
        super().__init__(layer, "ignore")
        self._is_hdr = is_hdr

    def describe(self, engine: Engine) -> None:
        sample = self.thinned(self.whole, _HDR_SAMPLE, False, False)[0] if self._is_hdr else []
        engine.do.describe_file(*sample, dtype=self.dtype, channels=self.channels)


class Photo(Picture):
    def open(self, file: Path) -> None:
        self._file = file
        self._facts, stripped = self.engine.do_patiently.split_file(path=str(file))
        self._format, self._coding = self._facts["format"], self._facts["coding"]
        if self._facts["note"]:
            self.notes.append(_(self._facts["note"]))
        self.image = self._load(stripped)
        if self._facts["may_be_damaged"]:
            self._suspect_damage()
        if self._may_lack_pixels():
            self.examine(file)
        if (
            self._is_indexed and self._layer.has_alpha()
        ):  # GIMP's palettes are saved without half-clear entries
            self.image.convert_rgb()

    def examine(self, file: Path) -> None:
        if self.engine.do_patiently.examine_file(str(file)):
            self._suspect_damage()

    @property
    def is_gray(self) -> bool:
        return self._facts["is_gray"] or super().is_gray

    def measure(self, pixels: int = SAMPLE_PIXELS) -> None:
        view = self.image.duplicate() if self._is_indexed else None
        try:
            if view:
                view.convert_rgb()
            source = _StoredLayer((view or self.image).get_layers()[0], self._facts["is_hdr"])
            source.measure(self.engine, file=self._file, pixels=pixels)
            self._mapped = source.mapped
        finally:
            if view:
                view.delete()

    def correct(self, varies: bool) -> None:
        if self._is_indexed and not varies:
            self.engine.do.describe_file(dtype="uint8", channels=3)
            self._correct_palette()
            return
        if self._is_indexed:
            self.image.convert_rgb()
        self._correct_main_image(varies)
        for index in range(self._facts["previews"]):
            self._correct_preview(index, varies)

    def save(self, file: Path, mark: str) -> None:
        written, losses = exporters.encode(self.image, self._format, self._coding)
        joined = self.engine.do_patiently.join_file(written, mark)
        file.write_bytes(joined["data"])
        self.notes += exporters.notes_on(self._format, self._coding) + list(map(_, joined["notes"]))
        self.losses += losses
        if joined["lost"]:
            self._lose(*map(_, joined["lost"]))

    @property
    def _layer(self) -> Gimp.Layer:
        return self.image.get_layers()[0]

    def _lose(self, *parts: str) -> None:
        self.losses.append(_("left out of the new file: {parts}").format(parts=", ".join(parts)))

    def _load(self, stripped: bytes) -> Gimp.Image:
        return exporters.decode(self._format, stripped)

    def _load_preview(self, format: str, coding: Coding, stripped: bytes) -> Gimp.Image:
        return exporters.decode(format, stripped)

    def _correct_main_image(self, varies: bool) -> None:
        self._correct_image(self.image, varies, self._mapped)

    def _correct_image(
        self, image: Gimp.Image, varies: bool, mapped: Region | None = None, pixels: Reader | None = None
    ) -> None:
        # Only a correction that varies across the picture cares which way is up.
        orientation = self._facts["orientation"] if varies else 1
        with _upright(image, orientation):
            source = _StoredLayer(image.get_layers()[0], self._facts["is_hdr"])
            if mapped and orientation == 1:
                source.mapped = mapped
            self._paint(source, pixels)

    def _correct_preview(self, index: int, varies: bool) -> None:
        """If it fails the old one stays, which the engine notes."""
        with unless_refused():
            format, coding, stripped = self.engine.do.take_preview(index=index)
            image = self._load_preview(format, coding, stripped)
            try:
                self._correct_image(image, varies)
                for quality in range(coding.get("quality", _PREVIEW_QUALITY) - 1, 0, -_PREVIEW_QUALITY_STEP):
                    written = exporters.encode(image, format, coding, quality)[0]
                    if self.engine.do.put_preview(written, index=index):
                        return
            finally:
                image.delete()

    def _may_lack_pixels(self) -> bool:
        """At a glance. Where they are missing, GIMP stops reading a TIFF."""
        return self._format == "tiff" and not self._last_pixel()[-1]

    def _last_pixel(self) -> bytes:
        width, height = self.size
        return read(self._layer, Region(width - 1, height - 1, 1, 1), "R'G'B' u8")


@contextmanager
def unless_refused() -> Iterator[None]:
    try:
        yield
    except EngineLost:
        raise
    except Problem:
        return


@contextmanager
def _upright(image: Gimp.Image, orientation: int) -> Iterator[None]:
    turns, mirrored = _TURNS.get(orientation, (0, False))
    if turns:
        image.rotate(_ROTATIONS[turns])
    if mirrored:
        image.flip(Gimp.OrientationType.HORIZONTAL)
    yield
    if mirrored:
        image.flip(Gimp.OrientationType.HORIZONTAL)
    if turns:
        image.rotate(_ROTATIONS[4 - turns])
