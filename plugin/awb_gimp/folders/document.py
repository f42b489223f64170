"""A file that GIMP loads and saves as a whole: XCF and others with layers, and the rarer flat formats."""

import hashlib
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..language import _
from ..layers import edits, filters, migration
from ..layers.kinds import is_drawn, leaves, needs_rasterizing
from ..layers.regions import Region, read
from ..layers.source import SAMPLE_PIXELS, SourceLayer
from ..layers.strips import BLOCK_BYTES
from ..libraries import Gimp
from ..problem import Problem
from . import calls
from .picture import SLOT, Picture

_LAYERED = (".xcf", ".psd", ".ora")
# These can hold what GIMP drops on loading, and we cannot tell whether one does.
_KNOWN_IN_PART = (".psd", ".ora", ".jp2", ".exr", ".hdr")
SUFFIXES = (*_LAYERED, *_KNOWN_IN_PART, ".bmp", ".tga", ".gif", ".ppm", ".pnm")

_NOISE = bytes(range(37, 250, 7)) * 128
_PSD_MODE, _PSD_INKS_OR_LAB = slice(24, 26), (4, 7, 8, 9)
_EXPORTERS: dict[str, tuple[str, dict[str, Any]]] = {
    ".xcf": ("gimp-xcf-save", {}),
    ".psd": (
        "file-psd-export",
        {f"include-{part}": True for part in ("exif", "iptc", "xmp", "color-profile")},
    ),
    ".jp2": ("file-jp2-export", {"quality": 100.0, "include-comment": True}),
}


class Document(Picture):
    def open(self, file: Path) -> None:
        self._suffix = file.suffix.lower()
        if self._suffix == ".psd":
            with file.open("rb") as source:
                if int.from_bytes(source.read(_PSD_MODE.stop)[_PSD_MODE], "big") in _PSD_INKS_OR_LAB:
                    raise Problem(
                        _("it is a CMYK or Lab picture, which would be saved as RGB; convert it to RGB first")
                    )
        if self._suffix == ".xcf" and migration.has_old_filters(file):
            self.image = migration.restored_copy(self.engine, file)[0]
            self.image.undo_disable()
        else:
            self.image = calls.load("gimp-file-load", file)
        if len(self.image.get_layers()) > 1 and self._suffix not in _LAYERED:
            raise Problem(_("it has several pages or frames; open it in GIMP and select its layers"))

    def examine(self, file: Path) -> None:
        """GIMP loads what there is of a file that is cut short. Only then do more bytes change a pixel."""
        with calls.temporary_file(self._suffix[1:]) as copy:
            shutil.copyfile(file, copy)
            as_it_is = _digest(copy)
            with copy.open("ab") as longer:
                longer.write(_NOISE)
            try:
                is_whole = _digest(copy) == as_it_is
            except Problem:
                is_whole = False
        if not is_whole:
            self._suspect_damage()

    @property
    def has_colours(self) -> bool:
        return super().has_colours and not all(map(is_drawn, leaves(self.image.get_layers())))

    def measure(self, pixels: int = SAMPLE_PIXELS) -> None:
        view = self.image.duplicate()
        try:
            view.undo_disable()
            if self._is_indexed:
                view.convert_rgb()
            layers = list(leaves(view.get_layers()))
            if len(layers) == 1 and self._suffix not in _LAYERED:
                layer = layers[0]  # with no alpha added
            else:
                for drawn in filter(is_drawn, layers):
                    drawn.set_lock_visibility(False)
                    drawn.set_visible(False)
                layer = Gimp.Layer.new_from_visible(view, view, "visible")
                view.insert_layer(layer, None, 0)
            source = SourceLayer(layer, "ignore")
            source.measure(self.engine, pixels=pixels)
            self._mapped = source.mapped
        finally:
            view.delete()

    def correct(self, varies: bool) -> None:
        if self._is_indexed:
            if varies:
                raise Problem(_("a palette cannot hold a correction for two lights; choose another method"))
            profile = bytes(self.image.get_effective_color_profile().get_icc_profile())
            self.engine.do.describe(profile, dtype="uint8", channels=3, encoding="profile")
            self._correct_palette()
            return
        with edits.selection_set_aside(self.image, needed=True):
            for layer in leaves(self.image.get_layers()):
                if is_drawn(layer):
                    self.notes.append(_("its text and vector layers keep their colours"))
                else:
                    self._correct_layer(layer)

    def save(self, file: Path, mark: str) -> None:
        procedure, settings = _EXPORTERS.get(self._suffix, ("gimp-file-save", {}))
        self.losses += calls.export(procedure, self.image, file, settings)
        if self._suffix in _KNOWN_IN_PART:
            self.losses.append(
                _("GIMP reads this format only in part, so effects or metadata may be left out")
            )

    def _correct_layer(self, layer: Gimp.Layer) -> None:
        source = SourceLayer(layer, "ignore")
        if needs_rasterizing(layer):  # a link, whose pixels GIMP reads anew from their file
            source.describe(self.engine)
            if chain := filters.plan(self.engine, SLOT, limited=False, into="link"):
                with _unlocked(layer):
                    filters.keep(layer, _("Folder Batch"), chain["steps"], None)
                return
            with _unlocked(layer):
                layer.rasterize()
            self.notes.append(_("its link layers were rasterized to hold the result"))
        _has_offsets, left, top = layer.get_offsets()
        canvas = self._mapped or Region(0, 0, self.image.get_width(), self.image.get_height())
        source.mapped = canvas._replace(x=canvas.x - left, y=canvas.y - top)
        self._paint(source)


@contextmanager
def _unlocked(layer: Gimp.Layer) -> Iterator[None]:
    was_locked = layer.get_lock_content()
    layer.set_lock_content(False)
    yield
    layer.set_lock_content(was_locked)


def _digest(file: Path) -> bytes:
    image, digest = calls.load("gimp-file-load", file), hashlib.sha256()
    try:
        for layer in leaves(image.get_layers()):
            for block in Region.of(layer).blocks(BLOCK_BYTES // 4):
                digest.update(read(layer, block, "R'G'B'A u8"))
    finally:
        image.delete()
    return digest.digest()
