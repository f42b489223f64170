"""Declares procedure arguments from the methods' options, and reads them back."""

import struct
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from . import catalog
from .catalog import Method, Option
from .language import _
from .libraries import Babl, Gegl, Gimp, GLib, GObject

FLAGS = GObject.ParamFlags.READWRITE
OUTPUTS = {
    "replace": (_("This layer"), _("Change the layer's pixels.")),
    "new-layer": (_("New layer"), _("Put the result on a new layer, named after the method.")),
    "filter": (
        _("Editable filter"),
        _("Add a layer filter that can be changed or switched off later."),
    ),
    "image": (
        _("Whole image"),
        _("Balance all that is seen, with an editable filter above all layers. The layers are kept."),
    ),
}
SELECTIONS = {
    "limit": (_("Change only the selection"), _("Measure and change only what is selected.")),
    "measure": (
        _("Measure it, change all"),
        _("Measure the selection, say a gray card, and change the whole layer."),
    ),
    "ignore": (_("Ignore it"), _("Measure and change the whole layer.")),
}
ALTERNATIVE, CORRECTION, REFERENCE = "alternative", "correction", "match-reference"
CORRECTION_BIAS = {name: f"correction-{name}" for name in ("warmth", "tint", "strength")}  # on a `correction`
_NO_COLOR = "transparent"  # GIMP has no empty colour


def add_method(procedure: Gimp.Procedure, default: str = catalog.AUTO, hidden: bool = False) -> None:
    entries = {each.id: (each.label, each.help) for each in catalog.methods().values()}
    _add_choice(procedure, "method", _("Method"), _("How the light is found."), entries, default, hidden)


def add_output(procedure: Gimp.Procedure) -> None:
    _add_choice(procedure, "output", _("Output"), _("Where the result goes."), OUTPUTS, "replace")


def add_selection(procedure: Gimp.Procedure) -> None:
    _add_choice(procedure, "selection", _("Selection"), _("What the selection is for."), SELECTIONS, "limit")


def add_alternative(procedure: Gimp.Procedure) -> None:
    help = _(
        "The id of an alternative to Auto's result, such as “warmer”. The other options go on top of it."
    )
    procedure.add_string_argument(ALTERNATIVE, _("Alternative"), help, "", FLAGS)


def alternative_of(config: Gimp.ProcedureConfig) -> str:
    return (config.get_property(ALTERNATIVE) or "") if config.find_property(ALTERNATIVE) else ""


def forget_alternative(config: Gimp.ProcedureConfig) -> None:
    """Before a dialog, which would not show it. The dialogs' own alternatives are a method with options."""
    if alternative_of(config):
        config.set_property(ALTERNATIVE, "")


def add_correction(procedure: Gimp.Procedure, hidden: bool = False) -> None:
    """A dialog keeps one that was pasted or loaded here, where Filters → Repeat finds it."""
    _adder(procedure, "string", hidden)(CORRECTION, _("Correction"), _("A correction, as JSON."), "", FLAGS)


def add_stand_ins(procedure: Gimp.Procedure) -> None:
    """What the main dialog can go by in place of a method. Scripts have procedures of their own for these."""
    add_correction(procedure, hidden=True)
    biases = [catalog.merged_options()[name]._replace(argument=own) for name, own in CORRECTION_BIAS.items()]
    add_options(procedure, biases, hidden=True)
    procedure.add_string_aux_argument(REFERENCE, _("Reference"), None, "", FLAGS)


def add_path(procedure: Gimp.Procedure, name: str, label: str, help: str) -> None:
    # With a stricter action, GIMP would refuse a missing path itself, and not say why.
    procedure.add_file_argument(name, label, help, Gimp.FileChooserAction.ANY, True, None, FLAGS)


def add_options(procedure: Gimp.Procedure, options: Iterable[Option], hidden: bool = False) -> None:
    """Hidden ones are remembered with the dialog's settings, but scripts do not pass them."""
    for option in options:
        texts = option.argument, option.label, option.help
        if option.kind == "choice":
            _add_choice(
                procedure,
                *texts,
                {each: (_(catalog.choice_label(each)), "") for each in option.choices},
                option.default,
                hidden,
            )
        elif option.kind == "color":
            _adder(procedure, "color_from_string", hidden)(*texts, True, _NO_COLOR, FLAGS)
        elif option.kind == "corners":
            _adder(procedure, "string", hidden)(*texts, "", FLAGS)
        elif option.kind == "bool":
            _adder(procedure, "boolean", hidden)(*texts, option.default, FLAGS)
        else:
            kind = "int" if option.kind == "int" else "double"
            _adder(procedure, kind, hidden)(*texts, option.minimum, option.maximum, option.default, FLAGS)


def value_of(config: Gimp.ProcedureConfig, option: Option) -> Any:
    """The value that a method's option has, with "the method's own default" filled in."""
    value = config.get_property(option.argument)
    stand_in = catalog.merged_options().get(option.argument, option).default
    if option.kind != "color" and value == stand_in and stand_in in (catalog.OWN_NUMBER, catalog.OWN_CHOICE):
        return option.default
    return value


def set_value(config: Gimp.ProcedureConfig, option: Option, value: Any) -> None:
    if value is None:
        value = "" if option.kind == "corners" else Gegl.Color.new(_NO_COLOR)
    config.set_property(option.argument, value)


def options_of(
    config: Gimp.ProcedureConfig, method: Method, drawable: Gimp.Drawable | None
) -> dict[str, Any]:
    """The options as the engine takes them. Colours go in `drawable`'s linear RGB, or else sRGB's."""
    values = {option.name: value_of(config, option) for option in method.used_options}
    for option in method.used_options:
        if option.kind == "color":
            values[option.name] = _light_of(values[option.name], drawable)
        if values[option.name] == option.default and alternative_of(config):  # or it would overrule that
            del values[option.name]
    return values


def match_options(config: Gimp.ProcedureConfig) -> dict[str, Any]:
    return {name: config.get_property(name) for name in catalog.MATCH_OPTIONS}


def correction_bias(config: Gimp.ProcedureConfig) -> dict[str, float]:
    return {name: config.get_property(argument) for name, argument in CORRECTION_BIAS.items()}


def color_from_light(light: list[float], drawable: Gimp.Drawable) -> Gegl.Color:
    color = Gegl.Color.new("black")
    color.set_bytes(_linear_format(drawable), GLib.Bytes.new(struct.pack("4f", *light, 1)))
    return color


def _light_of(color: Gegl.Color | None, drawable: Gimp.Drawable | None) -> list[float] | None:
    # No colour is told without a conversion: babl needs 10 ms to set one up, and 60 into another space.
    if color is None or not any(color.get_bytes(color.get_format()).get_data()) or not color.get_rgba()[3]:
        return None
    return list(struct.unpack("4f", color.get_bytes(_linear_format(drawable)).get_data())[:3])


@lru_cache(maxsize=1)  # a moving slider must not wait for GIMP
def _linear_format(drawable: Gimp.Drawable | None) -> Babl.Object:
    return (
        Babl.format_with_space("RGBA float", drawable.get_format()) if drawable else Babl.format("RGBA float")
    )


def _add_choice(
    procedure: Gimp.Procedure,
    name: str,
    label: str,
    help: str,
    entries: dict[str, tuple[str, str]],
    default: str,
    hidden: bool = False,
) -> None:
    if hidden:  # from Python, `add_choice_aux_argument` frees its choice twice and crashes (GIMP 3.0.4)
        procedure.add_string_aux_argument(name, label, help, default, FLAGS)
        return
    choice = Gimp.Choice.new()
    for index, (nick, (entry_label, entry_help)) in enumerate(entries.items()):
        choice.add(nick, index, entry_label, entry_help)
    procedure.add_choice_argument(name, label, help, choice, default, FLAGS)


def _adder(procedure: Gimp.Procedure, kind: str, hidden: bool) -> Any:
    return getattr(procedure, f"add_{kind}_aux_argument" if hidden else f"add_{kind}_argument")
