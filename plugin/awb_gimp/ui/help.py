"""A window's Help button. It shows the gist of the guide, since GIMP's manual has no page on this plug-in."""

from ..language import _
from .toolkit import Gdk, Gtk

_LINE_LENGTH = 90  # characters


def add_help(dialog: Gtk.Dialog, *paragraphs: str) -> None:
    """Call this before anything else follows the dialog's responses, and Help will be none of them."""

    def show() -> None:
        box = Gtk.MessageDialog(
            transient_for=dialog,
            modal=True,
            message_type=Gtk.MessageType.OTHER,
            buttons=Gtk.ButtonsType.CLOSE,
            text=dialog.get_title(),
            secondary_text="\n\n".join(paragraphs),
        )
        for label in box.get_message_area().get_children():
            label.set_max_width_chars(_LINE_LENGTH)
        box.run()
        box.destroy()

    def responded(_dialog: Gtk.Dialog, response: int) -> None:
        if response == Gtk.ResponseType.HELP:
            dialog.stop_emission_by_name("response")
            show()

    def pressed(_dialog: Gtk.Dialog, event: Gdk.Event) -> bool:
        if asks := bool(event.keyval == Gdk.KEY_F1):
            show()
        return asks

    dialog.add_button(_("_Help"), Gtk.ResponseType.HELP)  # GIMP's dialogs drop their own for it
    dialog.connect("response", responded)
    dialog.connect("key-press-event", pressed)
