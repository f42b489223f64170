"""The fields of the Folder Batch dialog. Each shows and edits one argument."""

import os

from ..language import _
from ..libraries import Gimp, Gio
from .controls import bind
from .toolkit import Gtk, row

FILE, FOLDER = Gtk.FileChooserAction.OPEN, Gtk.FileChooserAction.SELECT_FOLDER


def switch(config: Gimp.ProcedureConfig, argument: str, label: str) -> Gtk.Widget:
    return _bound(config, argument, Gtk.CheckButton.new_with_mnemonic(label), "active")


def frames_field(config: Gimp.ProcedureConfig) -> Gtk.Widget:
    span = config.find_property("smooth")
    frames = _bound(config, "smooth", Gtk.SpinButton.new_with_range(span.minimum, span.maximum, 1), "value")
    return _field(frames, Gtk.Label(label=_("frames")))


def card_field(config: Gimp.ProcedureConfig) -> Gtk.Widget:
    """Nobody knows a place in pixels, so it can be taken from an open frame."""
    entry = _entry(config, "gray-card", _("Left, top, width, height"))
    bind(
        *(config, "gray-card", entry, "text"),
        read=lambda: config.get_property("gray-card") or "",
        write=lambda text: config.set_property("gray-card", text),
    )
    button = Gtk.Button(
        label=_("From Selection"), tooltip_text=_("Open one of the pictures, and select its card.")
    )

    def take_selection(_button: Gtk.Button) -> None:
        for image in Gimp.get_images():  # the newest first
            is_selected, left, top, right, bottom = Gimp.Selection.bounds(image)[1:]
            if is_selected:
                entry.set_text(f"{left},{top},{right - left},{bottom - top}")
                return
        entry.set_placeholder_text(button.get_tooltip_text())
        entry.set_text("")

    button.connect("clicked", take_selection)
    return _field(entry, button)


def path_field(
    config: Gimp.ProcedureConfig, argument: str, empty: str, *actions: Gtk.FileChooserAction
) -> Gtk.Widget:
    """A path to type, paste or browse for. Unlike GTK's chooser button, it can be emptied again."""
    entry = _entry(config, argument, empty)

    def read() -> str:
        if not entry.is_focus():
            _tidy(config, argument)
        file, typed = config.get_property(argument), entry.get_text()
        if file and typed and file.equal(Gio.File.parse_name(typed)):
            return str(typed)  # do not tidy a path while it is being typed
        return str(file.get_parse_name()) if file else ""

    def write(text: str) -> None:
        config.set_property(argument, Gio.File.parse_name(text) if text else None)

    def browse(button: Gtk.Button, action: Gtk.FileChooserAction) -> None:
        title = config.find_property(argument).nick
        chooser = Gtk.FileChooserNative.new(title, button.get_toplevel(), action, None, None)
        if chooser.run() == Gtk.ResponseType.ACCEPT:
            config.set_property(argument, chooser.get_file())
        chooser.destroy()

    bind(config, argument, entry, "text", read, write)
    buttons = [Gtk.Button(label=label) for label in (_("Browse…"), _("Folder…"))[: len(actions)]]
    for button, action in zip(buttons, actions, strict=True):  # no system's chooser takes files and folders
        button.connect("clicked", browse, action)
    return _field(entry, *buttons)


def _tidy(config: Gimp.ProcedureConfig, argument: str) -> None:
    """GIMP's saved settings double a path's first slash. Only on Windows do two mean something."""
    file = config.get_property(argument)
    if os.name != "nt" and file and (path := file.get_path() or "").startswith("//"):
        config.set_property(argument, Gio.File.new_for_path(path[1:]))


def _entry(config: Gimp.ProcedureConfig, argument: str, empty: str) -> Gtk.Entry:
    help = config.find_property(argument).blurb
    return Gtk.Entry(placeholder_text=empty, tooltip_text=help, hexpand=True, activates_default=True)


def _field(first: Gtk.Widget, *others: Gtk.Widget) -> Gtk.Widget:
    field = row(first, *others)
    field.connect("mnemonic-activate", lambda *_event: first.grab_focus() or True)
    return field


def _bound(config: Gimp.ProcedureConfig, argument: str, widget: Gtk.Widget, property: str) -> Gtk.Widget:
    kind = type(config.get_property(argument))
    bind(
        *(config, argument, widget, property),
        read=lambda: config.get_property(argument),
        write=lambda value: config.set_property(argument, kind(value)),
    )
    widget.set_tooltip_text(config.find_property(argument).blurb)
    return widget
