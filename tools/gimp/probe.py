"""Runs inside the plug-in's dialogs, and says what their windows show. `dialog.py` puts it there and asks."""

import json
import os
from collections.abc import Iterator
from typing import Any

from gi.repository import GLib, Gtk

_QUESTION, _ANSWER = (os.path.join(os.environ["TMPDIR"], f"probe-{name}") for name in ("question", "answer"))


def _shown(widget: Gtk.Widget) -> Iterator[Gtk.Widget]:
    if widget.get_mapped():
        yield widget
        children: list[Gtk.Widget] = []
        if isinstance(widget, Gtk.Container):
            widget.forall(children.append)
        if isinstance(widget, Gtk.Expander) and not widget.get_expanded():  # its content is mapped even so
            children = [widget.get_label_widget()]
        for child in children:
            yield from _shown(child)


def _text(widget: Gtk.Widget) -> str:
    if isinstance(widget, Gtk.ComboBoxText):
        return widget.get_active_text() or ""
    return widget.get_text() if isinstance(widget, Gtk.Label | Gtk.Entry) else ""


def _described(widget: Gtk.Widget, window: Gtk.Window) -> dict[str, Any]:
    (left, top), (x, y) = window.get_window().get_origin()[1:], widget.translate_coordinates(window, 0, 0)
    box = left + x, top + y, left + x + widget.get_allocated_width(), top + y + widget.get_allocated_height()
    button = widget.get_ancestor(Gtk.ToggleButton)
    key = widget.get_mnemonic_keyval() if isinstance(widget, Gtk.Label) else 0
    return {
        "kind": widget.__gtype__.name,
        "text": _text(widget),
        "box": [each * window.get_scale_factor() for each in box],
        "enabled": widget.is_sensitive(),
        "chosen": bool(button and button.get_active()),
        "focused": widget.has_focus(),
        "mnemonic": chr(key) if 0 < key < 0x100 else "",
    }


def _answer() -> bool:
    if os.path.exists(_QUESTION):
        windows = Gtk.Window.list_toplevels()
        widgets = [_described(each, window) for window in windows for each in _shown(window)]
        os.remove(_QUESTION)
        GLib.file_set_contents(_ANSWER, json.dumps(widgets).encode())
    return True


GLib.timeout_add(30, _answer, priority=GLib.PRIORITY_LOW + 1)  # after all the dialog's own work
