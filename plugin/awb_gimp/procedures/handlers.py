"""What happens when GIMP runs a procedure: perhaps a dialog, the work, and the right status."""

import functools
import sys
from collections.abc import Callable
from typing import Any

from .. import catalog, engine
from ..layers.balance import balance
from ..layers.compare import chosen_methods, compare, memory_warning
from ..libraries import Gimp, GLib, GObject
from ..problem import Problem


class Cancelled(Exception):
    """The user closed the dialog."""


def _with_status(run: Callable[..., list[Any] | None]) -> Callable[..., Gimp.ValueArray]:
    @functools.wraps(run)
    def guarded(procedure: Gimp.Procedure, *rest: Any) -> Gimp.ValueArray:
        try:
            results = run(procedure, *rest) or []
        except Cancelled:
            return procedure.new_return_values(Gimp.PDBStatusType.CANCEL, None)
        except Problem as problem:
            return procedure.new_return_values(Gimp.PDBStatusType.EXECUTION_ERROR, GLib.Error(str(problem)))
        except Exception as fault:
            sys.excepthook(type(fault), fault, fault.__traceback__)
            message = f"Auto White Balance met a fault of its own ({fault!r}). Please report it."
            return procedure.new_return_values(Gimp.PDBStatusType.EXECUTION_ERROR, GLib.Error(message))
        values = procedure.new_return_values(Gimp.PDBStatusType.SUCCESS, None)
        values.truncate(1)
        for result in results:
            values.append(GObject.Value(type(result), result))
        return values

    return guarded


@_with_status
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


@_with_status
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


@_with_status
def run_batch(procedure: Gimp.Procedure, config: Gimp.ProcedureConfig, _data: None) -> list[Any]:
    from ..folders.batch import Batch

    if config.get_property("run-mode") == Gimp.RunMode.INTERACTIVE:
        from ..ui import batch_dialog

        if not batch_dialog.ask(procedure, config):
            raise Cancelled
    with engine.start() as running:
        tally = Batch(running, config).run()
    if tally.failures and not tally.written and not tally.existing:
        raise Problem(tally.report())
    Gimp.message(tally.report())
    return [tally.written, len(tally.failures), tally.report()]


def _check_layers(image: Gimp.Image, layers: list[Gimp.Layer]) -> None:
    if not layers:
        raise Problem("No layer is selected. Select one in the Layers dialog.")
    for layer in layers:
        if layer.get_image() != image or (layer.is_layer() and image.get_item_position(layer) < 0):
            raise Problem(f"The layer “{layer.get_name()}” is not part of this image. Insert it first.")
