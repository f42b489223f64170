"""What happens when GIMP runs a procedure: perhaps a dialog, the work, and the right status."""

from .. import catalog, engine
from ..layers.balance import balance
from ..layers.compare import chosen_methods, compare, memory_warning
from ..libraries import Gimp
from ..problem import Problem
from .status import Cancelled, with_status


@with_status
def run_balance(
    procedure: Gimp.Procedure,
    mode: Gimp.RunMode,
    image: Gimp.Image,
    layers: list[Gimp.Layer],
    config: Gimp.ProcedureConfig,
    own_method: str | None,
) -> None:
    _check_layers(image, layers)
    with engine.start() as running:
        if mode == Gimp.RunMode.INTERACTIVE:
            from ..ui import balance_dialog

            if not balance_dialog.ask(procedure, config, running, layers, own_method):
                raise Cancelled
        notices = balance(running, layers, catalog.methods()[config.get_property("method")], config)
    if mode != Gimp.RunMode.INTERACTIVE:  # the dialog has said it already
        for notice in notices:
            Gimp.message(notice)


@with_status
def run_compare(
    procedure: Gimp.Procedure,
    mode: Gimp.RunMode,
    image: Gimp.Image,
    layers: list[Gimp.Layer],
    config: Gimp.ProcedureConfig,
    _data: None,
) -> None:
    _check_layers(image, layers)
    if mode == Gimp.RunMode.INTERACTIVE:
        from ..ui import compare_dialog

        if not compare_dialog.ask(procedure, config, layers):
            raise Cancelled
    selection = config.get_property("selection")
    has_selection = selection != "ignore" and not Gimp.Selection.is_empty(image)
    methods = chosen_methods(config.get_property("methods") or "", has_selection)
    if mode != Gimp.RunMode.INTERACTIVE and (warning := memory_warning(layers, len(methods))):
        Gimp.message(warning)
    with engine.start() as running:
        compare(running, layers, methods, selection)


def _check_layers(image: Gimp.Image, layers: list[Gimp.Layer]) -> None:
    if not layers:
        raise Problem("No layer is selected. Select one in the Layers dialog.")
    for layer in layers:
        if layer.get_image() != image or (layer.is_layer() and image.get_item_position(layer) < 0):
            raise Problem(f"The layer “{layer.get_name()}” is not part of this image. Insert it first.")
