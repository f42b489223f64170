"""Beside the grid: the current photo, large, before and after, and its alternatives."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import zip_longest

from ..language import _
from ..libraries import GLib
from ..ui.picture import Picture, Size
from ..ui.tiles import Tile, TileGrid
from ..ui.toolkit import GAP, Gdk, Gtk, Pango, column, paragraph, row, say

ALTERNATIVES = 6
_NOTE_LINES = 2
_FADED = 0.4
_TILES_SHARE = 0.28  # of the height, at most
_CAPTION = 22  # the room for a line of text


class Stage:
    def __init__(self, on_choice: Callable[[int], None], on_change: Callable[[], None]) -> None:
        """`on_choice` is told an alternative's place, and `on_change` of another size or `pointed`."""
        self._on_change = on_change
        self.pointed: str | None = None  # the id of the alternative under the pointer
        self.room, self.tile_size = (0, 0), (0, 0)  # for a large picture, and of a small one
        self.alternatives: Mapping[str, str] = {}  # their labels, by id
        self._title = Gtk.Label(xalign=0, ellipsize=Pango.EllipsizeMode.MIDDLE, max_width_chars=1)
        self._note = paragraph(dim=True, lines=_NOTE_LINES)
        self._note.set_properties(lines=_NOTE_LINES, ellipsize=Pango.EllipsizeMode.END)
        self.before, self.after, self._caption = Picture(), Picture(), Gtk.Label()
        pair = row(
            column(self.before, Gtk.Label(label=_("Before")), gap=2), column(self.after, self._caption, gap=2)
        )
        pair.set_properties(halign=Gtk.Align.CENTER, valign=Gtk.Align.CENTER)
        self._caption.set_properties(ellipsize=Pango.EllipsizeMode.END, max_width_chars=1)
        policy = Gtk.PolicyType.EXTERNAL  # so that the pictures follow the window, and not the reverse
        self._pair = Gtk.ScrolledWindow(hscrollbar_policy=policy, vscrollbar_policy=policy, expand=True)
        self._pair.add(pair)
        self._pair.get_child().set_shadow_type(Gtk.ShadowType.NONE)
        self.tiles = [Tile("", "", partial(on_choice, place)) for place in range(ALTERNATIVES)]
        for place, tile in enumerate(self.tiles):
            # Only a pointer that moves points. One that rests there must not hide the next photo's result.
            tile.widget.set_can_focus(False)
            tile.widget.add_events(Gdk.EventMask.POINTER_MOTION_MASK)
            tile.widget.connect("motion-notify-event", partial(self._point, place))
            tile.widget.connect("leave-notify-event", partial(self._point, None))
        self._tile_grid = TileGrid(self._resized)
        self._tile_grid.widget.set_vexpand(False)
        self.widget = column(column(self._title, self._note, gap=2), self._pair, self._tile_grid.widget)
        self._pair.connect("size-allocate", lambda *_event: self._resized())

    def name(self, title: str, caption: str) -> None:
        say(self._title, title, "<b>{}</b>")
        say(
            self._caption,
            _("After: {choice}").format(choice=self.alternatives[self.pointed]) if self.pointed else caption,
        )

    def remark(self, text: str) -> None:
        say(self._note, text)
        self._note.set_tooltip_text(text)

    def offer(self, alternatives: Mapping[str, str]) -> None:
        """With none, the old pictures fade but stay, so that nothing flickers."""
        self.alternatives, self.pointed = alternatives, None
        self._tile_grid.widget.set_opacity(1 if alternatives else _FADED)
        for place, (tile, label) in enumerate(zip_longest(self.tiles, alternatives.values()), 1):
            say(tile.caption, label or "", f"<small><b>{place if label else ''}</b> {{}}</small>")
            if alternatives:
                tile.widget.set_child_visible(bool(label))

    def mark(self, id: str) -> None:
        ids = list(self.alternatives)
        for place, tile in enumerate(self.tiles):
            tile.mark(ids[place : place + 1] == [id])

    def _point(self, place: int | None, *_event: object) -> None:
        pointed = next((id for at, id in enumerate(self.alternatives) if at == place), None)
        if pointed != self.pointed:
            self.pointed = pointed
            self._on_change()

    def _resized(self) -> None:
        GLib.idle_add(self._follow_size)  # sizes cannot be asked for while GTK lays widgets out

    def _follow_size(self) -> None:
        if not self.widget.get_realized():
            return
        whole, pair = self.widget.get_allocation(), self._pair.get_allocation()
        height = min(whole.width // ALTERNATIVES + _CAPTION, round(_TILES_SHARE * whole.height))
        self._tile_grid.widget.set_size_request(-1, height)
        room: Size = max((pair.width - GAP) // 2, 1), max(pair.height - _CAPTION, 1)
        sizes = room, self._tile_grid.arrange(self.tiles, (1, 1))
        if sizes != (self.room, self.tile_size):
            self.room, self.tile_size = sizes
            self._on_change()
