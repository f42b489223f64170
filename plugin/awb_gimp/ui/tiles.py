"""Small pictures of results, to click on."""

import math
from collections.abc import Callable, Sequence

from .picture import Picture, Size, fitted
from .toolkit import Gdk, Gtk, Pango, Toggle, column, styled

_RIM = 8  # the style's padding and border, on both sides
_CAPTION_LINES = 2
_STYLE = """
.awb-tile { padding: 2px; border: 2px solid transparent; min-width: 0; }
.awb-tile:checked { border-color: #3584e4; }
"""


class Tile(Toggle):
    def __init__(
        self,
        label: str,
        help: str,
        on_choice: Callable[[], None],
        on_point: Callable[[bool], None] | None = None,
    ) -> None:
        """`on_point` is told when the pointer comes to it, and when it leaves."""
        self.picture = Picture()
        self.caption = Gtk.Label(label=label, ellipsize=Pango.EllipsizeMode.END, max_width_chars=1)
        self.caption.set_properties(wrap=True, lines=_CAPTION_LINES, justify=Gtk.Justification.CENTER)
        super().__init__(column(self.picture, self.caption, gap=1), help, on_choice)
        self.widget.set_properties(relief=Gtk.ReliefStyle.NONE, focus_on_click=False)
        styled(self.widget, "awb-tile", _STYLE)
        if on_point:
            self.widget.connect("enter-notify-event", lambda *_event: on_point(True))
            self.widget.connect("leave-notify-event", lambda *_event: on_point(False))

    def set_label(self, text: str) -> None:
        self.caption.set_text(text)

    def caption_height(self, width: int) -> int:
        layout = self.caption.create_pango_layout(self.caption.get_text())
        layout.set_width(width * Pango.SCALE)
        lines = layout.get_line_count()
        return int(layout.get_pixel_size()[1] // lines * min(lines, _CAPTION_LINES) + 1)


class TileGrid:
    """Fills its room with tiles, in as many columns as make them largest."""

    def __init__(self, on_resized: Callable[[], None]) -> None:
        self._on_resized, self._room = on_resized, (1, 1)
        self._grid = Gtk.Grid(column_homogeneous=True, halign=Gtk.Align.CENTER, valign=Gtk.Align.START)
        self._arranged: object = None
        # With this policy it does not take its content's size for its own least size.
        policy = Gtk.PolicyType.EXTERNAL
        self.widget = Gtk.ScrolledWindow(hscrollbar_policy=policy, vscrollbar_policy=policy, expand=True)
        self.widget.add(self._grid)
        self.widget.get_child().set_shadow_type(Gtk.ShadowType.NONE)
        self.widget.connect("size-allocate", self._resized)

    def arrange(self, tiles: Sequence[Tile], shape: Size) -> Size:
        """Returns the size of their pictures, in GTK's units, for a photo of this `shape`."""

        def size_with(columns: int) -> Size:
            width = max(self._room[0] // columns - _RIM, 1)
            caption = max(tile.caption_height(width) for tile in tiles)
            height = self._room[1] // math.ceil(len(tiles) / columns) - _RIM - caption
            return fitted(shape, (width, max(height, 1)))

        columns = max(range(1, len(tiles) + 1), key=size_with)
        if self._arranged != (list(tiles), columns):
            self._arranged = list(tiles), columns
            for child in self._grid.get_children():
                self._grid.remove(child)
            for place, tile in enumerate(tiles):
                self._grid.attach(tile.widget, place % columns, place // columns, 1, 1)
            self._grid.show_all()
        size = size_with(columns)
        for tile in tiles:  # a name has the whole column, and a picture that is yet to come has its room
            tile.caption.set_size_request(max(self._room[0] // columns - _RIM, 1), -1)
            tile.picture.set_size_request(*size)
        return size

    def _resized(self, _widget: Gtk.Widget, room: Gdk.Rectangle) -> None:
        if (room.width, room.height) != self._room:
            self._room = room.width, room.height
            self._on_resized()
