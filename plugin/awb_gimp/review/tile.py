"""One photo in the grid: its result, its name, and what was decided."""

from ..engine_types import PhotoState
from ..folders.report import plain
from ..libraries import GLib
from ..ui.picture import Picture
from ..ui.toolkit import Gtk, Pango, column, row, styled
from .layout import PADDING
from .texts import remark_on

_BORDER = 2
_REMARK_LENGTH = 12  # characters
# A selection is gray, since a colour beside a photo would mislead the eye.
_STYLE = f"""
.awb-photo {{ padding: {PADDING - _BORDER}px; border: {_BORDER}px solid transparent; border-radius: 4px; }}
.awb-photo.selected {{ background-color: alpha(currentColor, 0.22); }}
.awb-photo.current {{ border-color: currentColor; }}
.awb-photo label, .awb-photo box {{ background: none; }}
"""


class Tile:
    def __init__(self, room: tuple[int, int]) -> None:
        self.look: int | None = None  # of the picture that it shows
        self.picture = Picture()
        frame = column()
        frame.set_size_request(*room)
        frame.pack_start(self.picture, True, True, 0)
        self._name = Gtk.Label(
            xalign=0, hexpand=True, ellipsize=Pango.EllipsizeMode.MIDDLE, max_width_chars=1
        )
        self._remark = Gtk.Label(ellipsize=Pango.EllipsizeMode.END, max_width_chars=_REMARK_LENGTH)
        self.widget = column(frame, row(self._name, self._remark), gap=_BORDER)
        styled(self.widget, "awb-photo", _STYLE)

    def describe(self, photo: PhotoState, section_group: int | None) -> None:
        self._name.set_markup(f"<small>{GLib.markup_escape_text(plain(photo['name']))}</small>")
        self._remark.set_markup(
            f"<small><b>{GLib.markup_escape_text(remark_on(photo, section_group))}</b></small>"
        )

    def mark(self, is_selected: bool, is_current: bool) -> None:
        style = self.widget.get_style_context()
        for name, holds in ("selected", is_selected), ("current", is_current):
            (style.add_class if holds else style.remove_class)(name)
