"""What the procedures that work on an open image share."""

import time
from collections.abc import Callable, Sequence
from typing import Any

from .. import arguments
from ..engine import Engine
from ..engine_types import Summary
from ..language import _
from ..layers.balance import deliver
from ..layers.subjects import usual_output
from ..libraries import Gimp
from ..problem import Problem

_READING_TIME = 2  # seconds


def new_procedure(
    plug_in: Gimp.PlugIn, name: str, run: Callable[..., object], data: str | None = None
) -> Gimp.Procedure:
    procedure = Gimp.ImageProcedure.new(plug_in, name, Gimp.PDBProcType.PLUGIN, run, data)
    procedure.set_image_types("RGB*, GRAY")  # GIMP goes by the active drawable, and a layer's mask is gray
    mask = Gimp.ProcedureSensitivityMask
    procedure.set_sensitivity_mask(mask.DRAWABLE | mask.DRAWABLES)
    return procedure


def layers_of(image: Gimp.Image, drawables: Sequence[Gimp.Drawable]) -> list[Gimp.Layer]:
    """A mask stands for its layer."""
    if not drawables:
        raise Problem(_("No layer is selected. Select one in the Layers dialog."))
    layers: list[Any] = [Gimp.Layer.from_mask(each) if each.is_layer_mask() else each for each in drawables]
    for layer in layers:
        if not layer.is_layer():
            message = _("“{layer}” is a channel, which has no colour. Select a layer in the Layers dialog.")
        elif layer.get_image() != image or image.get_item_position(layer) < 0:
            message = _("The layer “{layer}” is not part of this image. Insert it first.")
        else:
            continue
        raise Problem(message.format(layer=layer.get_name()))
    return list(dict.fromkeys(layers))


def plain_output(layers: list[Gimp.Layer]) -> str:
    """For a command with no dialog."""
    return usual_output(layers) or "replace"


def give(
    engine: Engine, layers: list[Gimp.Layer], correction: str, output: str, selection: str, replacing: bool
) -> list[str]:
    """Apply a stored correction. Returns what the user should be told."""

    def load(_source: object, slot: str) -> tuple[Summary, dict[str, Any]]:
        summary = engine.do.load(correction.encode(), slot=slot)
        return summary, {arguments.CORRECTION: correction}

    return deliver(engine, layers, output, selection, _("Copied correction"), load, replacing).notices


def tell(notices: list[str], success: str = "") -> None:
    """One short line goes to the status bar. GIMP opens a window for more.

    GIMP marks every message as a warning. So a `success` alone is shown as progress, which ends with us.
    """
    if notices:
        Gimp.message("\n".join(filter(None, [success, *notices])))
    elif success:
        Gimp.progress_init(success)
        Gimp.progress_update(1)
        time.sleep(_READING_TIME)
