"""Copies, pastes, saves and loads the dialog's correction, and reaches GIMP's saved settings."""

import os
from collections.abc import Callable

from .. import clipboard
from ..language import _
from ..libraries import Gimp, Gio
from ..problem import EngineLost, Problem
from ..ui.toolkit import Gtk, hide_settings_row
from ..ui.window_state import WindowState
from .preview_model import PreviewModel

_LARGEST_FILE = 4 << 20  # far beyond any correction, so that a film picked by mistake is not read


class SharingMenu:
    def __init__(
        self, dialog: Gtk.Dialog, model: PreviewModel, state: WindowState, guard: Callable[..., None]
    ) -> None:
        """`guard` runs a function, and deals with a lost engine."""
        self._dialog, self._model, self._state = dialog, model, state
        self._needing_result: list[Gtk.Widget] = []
        menu = Gtk.Menu()

        def item(label: str, action: Callable[[], None]) -> Gtk.Widget:
            entry = Gtk.MenuItem.new_with_mnemonic(label)
            entry.connect("activate", lambda _entry: guard(self._attempt, action))
            menu.add(entry)
            return entry

        copy = item(_("_Copy White Balance"), lambda: clipboard.copy(model.stored()))
        paste = item(_("_Paste White Balance"), lambda: model.take(clipboard.copied().encode()))
        menu.add(Gtk.SeparatorMenuItem())
        item(_("_Load Correction…"), self._load)
        save = item(_("_Save Correction…"), lambda: self._save("json"))
        cube = item(_("Save as a .cube _Table…"), lambda: self._save("cube"))
        self._needing_result = [copy, save, cube]
        menu.add(Gtk.SeparatorMenuItem())
        load_settings, save_settings = hide_settings_row(dialog)
        remember = item(_("_Remember the Method and Sliders"), save_settings.clicked)
        recall = item(_("_Use the Remembered Ones"), load_settings.clicked)
        for entry in (remember, recall):
            entry.set_tooltip_text(_("Unlike a saved correction, they measure each photo anew."))

        def show(_menu: Gtk.Menu) -> None:
            paste.set_sensitive(clipboard.has_copied())
            recall.set_sensitive(load_settings.get_sensitive())

        menu.show_all()
        menu.connect("show", show)
        self.widget = Gtk.MenuButton(label=_("Cop_y, Paste, Save, Load…"), use_underline=True, popup=menu)
        self.widget.set_tooltip_text(_("Give other pictures, or a video, the very same correction."))

    def update(self, has_result: bool) -> None:
        for entry in self._needing_result:
            entry.set_sensitive(has_result)

    def _load(self) -> None:
        if file := self._choose(_("Load Correction"), Gtk.FileChooserAction.OPEN, "json"):
            with open(file.get_path(), "rb") as source:
                self._model.take(source.read(_LARGEST_FILE))

    def _save(self, suffix: str) -> None:
        text = self._model.stored(suffix)  # what cannot be saved is said before a name is asked for
        if file := self._choose(_("Save Correction"), Gtk.FileChooserAction.SAVE, suffix):
            if not os.path.splitext(file.get_basename())[1]:
                file = _with_suffix(file, suffix)
            photos = [each.get_path() for image in Gimp.get_images() if (each := image.get_file())]
            self._model.engine.do_patiently.write_side_file(
                file.get_path(), text.encode(), list(filter(None, photos)), overwrite=True
            )

    def _choose(self, title: str, action: Gtk.FileChooserAction, suffix: str) -> Gio.File | None:
        chooser = Gtk.FileChooserNative.new(title, self._dialog, action, None, None)
        for name, pattern in ((f"*.{suffix}", f"*.{suffix}"), (_("All files"), "*")):
            kind = Gtk.FileFilter()
            kind.set_name(name)
            kind.add_pattern(pattern)
            chooser.add_filter(kind)
        photo = self._model.layer.get_image().get_file()
        beside, name = os.path.split((photo and photo.get_path()) or os.path.expanduser("~/white-balance"))
        chooser.set_current_folder(self._state.get("folder", beside))
        if action == Gtk.FileChooserAction.SAVE:
            chooser.set_do_overwrite_confirmation(True)
            chooser.set_current_name(f"{os.path.splitext(name)[0]}.{suffix}")
        file = chooser.get_file() if chooser.run() == Gtk.ResponseType.ACCEPT else None
        chooser.destroy()
        if file:
            self._state.set("folder", os.path.dirname(file.get_path()))
        return file

    def _attempt(self, action: Callable[[], None]) -> None:
        try:
            action()
        except EngineLost:
            raise
        except Problem as problem:
            self._complain(str(problem))
        except OSError as error:
            self._complain(
                _("The file cannot be read ({cause}). Choose another.").format(cause=error.strerror)
            )

    def _complain(self, text: str) -> None:
        box = Gtk.MessageDialog(
            transient_for=self._dialog,
            modal=True,
            message_type=Gtk.MessageType.WARNING,
            buttons=Gtk.ButtonsType.CLOSE,
            text=text,
        )
        box.run()
        box.destroy()


def _with_suffix(file: Gio.File, suffix: str) -> Gio.File:
    """The chooser has not asked about replacing a file of the longer name."""
    longer = Gio.File.new_for_path(f"{file.get_path()}.{suffix}")
    if longer.query_exists(None):
        raise Problem(
            _("“{name}” exists already. To replace it, save under that full name.").format(
                name=longer.get_basename()
            )
        )
    return longer
