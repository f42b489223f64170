"""The keys for undo and redo in the dialog, and a button for the first."""

from ..language import _
from ..libraries import Gimp
from ..ui.jobs import Jobs
from ..ui.toolkit import Gdk, Gtk, icon_button, shortcut_label
from .history import History

_DRAG_CHECK = 100  # milliseconds


class Undo:
    def __init__(self, dialog: Gtk.Dialog, config: Gimp.ProcedureConfig, jobs: Jobs) -> None:
        self._dialog, self._jobs, self._history = dialog, jobs, History(config)
        help = _("Undo the last step ({keys})").format(keys=shortcut_label("<Primary>z"))
        self.widget = icon_button("edit-undo", help, self._history.undo)
        self.widget.set_properties(valign=Gtk.Align.CENTER, sensitive=False)
        keys = Gtk.AccelGroup()
        for shortcut, action in (
            ("<Primary>z", self._history.undo),
            ("<Primary>y", self._history.redo),
            ("<Primary><Shift>z", self._history.redo),
        ):
            keys.connect(*Gtk.accelerator_parse(shortcut), 0, lambda *_key, action=action: action() or True)
        dialog.add_accel_group(keys)

    def note(self) -> None:
        """The settings are a step, once the mouse lets go: a drag is one step, however often it rests."""
        pointer, window = (
            self._dialog.get_display().get_default_seat().get_pointer(),
            self._dialog.get_window(),
        )
        if pointer and window and window.get_device_position(pointer).mask & Gdk.ModifierType.BUTTON1_MASK:
            self._jobs.soon("note", self.note, _DRAG_CHECK)
            return
        self._history.note()
        self.widget.set_sensitive(self._history.can_undo)
