"""Widgets for one option each. The config holds the value; a widget only shows and edits it."""

from collections.abc import Callable
from typing import Any

from .. import arguments
from ..catalog import Option, choice_label
from ..language import _
from ..libraries import Gimp
from .toolkit import GimpUi, Gtk, Pango, labelled


def option_widget(config: Gimp.ProcedureConfig, option: Option) -> Gtk.Widget:
    if option.kind == "color":
        button = GimpUi.prop_color_select_new(
            config, option.argument, 60, 20, GimpUi.ColorAreaType.SMALL_CHECKS
        )
        widget = labelled(option.label, button)
    elif option.kind == "choice":
        entries = {each: _(choice_label(each)) for each in option.choices}
        widget = labelled(option.label, _bound(config, option, combo(entries), "active-id"))
    elif option.kind == "bool":
        widget = _bound(config, option, Gtk.CheckButton(label=option.label), "active")
    else:
        widget = _bound(config, option, _slider(option), "value")
    widget.set_tooltip_text(option.help)
    return widget


def combo(entries: dict[str, str]) -> Gtk.ComboBoxText:
    box = Gtk.ComboBoxText()
    for id, label in entries.items():
        box.append(id, label)
    box.get_cells()[0].set_property("ellipsize", Pango.EllipsizeMode.END)  # or a long one widens the dialog
    return box


def choice_widget(config: Gimp.ProcedureConfig, name: str, entries: dict[str, tuple[str, str]]) -> Gtk.Widget:
    box = combo({id: label for id, (label, _help) in entries.items()})
    box.set_tooltip_text("\n".join(f"{label}: {help}" for label, help in entries.values()))
    bind(
        config,
        name,
        box,
        "active-id",
        lambda: config.get_property(name),
        lambda id: config.set_property(name, id),
    )
    return box


def bind(
    config: Gimp.ProcedureConfig,
    argument: str,
    widget: Gtk.Widget,
    property: str,
    read: Callable[[], Any],
    write: Callable[[Any], None],
) -> None:
    """Follow `argument` (through Reset and saved settings too), and `write` only the user's own edits."""
    edited = widget.connect(f"notify::{property}", lambda *_: write(widget.get_property(property)))

    def show(*_: object) -> None:
        with widget.handler_block(edited):
            widget.set_property(property, read())

    show()
    followed = config.connect(f"notify::{argument}", show)
    widget.connect("destroy", lambda _: config.handler_is_connected(followed) and config.disconnect(followed))


def _bound(config: Gimp.ProcedureConfig, option: Option, widget: Gtk.Widget, property: str) -> Gtk.Widget:
    def write(value: Any) -> None:
        config.set_property(option.argument, round(value) if option.kind == "int" else value)

    bind(config, option.argument, widget, property, lambda: arguments.value_of(config, option), write)
    return widget


def _slider(option: Option) -> GimpUi.SpinScale:
    span = option.maximum - option.minimum
    digits = 0 if option.kind == "int" or span >= 150 else 1 if span > 20 else 2
    while round(option.default, digits) != option.default:
        digits += 1
    step = 10.0**-digits
    adjustment = Gtk.Adjustment(
        lower=option.minimum, upper=option.maximum, step_increment=step, page_increment=10 * step
    )
    return GimpUi.SpinScale.new(adjustment, option.label, digits)
