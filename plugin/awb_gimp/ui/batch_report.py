"""Shows what became of a folder's files."""

from ..language import _
from . import toolkit
from .toolkit import GAP, GimpUi, Gtk, column

_WIDTH, _LEAST_HEIGHT, _MOST_HEIGHT = 640, 100, 420
_LINE_HEIGHT = 44  # most lines wrap once


def show_report(report: str) -> None:
    height = min(_LEAST_HEIGHT + _LINE_HEIGHT * len(report.splitlines()), _MOST_HEIGHT)
    dialog = Gtk.Dialog(title=_("Folder Batch"), default_width=_WIDTH, default_height=height)
    dialog.add_button(_("_Close"), Gtk.ResponseType.CLOSE)
    GimpUi.window_set_transient(dialog)
    dialog.set_keep_above(True)  # a plug-in has no icon in a Mac's Dock, by which to find its window
    text = Gtk.TextView(editable=False, wrap_mode=Gtk.WrapMode.WORD_CHAR, pixels_below_lines=GAP)
    text.set_properties(left_margin=GAP, right_margin=GAP, top_margin=GAP)
    text.get_buffer().set_text(report)
    toolkit.run(
        dialog, column(toolkit.scrolled(text)), dialog.get_widget_for_response(Gtk.ResponseType.CLOSE)
    )
