"""The main dialog. It leaves its answer in the config, and the image as it found it."""

from .. import arguments, catalog
from ..engine import Engine
from ..language import _
from ..libraries import Gimp
from ..ui import toolkit
from ..ui.help import add_help
from ..ui.settings import Settings
from ..ui.toolkit import Gtk
from ..ui.window_state import WindowState
from .content import Content
from .placement import place
from .preview_model import PreviewModel
from .remarks import help_text


def ask(
    procedure: Gimp.Procedure,
    config: Gimp.ProcedureConfig,
    engine: Engine,
    layers: list[Gimp.Layer],
    own_method: str | None,
) -> bool:
    model, settings, state = PreviewModel(engine, config, layers), Settings(config), WindowState()
    # The first release had no figures to start at, so the bias that it left behind is a deliberate one.
    has_been_used, was_picked = (f"{each} {procedure.get_name()}" for each in ("used", "picked"))
    if state.get(has_been_used, False):
        settings.clear_bias()
    if state.get(was_picked, False):  # a small picture was right for that photo alone
        settings.adopt(catalog.AUTO, {}, model.layer)
    _start_on(model, settings, own_method)
    dialog = toolkit.new_dialog(procedure, config, _("Auto White Balance"))  # Reset leads back to here
    accepted = _run(dialog, model, settings, state, changes_image=True)
    if accepted:
        state.set(has_been_used, True)
        state.set(was_picked, settings.is_picked)
        state.save()
    return accepted


def ask_for_correction(
    procedure: Gimp.Procedure,
    config: Gimp.ProcedureConfig,
    engine: Engine,
    layer: Gimp.Layer,
    start: str,
    parent: Gtk.Window,
    title: str,
) -> str | None:
    """The dialog over another window, opened on the correction `start`, or else on Auto.

    Returns the result as compact JSON, or None after Cancel.
    """
    config.set_property("output", "new-layer")  # which no lock forbids
    config.set_property("selection", "ignore")
    config.set_property(arguments.CORRECTION, start)
    model, dialog = PreviewModel(engine, config, [layer]), toolkit.new_dialog(procedure, config, title)
    dialog.set_properties(transient_for=parent, modal=True)
    if not _run(dialog, model, Settings(config), WindowState(), changes_image=False):
        return None
    return model.stored() if model.run().found else None


def _run(
    dialog: Gtk.Dialog, model: PreviewModel, settings: Settings, state: WindowState, changes_image: bool
) -> bool:
    add_help(dialog, *help_text())
    place(dialog, state)
    content = Content(dialog, model, settings, state, changes_image)
    try:
        accepted = toolkit.run(dialog, content.widget, content.view.widget, before_closing=content.close)
    finally:
        state.save()
    if content.jobs.failure:
        raise content.jobs.failure
    return accepted


def _start_on(model: PreviewModel, settings: Settings, own_method: str | None) -> None:
    """As the dialog was left, but for what belonged to that photo; or on the layer's own filter."""
    config, ours = model.config, model.our_filter
    settings.forget_the_photo()
    if settings.method.id == catalog.CHART:  # few photos of a shoot hold one
        settings.choose(catalog.AUTO)
    if model.usual_output:
        config.set_property("output", model.usual_output)
    if ours:
        config.set_property("selection", ours.selection)
        if ours.method in catalog.methods():
            settings.adopt(ours.method, {catalog.BRIGHTEN: 0.0, **ours.options}, model.layer)
        elif not own_method:
            config.set_property(arguments.CORRECTION, ours.settings.get(arguments.CORRECTION, ""))
    if own_method:
        settings.choose(own_method)
