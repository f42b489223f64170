"""Balances a folder through GIMP's own loaders and exporters."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from .. import arguments, catalog
from ..engine import Engine
from ..layers import edits
from ..layers.painting import Target, paint
from ..layers.source import SourceLayer
from ..libraries import Babl, Gimp, GLib
from ..problem import EngineLost, Problem
from . import formats, headers
from .safe_writing import publish

DEFAULT_FOLDER = "balanced"
_SLOT = "batch"


@dataclass
class Tally:
    folder: Path
    written: int = 0
    unchanged: int = 0
    existing: int = 0
    not_pictures: int = 0
    failures: list[str] = field(default_factory=list)

    def report(self) -> str:
        lines = [f"Auto White Balance: {self.written} written to {self.folder}, {len(self.failures)} failed."]
        counts = {
            "Copied as they were, being gray or right already": self.unchanged,
            "Skipped, since the output exists and overwrite is off": self.existing,
            "Skipped, not being pictures": self.not_pictures,
        }
        lines += [f"{what}: {count}." for what, count in counts.items() if count]
        return "\n".join(lines + [f"Failed: {failure}" for failure in self.failures])


class Batch:
    def __init__(self, engine: Engine, config: Gimp.ProcedureConfig) -> None:
        self.engine, self.config = engine, config
        self.method = catalog.methods()[config.get_property("method")]
        self.overwrite = config.get_property("overwrite")
        self.same_as = self._path("same-as")
        source = self._path("input-folder")
        if source is None or not source.is_dir():
            cause = f"{source} is not a folder" if source else "No input folder was given"
            raise Problem(f"{cause}. Choose the folder that holds the pictures.")
        self.source, self.target = source, self._path("output-folder") or source / DEFAULT_FOLDER
        if self.target.exists() and self.target.samefile(source) and not self.overwrite:
            raise Problem("The output folder is the input folder. Choose another, or allow overwriting.")
        self._changes = True

    def run(self) -> Tally:
        try:
            files = sorted(each for each in self.source.iterdir() if each.is_file() and each.name[0] != ".")
            if self.same_as:
                self._learn_from(self.same_as)
            self.target.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise Problem(f"{error.filename} cannot be used: {error.strerror}. Choose another.") from None
        tally = Tally(self.target)
        # Otherwise GIMP would open a message for each broken file.
        Gimp.get_plug_in().set_pdb_error_handler(Gimp.PDBErrorHandler.PLUGIN)
        for done, file in enumerate(files):
            Gimp.progress_init(f"White balance: {_printable(file.name)} ({done + 1} of {len(files)})")
            Gimp.progress_update(done / len(files))
            try:
                self._one(file, tally)
            except FileExistsError:
                tally.existing += 1
            except EngineLost as lost:
                raise Problem(f"{lost}\nStopped at {_printable(file.name)}.\n{tally.report()}") from None
            except (Problem, OSError) as error:
                tally.failures.append(_printable(f"{file.name}: {getattr(error, 'strerror', None) or error}"))
        Gimp.progress_end()
        return tally

    def _one(self, file: Path, tally: Tally) -> None:
        kind = headers.kind_of(file)
        if kind is None:
            tally.not_pictures += 1
            return
        target = self.target / file.name
        if target.exists() and not self.overwrite:
            raise FileExistsError(target)
        finished = Path(Gimp.temp_file(kind[1:]).get_path())
        try:
            with _opened(file, kind) as image:
                changed = self._correct(image)
                if changed:
                    formats.export(image, file, kind, finished)
                else:  # saving again could only lose quality
                    shutil.copyfile(file, finished)
            publish(finished, target, self.overwrite)
        finally:
            finished.unlink(missing_ok=True)
        tally.written += 1
        tally.unchanged += not changed

    def _learn_from(self, file: Path) -> None:
        try:
            if kind := headers.kind_of(file):
                with _opened(file, kind) as image:
                    self._estimate(image)
            else:
                self._changes = not self.engine.ask("load", file.read_bytes(), slot=_SLOT)[0]["is_identity"]
        except Problem as problem:
            raise Problem(f"{file.name} cannot give the series its correction: {problem}") from None

    def _estimate(self, image: Gimp.Image) -> None:
        layers = image.get_layers()
        plain = len(layers) == 1 and not layers[0].is_group() and layers[0].is_rgb()
        view = image if plain else image.duplicate()
        try:
            if not plain:
                if view.get_base_type() != Gimp.ImageBaseType.RGB:
                    view.convert_rgb()
                view.insert_layer(Gimp.Layer.new_from_visible(view, view, "visible"), None, 0)
            layer = view.get_layers()[0]
            SourceLayer(layer, "ignore").measure(self.engine)
            options = arguments.options_of(self.config, self.method, layer)
            found, _ = self.engine.ask("estimate", slot=_SLOT, method=self.method.id, options=options)
            self._changes = not found["is_identity"]
        finally:
            if not plain:
                view.delete()

    def _correct(self, image: Gimp.Image) -> bool:
        if image.get_base_type() == Gimp.ImageBaseType.GRAY:
            return False
        if not self.same_as:
            self._estimate(image)
        if not self._changes:
            return False
        if image.get_base_type() == Gimp.ImageBaseType.INDEXED:
            self._correct_palette(image)
            return True
        with edits.selection_set_aside(image, needed=True):
            for layer in _pixel_layers(image.get_layers()):
                source = SourceLayer(layer, "ignore")
                source.describe(self.engine)
                paint(self.engine, source, [Target(_SLOT, layer.get_buffer)], progress=lambda _: None)
                layer.update(*source.whole)
        return True

    def _correct_palette(self, image: Gimp.Image) -> None:
        profile = bytes(image.get_effective_color_profile().get_icc_profile())
        self.engine.ask("describe", profile, dtype="uint8", channels=3, encoding="profile")
        stored = Babl.format_with_space("R'G'B' u8", image.get_layers()[0].get_format())
        palette = image.get_palette()
        colours = palette.get_colors()  # `set_colormap` cannot be called from Python (GIMP 3.0.4)
        data = b"".join(colour.get_bytes(stored).get_data() for colour in colours)
        _, (corrected,) = self.engine.ask("apply", data, slot=_SLOT, width=len(colours))
        for index, colour in enumerate(colours):
            colour.set_bytes(stored, GLib.Bytes.new(corrected[3 * index : 3 * index + 3]))
            palette.set_entry_color(index, colour)

    def _path(self, argument: str) -> Path | None:
        file = self.config.get_property(argument)
        return Path(file.get_path()) if file and file.get_path() else None


@contextmanager
def _opened(file: Path, kind: str) -> Iterator[Gimp.Image]:
    image = formats.load(file, kind)
    try:
        if len(image.get_layers()) > 1 and kind not in headers.LAYERED:
            raise Problem("it has several pages or frames; open it in GIMP and select its layers")
        yield image
    finally:
        image.delete()


def _pixel_layers(layers: list[Gimp.Layer]) -> Iterator[Gimp.Layer]:
    for layer in layers:
        if layer.is_group():
            yield from _pixel_layers(layer.get_children())
        elif not layer.is_text_layer():
            yield layer


def _printable(text: str) -> str:
    """GIMP takes only UTF-8, which a file's name need not be."""
    return text.encode(errors="replace").decode()
