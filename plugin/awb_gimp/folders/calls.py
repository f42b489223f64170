"""Runs GIMP's loaders and exporters."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..language import _
from ..libraries import Gimp, Gio
from ..problem import Problem


def load(procedure: str, file: Path) -> Gimp.Image:
    image: Gimp.Image = _run(procedure, file, {})[0].index(1)
    image.undo_disable()
    return image


def export(procedure: str, image: Gimp.Image, file: Path, settings: dict[str, Any]) -> list[str]:
    """Returns a loss for each of the settings that this GIMP's exporter does not take."""
    loss = _("this GIMP saves it without the setting “{setting}”, which may cost quality or metadata")
    return [loss.format(setting=name) for name in _run(procedure, file, {"image": image, **settings})[1]]


@contextmanager
def temporary_file(suffix: str) -> Iterator[Path]:
    file = Path(Gimp.temp_file(suffix).get_path())
    try:
        yield file
    finally:
        file.unlink(missing_ok=True)


def _run(name: str, file: Path, settings: dict[str, Any]) -> tuple[Gimp.ValueArray, list[str]]:
    pdb = Gimp.get_pdb()
    if not pdb.procedure_exists(name):
        raise Problem(_("this GIMP cannot both open and save that format; convert the file to TIFF first"))
    procedure = pdb.lookup_procedure(name)
    config = procedure.create_config()
    config.set_property("run-mode", Gimp.RunMode.NONINTERACTIVE)
    config.set_property("file", Gio.File.new_for_path(str(file)))
    refused = [key for key, value in settings.items() if not _set(config, key, value)]
    result = procedure.run(config)
    if result.index(0) != Gimp.PDBStatusType.SUCCESS:
        # The temporary name would mean nothing to the user.
        said = pdb.get_last_error().replace(str(file), "…")
        raise Problem(" ".join(said.split()))
    return result, refused


def _set(config: Gimp.ProcedureConfig, key: str, value: Any) -> bool:
    """A value that is out of range leaves the old one, with no more than a warning."""
    try:
        config.set_property(key, value)
    except TypeError:
        return False
    return bool(config.get_property(key) == value)
