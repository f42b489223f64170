"""Beside the grid: the current photo's other readings, and the actions with their keys."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..engine_types import PhotoState, Thumbnail
from ..folders.report import plain
from ..language import _, ngettext
from ..libraries import GLib
from ..ui import toolkit
from ..ui.toolkit import Gtk, Pango, column, paragraph, row, styled
from .texts import description, reading_text
from .tile import pixbuf_of

READINGS = 6
READING_ROOM = (96, 68)
_COLUMNS = 3
_NOTE_LINES = 3
_STYLE = ".awb-reading { padding: 2px; } .awb-action { padding: 1px 8px; min-height: 22px; }"


class Action(NamedTuple):
    label: str
    help: str
    key: str  # as GTK writes it
    run: Callable[[], object]
    is_possible: Callable[[], bool]


class SidePanel:
    def __init__(self, actions: Sequence[Action], on_reading: Callable[[int], object]) -> None:
        self._title = Gtk.Label(xalign=0, ellipsize=Pango.EllipsizeMode.MIDDLE, max_width_chars=1)
        self._note = paragraph(dim=True)
        self._note.set_properties(lines=_NOTE_LINES, ellipsize=Pango.EllipsizeMode.END)
        self._note.set_size_request(
            -1, self._note.create_pango_layout("\n" * (_NOTE_LINES - 1)).get_pixel_size()[1]
        )
        self._readings = [(Gtk.Image(), Gtk.Label()) for _place in range(READINGS)]
        readings = Gtk.Grid(column_homogeneous=True)
        for place, (picture, caption) in enumerate(self._readings):
            picture.set_size_request(*READING_ROOM)
            caption.set_properties(ellipsize=Pango.EllipsizeMode.END, max_width_chars=1)
            button = _button(column(picture, caption, gap=1), "awb-reading", lambda at=place: on_reading(at))
            button.set_relief(Gtk.ReliefStyle.NONE)
            readings.attach(button, place % _COLUMNS, place // _COLUMNS, 1, 1)
        self._buttons = [(action, _action_button(action)) for action in actions]
        buttons = column(*(button for _action, button in self._buttons), gap=2)
        hint = paragraph(
            _("Left is before, right is after. Arrow keys move, and select with Shift. Zoom with + and −."),
            dim=True,
        )
        self.widget = toolkit.scrolled(column(self._title, self._note, readings, buttons, hint))
        self.widget.set_hexpand(False)

    def describe(self, photo: PhotoState | None, selected: int) -> None:
        title = plain(photo["name"]) if photo else ""
        if selected > 1:
            more = ngettext("{name} and {count} more", "{name} and {count} more", selected - 1)
            title = more.format(name=title, count=selected - 1)
        self._title.set_markup(f"<b>{GLib.markup_escape_text(title)}</b>")
        self._note.set_text(description(photo) if photo else "")
        self._note.set_tooltip_text(self._note.get_text())
        for action, button in self._buttons:
            button.set_sensitive(action.is_possible())

    def show_reading(self, place: int, reading: str, thumbnail: Thumbnail | None) -> None:
        """Without a thumbnail, the photo has no such reading."""
        picture, caption = self._readings[place]
        picture.set_from_pixbuf(pixbuf_of(thumbnail) if thumbnail else None)
        text = GLib.markup_escape_text(reading_text(reading))
        caption.set_markup(f"<small><b>{place + 1}</b> {text}</small>")
        caption.get_ancestor(Gtk.Button).set_tooltip_text(reading_text(reading))


def _action_button(action: Action) -> Gtk.Button:
    key = Gtk.Label(label=Gtk.accelerator_get_label(*Gtk.accelerator_parse(action.key)))
    key.get_style_context().add_class("dim-label")
    button = _button(
        row(Gtk.Label(label=action.label, xalign=0, hexpand=True), key), "awb-action", action.run
    )
    button.set_tooltip_text(action.help)
    return button


def _button(content: Gtk.Widget, style: str, on_click: Callable[..., object]) -> Gtk.Button:
    """It takes no focus, which stays with the grid: each has a key."""
    button = Gtk.Button(child=content, can_focus=False)
    button.connect("clicked", lambda _button: on_click())
    styled(button, style, _STYLE)
    return button
