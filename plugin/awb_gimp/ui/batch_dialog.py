"""Chooses the folders and the method for a batch, and shows its report."""

from ..folders.batch import DEFAULT_FOLDER
from ..language import _
from ..libraries import Gimp, Gio
from . import toolkit
from .controls import bind
from .method_panel import MethodPanel
from .toolkit import Gtk, column, labelled, row


def ask(procedure: Gimp.Procedure, config: Gimp.ProcedureConfig) -> bool:
    dialog = toolkit.new_dialog(procedure, config, _("White-Balance a Folder"))
    config.set_property("again", False)  # to be asked for each time
    labels = Gtk.SizeGroup(mode=Gtk.SizeGroupMode.HORIZONTAL)
    action = Gtk.FileChooserAction
    usual_place = _("“{name}” inside that folder").format(name=DEFAULT_FOLDER)
    pictures, results, same_as = (
        labelled(label, _path_field(dialog, config, argument, kind, empty), labels)
        for label, argument, kind, empty in [
            (_("_Pictures in"), "input-folder", action.SELECT_FOLDER, _("A folder")),
            (_("Save _in"), "output-folder", action.SELECT_FOLDER, usual_place),
            (_("S_ame as"), "same-as", action.OPEN, _("Each picture is measured by itself")),
        ]
    )
    subfolders, dates, overwrite, allow_loss, again = (
        _bound(config, argument, Gtk.CheckButton.new_with_mnemonic(label), "active")
        for label, argument in [
            (_("Include s_ubfolders"), "subfolders"),
            (_("_Keep file dates"), "keep-dates"),
            (_("Replace existing _files"), "overwrite"),
            (_("Allow loss in ori_ginals"), "allow-loss"),
            (_("Correct again"), "again"),
        ]
    )
    switches = row(column(subfolders, dates), column(overwrite, allow_loss, again), gap=3 * toolkit.GAP)
    span = config.find_property("smooth")
    frames = _bound(config, "smooth", Gtk.SpinButton.new_with_range(span.minimum, span.maximum, 1), "value")
    smooth = labelled(_("Smoo_th over"), frames, labels)
    frames.set_hexpand(False)
    smooth.add(Gtk.Label(label=_("frames of a time-lapse")))
    methods = MethodPanel(config, labels).widget
    content = column(pictures, results, switches, Gtk.Separator(), same_as, smooth, methods)
    content.set_size_request(520, 500)

    def check(*_changed: object) -> None:
        dialog.set_response_sensitive(Gtk.ResponseType.OK, config.get_property("input-folder") is not None)
        allow_loss.set_sensitive(config.get_property("overwrite"))
        again.set_sensitive(config.get_property("overwrite"))
        smooth.set_sensitive(config.get_property("same-as") is None)

    following = config.connect("notify", check)
    check()
    try:
        return toolkit.run(dialog, content)
    finally:
        config.disconnect(following)


def show_report(report: str) -> None:
    dialog = Gtk.Dialog(title=_("Folder Batch"), default_width=640, default_height=360)
    dialog.add_button(_("_Close"), Gtk.ResponseType.CLOSE)
    text = Gtk.TextView(editable=False, wrap_mode=Gtk.WrapMode.WORD_CHAR, pixels_below_lines=toolkit.GAP)
    text.set_properties(left_margin=toolkit.GAP, right_margin=toolkit.GAP, top_margin=toolkit.GAP)
    text.get_buffer().set_text(report)
    toolkit.run(
        dialog, column(toolkit.scrolled(text)), dialog.get_widget_for_response(Gtk.ResponseType.CLOSE)
    )


def _bound(config: Gimp.ProcedureConfig, argument: str, widget: Gtk.Widget, property: str) -> Gtk.Widget:
    kind = type(config.get_property(argument))
    bind(
        *(config, argument, widget, property),
        read=lambda: config.get_property(argument),
        write=lambda value: config.set_property(argument, kind(value)),
    )
    widget.set_tooltip_text(config.find_property(argument).blurb)
    return widget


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

    def browse(_button: Gtk.Button) -> None:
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
    button = Gtk.Button(label=_("Browse…"))
    button.connect("clicked", browse)
    field = row(entry, button)
    field.connect("mnemonic-activate", lambda *_event: entry.grab_focus() or True)
    return field
