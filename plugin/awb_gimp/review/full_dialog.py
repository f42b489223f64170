"""Opens the main dialog on one photo of the review."""

from collections.abc import Callable
from pathlib import Path

from .. import engine
from ..dialog import balance_dialog
from ..folders import calls
from ..folders.report import plain
from ..libraries import Gimp
from ..ui.toolkit import Gtk

MainProcedure = Callable[[], Gimp.Procedure]  # makes the one whose settings the dialog shows


def adjust(file: Path, start: str, main_procedure: MainProcedure, parent: Gtk.Window) -> str | None:
    """Corrections are JSON. None if the user cancels."""
    with engine.start() as own:  # the review's engine keeps its picture and its slots
        image = calls.load("gimp-file-load", file)
        try:
            image.policy_rotate(False)
            if image.get_base_type() != Gimp.ImageBaseType.RGB:
                image.convert_rgb()
            Gimp.Selection.none(image)
            layer = Gimp.Layer.new_from_visible(image, image, file.stem) if _has_parts(image) else None
            if layer:
                image.insert_layer(layer, None, 0)
            procedure = main_procedure()
            return balance_dialog.ask_for_correction(
                procedure,
                procedure.create_config(),
                own,
                image.get_layers()[0],
                start,
                parent,
                plain(file.name),
            )
        finally:
            image.delete()


def _has_parts(image: Gimp.Image) -> bool:
    first, *others = image.get_layers()
    return bool(others or first.is_group())
