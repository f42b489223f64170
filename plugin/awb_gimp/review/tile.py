"""One photo in the grid: before, after, its name, and what was decided."""

from ..engine_types import PhotoState, Thumbnail
from ..folders.report import plain
from ..libraries import GLib
from ..ui.toolkit import GdkPixbuf, Gtk, Pango, column, row, styled
from .layout import GAP, PADDING
from .texts import decision_text, group_text

_BORDER = 2
# A selection is gray, since a colour beside a photo would mislead the eye.
_STYLE = f"""
.awb-photo {{ padding: {PADDING - _BORDER}px; border: {_BORDER}px solid transparent; border-radius: 4px; }}
.awb-photo.selected {{ background-color: alpha(currentColor, 0.22); }}
.awb-photo.current {{ border-color: currentColor; }}
.awb-photo label, .awb-photo box {{ background: none; }}
"""


class Tile:
    def __init__(self, room: tuple[int, int]) -> None:
        self.look: int | None = None  # of the pictures that it shows
        self._pictures = Gtk.Image(halign=Gtk.Align.END), Gtk.Image(halign=Gtk.Align.START)
        halves = [column(each) for each in self._pictures]
        for half, picture in zip(halves, self._pictures, strict=True):
            half.set_size_request(*room)
            picture.set_vexpand(True)
        self._name = Gtk.Label(
            xalign=0, hexpand=True, ellipsize=Pango.EllipsizeMode.MIDDLE, max_width_chars=1
        )
        self._remark = Gtk.Label(xalign=1)
        self.widget = column(row(*halves, gap=GAP), row(self._name, self._remark), gap=GAP)
        styled(self.widget, "awb-photo", _STYLE)

    def describe(self, photo: PhotoState, names_group: bool) -> None:
        self._name.set_text(plain(photo["name"]))
        group = group_text(photo["group"]) if names_group and photo["group"] else ""
        decision = GLib.markup_escape_text(decision_text(photo))
        parts = GLib.markup_escape_text(group), decision and f"<b>{decision}</b>"
        self._remark.set_markup(f"<small>{'  '.join(filter(None, parts))}</small>")

    def mark(self, is_selected: bool, is_current: bool) -> None:
        style = self.widget.get_style_context()
        for name, holds in ("selected", is_selected), ("current", is_current):
            (style.add_class if holds else style.remove_class)(name)

    def show(self, thumbnails: tuple[Thumbnail, Thumbnail], look: int) -> None:
        self.look = look
        for picture, thumbnail in zip(self._pictures, thumbnails, strict=True):
            picture.set_from_pixbuf(pixbuf_of(thumbnail))


def pixbuf_of(thumbnail: Thumbnail) -> GdkPixbuf.Pixbuf:
    width, height, pixels = thumbnail["width"], thumbnail["height"], thumbnail["pixels"]
    stride = len(pixels) // height
    return GdkPixbuf.Pixbuf.new_from_bytes(
        GLib.Bytes.new(pixels), GdkPixbuf.Colorspace.RGB, stride == 4 * width, 8, width, height, stride
    )
