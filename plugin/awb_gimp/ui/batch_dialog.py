"""Chooses the folders and the method for a batch."""

from ..folders.batch import DEFAULT_FOLDER
from ..libraries import Gimp, Gio
from . import toolkit
from .controls import bind
from .method_panel import MethodPanel
from .toolkit import Gtk, column, labelled, row


def ask(procedure: Gimp.Procedure, config: Gimp.ProcedureConfig) -> bool:
    dialog = toolkit.new_dialog(procedure, config, "White-Balance a Folder")
    labels = Gtk.SizeGroup(mode=Gtk.SizeGroupMode.HORIZONTAL)
    action = Gtk.FileChooserAction
    places = [
        labelled(label, _path_field(dialog, config, argument, kind, empty), labels)
        for label, argument, kind, empty in [
            ("_Pictures in", "input-folder", action.SELECT_FOLDER, "A folder"),
            ("Save _in", "output-folder", action.SELECT_FOLDER, f"“{DEFAULT_FOLDER}” inside that folder"),
            ("S_ame as", "same-as", action.OPEN, "Each picture is measured by itself"),
        ]
    ]
    overwrite = Gtk.CheckButton.new_with_mnemonic("Replace existing _files")
    bind(
        *(config, "overwrite", overwrite, "active"),
        read=lambda: config.get_property("overwrite"),
        write=lambda on: config.set_property("overwrite", on),
    )
    content = column(*places, overwrite, Gtk.Separator(), MethodPanel(config, labels).widget)
    content.set_size_request(520, 430)

    def check(*_: object) -> None:
        dialog.set_response_sensitive(Gtk.ResponseType.OK, config.get_property("input-folder") is not None)

    following = config.connect("notify::input-folder", check)
    check()
    try:
        return toolkit.run(dialog, content)
    finally:
        config.disconnect(following)


def _path_field(
    dialog: Gtk.Dialog, config: Gimp.ProcedureConfig, argument: str, action: Gtk.FileChooserAction, empty: str
) -> Gtk.Widget:
    """A path to type, paste or browse for. Unlike GTK's chooser button, it can be emptied again."""
    spec = config.find_property(argument)
    entry = Gtk.Entry(placeholder_text=empty, tooltip_text=spec.blurb, hexpand=True, activates_default=True)

    def read() -> str:
        file = config.get_property(argument)
        typed = entry.get_text()
        if file and typed and file.equal(Gio.File.parse_name(typed)):
            return str(typed)  # do not tidy a path while it is being typed
        return str(file.get_parse_name()) if file else ""

    def browse(_: Gtk.Button) -> None:
        chooser = Gtk.FileChooserNative.new(spec.nick, dialog, action, None, None)
        if chooser.run() == Gtk.ResponseType.ACCEPT:
            config.set_property(argument, chooser.get_file())
        chooser.destroy()

    bind(
        config,
        argument,
        entry,
        "text",
        read,
        lambda text: config.set_property(argument, Gio.File.parse_name(text) if text else None),
    )
    button = Gtk.Button(label="Browse…")
    button.connect("clicked", browse)
    field = row(entry, button)
    field.connect("mnemonic-activate", lambda *_: entry.grab_focus() or True)
    return field
