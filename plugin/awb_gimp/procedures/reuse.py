"""One correction for many pictures: estimate and apply for scripts, copy and paste for the menu."""

from typing import Any

from .. import arguments, catalog, clipboard, engine
from ..engine import Engine
from ..language import _
from ..layers import filters, last_correction
from ..layers.balance import sees_filters
from ..layers.source import SourceLayer
from ..libraries import Gimp, GLib
from ..light_texts import light_text
from ..problem import Problem
from . import menu
from .on_layers import check_layers, give, new_procedure, plain_output, tell
from .status import with_status

ESTIMATE, APPLY, COPY, PASTE = (f"python-fu-awb-{each}" for each in ("estimate", "apply", "copy", "paste"))
_SLOT = "reuse"


def create_estimate(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = new_procedure(plug_in, ESTIMATE, _estimate)
    menu.describe(procedure, _("Find a layer's white balance correction, and change nothing"))
    arguments.add_method(procedure)
    arguments.add_selection(procedure)
    arguments.add_options(procedure, catalog.merged_options().values())
    largest, flags = GLib.MAXDOUBLE, arguments.FLAGS
    for name, label, help in (
        ("temperature", _("Temperature"), _("The light that was found, in kelvin.")),
        ("tint", _("Tint"), _("Negative for a green light, positive for a magenta one.")),
    ):
        procedure.add_double_return_value(name, label, help, -largest, largest, 0, flags)
    procedure.add_string_return_value("correction", _("Correction"), _("A correction, as JSON."), "", flags)
    return procedure


def create_apply(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = new_procedure(plug_in, APPLY, _apply)
    menu.describe(procedure, _("Give layers a white balance correction that was found before"))
    arguments.add_correction(procedure)
    arguments.add_output(procedure)
    arguments.add_selection(procedure)
    return procedure


def create_copy(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = new_procedure(plug_in, COPY, _copy)
    help = _("Copy the correction that this picture was given, or else the one that it needs")
    menu.add_entry(procedure, _("_Copy White Balance"), help, menu.SHARING)
    return procedure


def create_paste(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = new_procedure(plug_in, PASTE, _paste)
    help = _("Give this picture the correction that was copied")
    menu.add_entry(procedure, _("_Paste White Balance"), help, menu.SHARING)
    return procedure


@with_status
def _estimate(
    _procedure: Gimp.Procedure,
    _mode: Gimp.RunMode,
    image: Gimp.Image,
    layers: list[Gimp.Layer],
    config: Gimp.ProcedureConfig,
    _data: None,
) -> list[Any]:
    source = SourceLayer(_only(image, layers), config.get_property("selection"))
    method = catalog.methods()[config.get_property("method")]
    with engine.start() as running:
        _find(running, source, "replace", method.id, arguments.options_of(config, method, source.layer))
        found, text = running.do.summary(_SLOT), running.do.stored(_SLOT, "json")
    return [float(found["temperature"]), float(found["tint"]), text]


@with_status
def _apply(
    _procedure: Gimp.Procedure,
    _mode: Gimp.RunMode,
    image: Gimp.Image,
    layers: list[Gimp.Layer],
    config: Gimp.ProcedureConfig,
    _data: None,
) -> None:
    check_layers(image, layers)
    correction = config.get_property(arguments.CORRECTION) or ""
    if not correction.lstrip("\ufeff \t\r\n").startswith("{"):
        message = _("The correction must be JSON text, as {procedure} returns it or a saved file holds it.")
        raise Problem(message.format(procedure=ESTIMATE))
    output, selection = config.get_property("output"), config.get_property("selection")
    with engine.start() as running:
        tell(give(running, layers, correction, output, selection, replacing=False))


@with_status
def _copy(
    _procedure: Gimp.Procedure,
    mode: Gimp.RunMode,
    image: Gimp.Image,
    layers: list[Gimp.Layer],
    _config: Gimp.ProcedureConfig,
    _data: None,
) -> None:
    source = SourceLayer(_only(image, layers), "limit")
    ours = filters.find(source.layer)
    correction = ours.settings.get(arguments.CORRECTION) if ours else last_correction.last(image)
    message = _("Copied this picture's correction: {light}.")
    with engine.start() as running:
        if correction:
            running.do.load(correction.encode(), slot=_SLOT)
        elif ours and ours.method:
            under = SourceLayer(source.layer, ours.selection, ours.effects)
            _find(running, under, "filter", ours.method, ours.options)
        else:
            _find(running, source, "replace", catalog.AUTO, {})
            message = _("Copied the correction that Auto finds: {light}.")
        found, text = running.do.summary(_SLOT), running.do.stored(_SLOT, "compact")
    clipboard.copy(text)
    if mode != Gimp.RunMode.NONINTERACTIVE:
        tell([], message.format(light=light_text(found)))


@with_status
def _paste(
    _procedure: Gimp.Procedure,
    _mode: Gimp.RunMode,
    image: Gimp.Image,
    layers: list[Gimp.Layer],
    _config: Gimp.ProcedureConfig,
    _data: None,
) -> None:
    check_layers(image, layers)
    with engine.start() as running:
        tell(give(running, layers, clipboard.copied(), plain_output(layers), "limit", replacing=True))


def _only(image: Gimp.Image, layers: list[Gimp.Layer]) -> Gimp.Layer:
    check_layers(image, layers)
    if len(layers) > 1:
        raise Problem(_("A correction comes from one layer. Select just one, or put them in a group."))
    return layers[0]


def _find(running: Engine, source: SourceLayer, output: str, method: str, options: dict[str, Any]) -> None:
    source.measure(running, sees_filters(source, output))
    running.do.estimate(slot=_SLOT, method=method, options=options)
