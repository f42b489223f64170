"""Chooses the folders and the method for a batch, and shows its report."""

from ..folders.batch import DEFAULT_FOLDER
from ..language import _
from ..libraries import Gimp, Gio
from . import toolkit
from .controls import bind
from .method_panel import MethodPanel
from .toolkit import Gtk, column, labelled, row

_WAYS_TO_MEASURE = ("same-as", "match", "gray-card")


def ask(procedure: Gimp.Procedure, config: Gimp.ProcedureConfig) -> bool:
    dialog = toolkit.new_dialog(procedure, config, _("White-Balance a Folder"))
    config.set_property("again", False)  # to be asked for each time
    labels = Gtk.SizeGroup(mode=Gtk.SizeGroupMode.HORIZONTAL)
    file, folder = Gtk.FileChooserAction.OPEN, Gtk.FileChooserAction.SELECT_FOLDER
    usual_place = _("“{name}” inside that folder").format(name=DEFAULT_FOLDER)
    pictures, results, same_as, match = (
        labelled(label, _path_field(dialog, config, argument, kind, empty), labels)
        for label, argument, kind, empty in [
            (_("_Pictures in"), "input-folder", [folder], _("A folder")),
            (_("Save _in"), "output-folder", [folder], usual_place),
            (_("S_ame as"), "same-as", [file, folder], _("A photo, folder or correction")),
            (_("Matc_h"), "match", [file], _("A photo whose look they should have")),
        ]
    )
    subfolders, dates, overwrite, allow_loss, again, review, together = (
        _bound(config, argument, Gtk.CheckButton.new_with_mnemonic(label), "active")
        for label, argument in [
            (_("Include s_ubfolders"), "subfolders"),
            (_("_Keep file dates"), "keep-dates"),
            (_("Replace existing _files"), "overwrite"),
            (_("Allow loss in ori_ginals"), "allow-loss"),
            (_("Correct again"), "again"),
            (_("Re_view before saving"), "review"),
            (_("_Estimate together, by groups that share a light"), "together"),
        ]
    )
    switches = row(
        column(review, subfolders, dates), column(overwrite, allow_loss, again), gap=3 * toolkit.GAP
    )
    span = config.find_property("smooth")
    frames = _bound(config, "smooth", Gtk.SpinButton.new_with_range(span.minimum, span.maximum, 1), "value")
    smooth = labelled(_("Smoo_th over"), frames, labels)
    frames.set_hexpand(False)
    smooth.add(Gtk.Label(label=_("frames of a time-lapse")))
    methods = MethodPanel(config, Gtk.SizeGroup(mode=labels.get_mode())).widget
    card = labelled(_("Gray car_d"), _card_field(config), labels)
    files = column(pictures, results, switches, Gtk.Separator(), together, same_as, match, card, smooth)
    files.set_size_request(520, -1)
    content = row(files, Gtk.Separator(orientation=Gtk.Orientation.VERTICAL), methods, gap=2 * toolkit.GAP)

    def check(*_changed: object) -> None:
        dialog.set_response_sensitive(Gtk.ResponseType.OK, config.get_property("input-folder") is not None)
        allow_loss.set_sensitive(config.get_property("overwrite"))
        again.set_sensitive(config.get_property("overwrite"))
        has_one, matches, has_card = (bool(config.get_property(each)) for each in _WAYS_TO_MEASURE)
        smooth.set_sensitive(not has_one)
        match.set_sensitive(not has_one)
        card.set_sensitive(has_one or not matches)
        together.set_sensitive(not (has_one or matches or has_card) and config.get_property("smooth") == 1)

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


def _card_field(config: Gimp.ProcedureConfig) -> Gtk.Widget:
    """Nobody knows a place in pixels, so it can be taken from an open frame."""
    entry = Gtk.Entry(placeholder_text=_("Left, top, width, height"), hexpand=True, activates_default=True)
    entry.set_tooltip_text(config.find_property("gray-card").blurb)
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
    field = row(entry, button)
    field.connect("mnemonic-activate", lambda *_event: entry.grab_focus() or True)
    return field


def _path_field(
    dialog: Gtk.Dialog,
    config: Gimp.ProcedureConfig,
    argument: str,
    actions: list[Gtk.FileChooserAction],
    empty: str,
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

    def browse(_button: Gtk.Button, action: Gtk.FileChooserAction) -> None:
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
    field = row(entry)
    for action in actions:  # no system's chooser takes both files and folders
        button = Gtk.Button(label=_("Browse…") if action == actions[0] else _("Folder…"))
        button.connect("clicked", browse, action)
        field.add(button)
    field.connect("mnemonic-activate", lambda *_event: entry.grab_focus() or True)
    return field
