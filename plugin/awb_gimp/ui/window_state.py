"""How the user left the dialog: its size, its folds and its boxes.

GIMP's own settings will not do, since Cancel drops them and Reset clears them.
"""

import contextlib
import json
import os
from typing import Any

from ..libraries import Gimp, GLib
from .toolkit import Gtk

_FILE = ("plug-in-settings", "auto-white-balance-dialog.json")


class WindowState:
    def __init__(self) -> None:
        self._path = os.path.join(Gimp.directory(), *_FILE)
        self._values: dict[str, Any] = {}
        with contextlib.suppress(OSError, ValueError, TypeError), open(self._path, "rb") as file:
            self._values = dict(json.load(file))

    def get(self, name: str, default: Any) -> Any:
        value = self._values.get(name)
        return value if type(value) is type(default) else default

    def set(self, name: str, value: Any) -> None:
        self._values[name] = value

    def follow(self, name: str, widget: Gtk.Widget, property: str, default: Any) -> None:
        widget.set_property(property, self.get(name, default))
        widget.connect(f"notify::{property}", lambda *_: self.set(name, widget.get_property(property)))

    def save(self) -> None:
        with contextlib.suppress(OSError, GLib.Error):  # not worth a message
            os.makedirs(os.path.dirname(self._path), exist_ok=True)
            GLib.file_set_contents(self._path, json.dumps(self._values).encode())
