"""A file that GIMP has open for the batch."""

from abc import ABC, abstractmethod
from pathlib import Path

from ..engine import Engine
from ..language import _
from ..layers.painting import Target, paint
from ..layers.regions import Reader, Region
from ..layers.source import SAMPLE_PIXELS, SourceLayer
from ..layers.strips import corrected_row
from ..libraries import Babl, Gimp, GLib

SLOT = "batch"  # holds the correction that `correct` applies


class Picture(ABC):
    """`losses` tell of what the saved file lacks, and `notes` of anything else that the user should know."""

    image: Gimp.Image

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.notes: list[str] = []
        self.losses: list[str] = []
        self._mapped: Region | None = None  # the part that was measured

    @property
    def is_gray(self) -> bool:
        return bool(self.image.get_base_type() == Gimp.ImageBaseType.GRAY)

    @property
    def has_colours(self) -> bool:
        return not self.is_gray

    @property
    def size(self) -> tuple[int, int]:
        """As it is stored, which need not be upright."""
        return self.image.get_width(), self.image.get_height()

    @abstractmethod
    def open(self, file: Path) -> None:
        """Call `close` even if it fails."""

    @abstractmethod
    def examine(self, file: Path) -> None:
        """Look thoroughly for damage that GIMP's loader passes over, before the file is replaced."""

    @abstractmethod
    def measure(self, pixels: int = SAMPLE_PIXELS) -> None:
        """Give the engine a sample of the picture as it looks. More `pixels` serve to show it."""

    @abstractmethod
    def correct(self, varies: bool) -> None: ...

    @abstractmethod
    def save(self, file: Path, mark: str) -> None:
        """In the format that it came in, and with the `mark` if that has room for one."""

    def close(self) -> None:
        if hasattr(self, "image"):
            self.image.delete()

    def _suspect_damage(self) -> None:
        loss = _("its pixels may be damaged, so compare the result with another copy")
        if loss not in self.losses:
            self.losses.append(loss)

    def _paint(self, source: SourceLayer, pixels: Reader | None = None) -> None:
        source.describe(self.engine)
        target = Target(SLOT, source.layer.get_buffer())
        paint(self.engine, source, [target], progress=lambda _share: None, pixels=pixels)
        source.layer.update(*source.whole)

    def _correct_palette(self) -> None:
        """The engine must expect 8-bit RGB."""
        stored = Babl.format_with_space("R'G'B' u8", self.image.get_layers()[0].get_format())
        palette = self.image.get_palette()
        colours = palette.get_colors()  # `set_colormap` cannot be called from Python (GIMP 3.0.4)
        data = b"".join(colour.get_bytes(stored).get_data() for colour in colours)
        corrected = corrected_row(self.engine, SLOT, data, len(colours))
        for index, colour in enumerate(colours):
            colour.set_bytes(stored, GLib.Bytes.new(corrected[3 * index : 3 * index + 3]))
            palette.set_entry_color(index, colour)

    @property
    def _is_indexed(self) -> bool:
        return bool(self.image.get_base_type() == Gimp.ImageBaseType.INDEXED)
