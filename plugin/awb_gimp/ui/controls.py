"""Widgets for one option each. The config holds the value; a widget only shows and edits it."""

from collections.abc import Callable
from typing import Any

from .. import arguments
from ..catalog import Option, choice_label
from ..language import _
from ..libraries import Gegl, Gimp, GObject
from .toolkit import GimpUi, Gtk, Pango, icon_button, labelled, row


def option_widget(config: Gimp.ProcedureConfig, option: Option) -> Gtk.Widget:
    if option.kind == "color":
        widget = labelled(option.label, _colour_button(config, option))
    elif option.kind == "choice":
        entries = {each: _(choice_label(each)) for each in option.choices}
        widget = labelled(option.label, _bound(config, option, combo(entries), "active-id"))
    elif option.kind == "bool":
        widget = _bound(config, option, Gtk.CheckButton(label=option.label), "active")
    else:
        widget = _bound(config, option, _slider(option), "value")
    widget.set_tooltip_text(option.help)
    return widget


def plain_slider(config: Gimp.ProcedureConfig, option: Option) -> Gtk.Widget:
    """With no figure, for an option that is set by eye."""
    slider = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, option.minimum, option.maximum, 0.05)
    slider.set_properties(draw_value=False, round_digits=2, tooltip_text=option.help)
    flags = GObject.BindingFlags.BIDIRECTIONAL | GObject.BindingFlags.SYNC_CREATE
    config.bind_property(option.argument, slider.get_adjustment(), "value", flags)
    return slider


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


def _colour_button(config: Gimp.ProcedureConfig, option: Option) -> Gtk.Widget:
    """The config holds "no colour" as a clear one, which GIMP's own button would show as black."""
    button = GimpUi.ColorButton.new(option.label, 60, 20, Gegl.Color.new("white"), GimpUi.ColorAreaType.FLAT)
    unset = Gtk.Label(label=_("None chosen"))
    overlay = Gtk.Overlay(child=button, hexpand=True)
    overlay.add_overlay(unset)
    overlay.set_overlay_pass_through(unset, True)
    clear = icon_button("edit-clear", _("Forget this colour"), lambda: write(None))

    def read() -> Gegl.Color:
        colour = config.get_property(option.argument)
        is_set = bool(colour and colour.get_rgba()[3])
        button.get_child().set_opacity(is_set)
        unset.set_opacity(not is_set)
        clear.set_sensitive(is_set)
        return colour if is_set else Gegl.Color.new("white")

    def write(colour: Gegl.Color | None) -> None:
        arguments.set_value(config, option, colour)

    bind(config, option.argument, button, "color", read, write)
    return row(overlay, clear, gap=0)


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
