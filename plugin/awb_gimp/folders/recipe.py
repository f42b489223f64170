"""The arguments of a batch that decide which correction a picture gets. A stopped run is known by them."""

from typing import Any

from ..libraries import Gegl, Gimp, Gio

_NO_SAY = (
    *("run-mode", "input-folder", "output-folder", "subfolders"),
    *("overwrite", "again", "keep-dates", "allow-loss"),
)


def recipe_of(config: Gimp.ProcedureConfig) -> tuple[dict[str, Any], dict[str, str]]:
    """The plain values, and the paths of the files that are read beside the pictures."""
    settings: dict[str, Any] = {}
    references = {}
    for name in (each.name for each in config.get_procedure().get_arguments()):
        if name in _NO_SAY or (value := config.get_property(name)) is None:
            continue
        if isinstance(value, Gio.File):
            if path := value.get_path():
                references[name] = path
        elif isinstance(value, Gegl.Color):
            settings[name] = list(value.get_rgba())
        elif isinstance(value, str | int | float):
            settings[name] = value
    return settings, references
