"""Small pictures of results, to click on."""

from collections.abc import Callable

from ..libraries import GLib
from .toolkit import GdkPixbuf, Gtk, Pango, Toggle, column, styled

THUMBNAIL = (96, 64)
_UNAVAILABLE_OPACITY = 0.35
_STYLE = """
.awb-tile { padding: 3px; border: 2px solid transparent; }
.awb-tile:checked { border-color: #3584e4; }
"""


class Tile(Toggle):
    def __init__(self, label: str, help: str, size: tuple[int, int], on_choice: Callable[[], None]) -> None:
        self._size = size
        self._picture = Gtk.Image()
        self._picture.set_size_request(THUMBNAIL[0], size[1])
        caption = Gtk.Label(ellipsize=Pango.EllipsizeMode.END, max_width_chars=1, wrap=True, lines=2)
        caption.set_justify(Gtk.Justification.CENTER)
        caption.set_markup(f"<small>{GLib.markup_escape_text(label)}</small>")
        super().__init__(column(self._picture, caption, gap=1), help, on_choice)
        self.widget.set_relief(Gtk.ReliefStyle.NONE)
        styled(self.widget, "awb-tile", _STYLE)

    def show(self, pixels: bytes, available: bool = True) -> None:
        width, height = self._size
        stride, rgb = len(pixels) // height, GdkPixbuf.Colorspace.RGB
        has_alpha = stride == 4 * width
        self._picture.set_from_pixbuf(
            GdkPixbuf.Pixbuf.new_from_bytes(GLib.Bytes.new(pixels), rgb, has_alpha, 8, width, height, stride)
        )
        self._picture.set_opacity(1 if available else _UNAVAILABLE_OPACITY)
