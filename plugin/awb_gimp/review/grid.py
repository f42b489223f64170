"""The scrolling grid. Only the rows in view have widgets, so a folder of any size costs the same."""

from collections.abc import Callable, Sequence

from ..engine_types import PhotoState
from ..libraries import GLib
from ..ui import toolkit
from ..ui.toolkit import Gdk, Gtk
from .layout import PADDING, Layout, Row
from .sections import Section
from .selection import Selection
from .tile import Tile

_USUAL_TILE_WIDTH, _LEAST_TILE_WIDTH = 210, 140
_STEPS = {"Left": -1, "Right": 1}
_ROWS = {"Up": -1, "Down": 1}
_PAGES = {"Page_Up": -1, "Page_Down": 1}
_ENDS = {"Home": 0, "End": -1}


class Grid:
    def __init__(self, on_change: Callable[[], None], on_activate: Callable[[], None]) -> None:
        """`on_change` tells of another selection or other tiles, and `on_activate` of a double click."""
        self._on_change, self._on_activate = on_change, on_activate
        self.selection, self.layout = Selection(), Layout([], 1, 1)
        self.tiles: dict[int, Tile] = {}
        self.was_used = False  # the user has moved about in it
        self.photos: dict[int, PhotoState] = {}
        self._sections: Sequence[Section] = []
        self._titles: list[Gtk.Label] = []
        self._shown: list[Row] = []
        self._width, self._tile_width = 0, _USUAL_TILE_WIDTH
        self.area = Gtk.Layout(can_focus=True, hexpand=True)
        self.area.add_events(Gdk.EventMask.BUTTON_PRESS_MASK)
        self.widget = toolkit.scrolled(self.area)
        self.widget.set_policy(Gtk.PolicyType.EXTERNAL, Gtk.PolicyType.ALWAYS)
        self.widget.set_size_request(_LEAST_TILE_WIDTH, -1)
        self._scroll = self.widget.get_vadjustment()
        self._scroll.connect("value-changed", lambda _scroll: self._fill())
        # Widgets cannot be added while GTK lays them out.
        self.area.connect("size-allocate", lambda *_event: GLib.idle_add(self._follow_size))
        self.area.connect("key-press-event", self._key_pressed)
        self.area.connect("button-press-event", self._clicked)

    def show(self, photos: dict[int, PhotoState], sections: Sequence[Section]) -> None:
        self.photos, self._sections = photos, sections
        self._arrange()

    def go_to(self, photo: int) -> None:
        self.selection.go_to(photo)
        self.reveal()

    def select(self, photos: Sequence[int]) -> None:
        self.was_used = True
        self.selection.select(photos)
        self._fill()

    def reveal(self) -> None:
        """Scroll to the current photo."""
        if self.selection.current is not None:
            self._scroll.clamp_page(*self.layout.span_of(self.selection.current))
        self._fill()

    def zoom(self, steps: int) -> None:
        """Each step takes one column away."""
        self._tile_width = max(self._width // max(self._columns - steps, 1), _LEAST_TILE_WIDTH)
        self._arrange()
        self.reveal()

    @property
    def _columns(self) -> int:
        return max(round(self._width / self._tile_width), 1)

    def _follow_size(self) -> None:
        if not self.area.get_realized():
            return
        if self._width != self.area.get_allocated_width():
            self._width = self.area.get_allocated_width()
            self._arrange()
        elif self._in_view() != self._shown:
            self._fill()

    def _arrange(self) -> None:
        old, self.layout = self.layout, Layout(self._sections, self._width, self._columns)
        if self.layout.room != old.room:
            self._drop_tiles(keep=set())
        if self.selection.current is None and self.layout.order:
            self.selection.go_to(self.layout.order[0])
        self.area.set_size(self._width, self.layout.height)
        self._scroll.set_step_increment(self.layout.tile_height / 2)
        self._fill()

    def _in_view(self) -> list[Row]:
        top = self._scroll.get_value()
        return self.layout.rows_between(top, top + self._scroll.get_page_size())

    def _fill(self) -> None:
        rows = self._shown = self._in_view()
        self._drop_tiles(keep={photo for row in rows for photo in row.photos})
        while self._titles:
            self._titles.pop().destroy()
        for row in rows:
            if not row.photos:
                self._put_title(row)
            for column, photo in enumerate(row.photos):
                self._put_tile(photo, column * self.layout.tile_width, row)
        self._on_change()

    def _put_title(self, row: Row) -> None:
        title = Gtk.Label(visible=True, yalign=0.7, height_request=row.height)
        title.set_markup(f"<b>{GLib.markup_escape_text(row.section.title)}</b>")
        self.area.put(title, PADDING, row.top)
        self._titles.append(title)

    def _put_tile(self, photo: int, left: int, row: Row) -> None:
        if tile := self.tiles.get(photo):
            self.area.move(tile.widget, left, row.top)
        else:
            tile = self.tiles[photo] = Tile(self.layout.room)
            self.area.put(tile.widget, left, row.top)
            tile.widget.show_all()
        tile.describe(self.photos[photo], row.section.group)
        tile.mark(photo in self.selection.photos, photo == self.selection.current)

    def _drop_tiles(self, keep: set[int]) -> None:
        for photo in self.tiles.keys() - keep:
            self.tiles.pop(photo).widget.destroy()

    def _key_pressed(self, _area: Gtk.Widget, event: Gdk.EventKey) -> bool:
        key, current = (Gdk.keyval_name(event.keyval) or "").removeprefix("KP_"), self.selection.current
        if current is None or (photo := self._photo_at_key(key, current)) is None:
            return False
        if key == "space":
            self.selection.toggle(photo)
        elif event.state & Gdk.ModifierType.SHIFT_MASK:
            self.selection.extend_to(photo, self.layout)
        elif event.state & self._toggling:
            self.selection.current = photo
        else:
            self.selection.go_to(photo)
        self.was_used = True
        self.reveal()
        return True

    def _photo_at_key(self, key: str, current: int) -> int | None:
        layout = self.layout
        if key in _STEPS:
            return layout.beside(current, _STEPS[key])
        if key in _ROWS:
            return layout.below(current, _ROWS[key])
        if key in _PAGES:
            rows = max(int(self._scroll.get_page_size() // layout.tile_height), 1)
            return layout.below(current, rows * _PAGES[key])
        if key in _ENDS:
            return layout.order[_ENDS[key]]
        return current if key == "space" else None

    def _clicked(self, _area: Gtk.Widget, event: Gdk.EventButton) -> bool:
        self.area.grab_focus()
        if event.button != Gdk.BUTTON_PRIMARY or not 0 <= event.y < self.layout.height:
            return False
        (row,) = self.layout.rows_between(event.y, event.y)
        column = int(event.x // self.layout.tile_width)
        if not row.photos:
            self.select(row.section.members)
        elif column < len(row.photos):
            self._click_on(row.photos[column], event)
        return True

    def _click_on(self, photo: int, event: Gdk.EventButton) -> None:
        if event.type == Gdk.EventType.DOUBLE_BUTTON_PRESS:
            self._on_activate()
        elif event.state & Gdk.ModifierType.SHIFT_MASK:
            self.selection.extend_to(photo, self.layout)
        elif event.state & self._toggling:
            self.selection.toggle(photo)
        else:
            self.selection.go_to(photo)
        self.was_used = True
        self._fill()

    @property
    def _toggling(self) -> Gdk.ModifierType:
        """Ctrl, or Command on a Mac."""
        return self.area.get_modifier_mask(Gdk.ModifierIntent.MODIFY_SELECTION)
