"""One correction for many pictures: estimate and apply for scripts, copy and paste for the menu."""

from typing import Any

from .. import arguments, catalog, clipboard, engine
from ..engine import Engine
from ..language import _
from ..layers import last_correction
from ..layers.balance import requested
from ..layers.filter_areas import selection_restored
from ..layers.subjects import Subject, subjects_of
from ..libraries import Gimp, GLib
from ..light_texts import light_text
from ..problem import Problem
from . import menu
from .on_layers import give, layers_of, new_procedure, plain_output, tell
from .status import with_status

ESTIMATE, APPLY, COPY, PASTE = (f"python-fu-awb-{each}" for each in ("estimate", "apply", "copy", "paste"))
_SLOT = "reuse"


def create_estimate(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = new_procedure(plug_in, ESTIMATE, _estimate)
    menu.describe(procedure, _("Find a layer's white balance correction, and change nothing"))
    arguments.add_method(procedure)
    arguments.add_selection(procedure)
    arguments.add_options(procedure, catalog.merged_options().values())
    arguments.add_alternative(procedure)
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
    drawables: list[Gimp.Drawable],
    config: Gimp.ProcedureConfig,
    _data: None,
) -> list[Any]:
    subject = _only(subjects_of(layers_of(image, drawables), "replace", replacing=False))
    method = catalog.methods()[config.get_property("method")]
    with engine.start() as running:
        subject.source(config.get_property("selection")).measure(running, subject.sees_filters)
        running.do.estimate(_SLOT, *requested(running, config, method, subject.layer))
        found, text = running.do.summary(_SLOT), running.do.stored(_SLOT, "json")
    return [float(found["temperature"]), float(found["tint"]), text]


@with_status
def _apply(
    _procedure: Gimp.Procedure,
    _mode: Gimp.RunMode,
    image: Gimp.Image,
    drawables: list[Gimp.Drawable],
    config: Gimp.ProcedureConfig,
    _data: None,
) -> None:
    layers = layers_of(image, drawables)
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
    drawables: list[Gimp.Drawable],
    _config: Gimp.ProcedureConfig,
    _data: None,
) -> None:
    layers = layers_of(image, drawables)
    subject = _only(subjects_of(layers, plain_output(layers), replacing=True))
    ours = subject.our_filter()
    correction = ours.settings.get(arguments.CORRECTION) if ours else last_correction.last(image)
    message = _("Copied this picture's correction: {light}.")
    with engine.start() as running:
        if correction:
            running.do.load(correction.encode(), slot=_SLOT)
        elif ours and ours.method:
            with selection_restored(subject.hosts[0]):
                _find(running, subject, ours.selection, ours.method, ours.options)
        else:
            _find(running, subject, "limit", catalog.AUTO, {})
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
    drawables: list[Gimp.Drawable],
    _config: Gimp.ProcedureConfig,
    _data: None,
) -> None:
    layers = layers_of(image, drawables)
    with engine.start() as running:
        tell(give(running, layers, clipboard.copied(), plain_output(layers), "limit", replacing=True))


def _only(subjects: list[Subject]) -> Subject:
    if len(subjects) > 1:
        raise Problem(_("A correction comes from one layer. Select just one, or put them in a group."))
    return subjects[0]


def _find(running: Engine, subject: Subject, selection: str, method: str, options: dict[str, Any]) -> None:
    subject.source(selection).measure(running, subject.sees_filters)
    running.do.estimate(slot=_SLOT, method=method, options=options)
