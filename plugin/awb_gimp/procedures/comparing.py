"""The procedure that puts several methods' results on layers."""

from .. import arguments, engine
from ..language import _
from ..layers.compare import chosen_methods, compare, memory_warning
from ..layers.subjects import subjects_of
from ..libraries import Gimp
from . import menu
from .on_layers import layers_of, new_procedure
from .status import Cancelled, with_status

NAME = "python-fu-awb-compare"


def create(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = new_procedure(plug_in, NAME, run)
    help = _("Put each chosen white balance method's result on a layer")
    menu.add_entry(procedure, _("_Compare on Layers…"), help, menu.RARE)
    procedure.add_string_argument(
        "methods", _("Methods"), _("Ids with commas; empty for all."), "", arguments.FLAGS
    )
    arguments.add_selection(procedure)
    return procedure


@with_status
def run(
    procedure: Gimp.Procedure,
    mode: Gimp.RunMode,
    image: Gimp.Image,
    drawables: list[Gimp.Drawable],
    config: Gimp.ProcedureConfig,
    _data: None,
) -> None:
    layers = [each.layer for each in subjects_of(layers_of(image, drawables), "new-layer", replacing=False)]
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
