"""The procedures with the main dialog: the general one, and one for each method."""

from contextlib import ExitStack

from .. import arguments, catalog, engine
from ..language import _
from ..layers.balance import SLOT, balance
from ..layers.filter_areas import selection_restored
from ..layers.subjects import subjects_of
from ..libraries import Gimp
from . import menu
from .matching import match
from .on_layers import give, layers_of, new_procedure, plain_output, tell
from .status import Cancelled, with_status

NAME = "python-fu-auto-white-balance"
METHOD_PREFIX = "python-fu-awb-"


def create(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = new_procedure(plug_in, NAME, run)
    help = _("Remove a colour cast, with a preview and a choice of methods")
    menu.add_entry(procedure, _("_Auto White Balance…"), help, menu.DIALOG)
    procedure.add_menu_path(menu.COLORS)
    arguments.add_method(procedure)
    arguments.add_output(procedure)
    arguments.add_selection(procedure)
    arguments.add_options(procedure, catalog.merged_options().values())
    arguments.add_alternative(procedure)
    arguments.add_stand_ins(procedure)
    return procedure


def create_for(id: str, plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    method = catalog.methods()[id]
    procedure = new_procedure(plug_in, METHOD_PREFIX + id, run, id)
    label = _("{method}…").format(method=method.label)
    menu.add_entry(procedure, label, method.help, menu.JOBS if id in catalog.JOBS else menu.METHODS)
    arguments.add_output(procedure)
    arguments.add_selection(procedure)
    arguments.add_options(procedure, (catalog.widened(option) for option in method.arguments))
    if id == catalog.AUTO:
        arguments.add_alternative(procedure)
    # Its dialog can go on to any other method, and Filters → Repeat must then follow.
    arguments.add_method(procedure, id, hidden=True)
    own = {option.argument for option in method.options}
    others = [each for each in catalog.merged_options().values() if each.argument not in own]
    arguments.add_options(procedure, others, hidden=True)
    arguments.add_stand_ins(procedure)
    return procedure


@with_status
def run(
    procedure: Gimp.Procedure,
    mode: Gimp.RunMode,
    image: Gimp.Image,
    drawables: list[Gimp.Drawable],
    config: Gimp.ProcedureConfig,
    own_method: str | None,
) -> None:
    layers = layers_of(image, drawables)
    has_dialog = mode == Gimp.RunMode.INTERACTIVE
    with engine.start() as running, ExitStack() as editing:
        if has_dialog:
            from ..dialog import balance_dialog, canvas_preview

            arguments.forget_alternative(config)
            canvas_preview.remove_leftovers(layers)
            for host in subjects_of(layers, plain_output(layers), replacing=True)[0].hosts[:1]:
                editing.enter_context(selection_restored(host))
            if not balance_dialog.ask(procedure, config, running, layers, own_method):
                raise Cancelled
        if taken := config.get_property(arguments.CORRECTION):
            output, selection = config.get_property("output"), config.get_property("selection")
            running.do.load(taken.encode(), SLOT)
            running.do.bias(SLOT, **arguments.correction_bias(config))
            notices = give(running, layers, running.do.stored(SLOT, "compact"), output, selection, has_dialog)
        elif reference := config.get_property(arguments.REFERENCE):
            notices = match(running, layers, reference, config, replacing=has_dialog)
        else:
            method = catalog.methods()[config.get_property("method")]
            notices = balance(running, layers, method, config, replacing=has_dialog).notices
    tell(notices)
