"""The dialog's own preview. It fills its room, zooms, pans and takes clicks, by mouse or by keyboard."""

import math
from collections.abc import Callable

from ..language import _
from ..ui.toolkit import Gdk, Gtk
from .picture_area import Marks, PictureArea
from .viewport import Spot, Viewport

_SMALLEST = (240, 140)
_DRAG_THRESHOLD = 4  # a hand moves this far within a click
_CORNER_REACH = 12  # a press this near takes hold of a corner
_KEY_STEP, _LONG_KEY_STEP = 4, 40
_ARROWS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}

Point = tuple[float, float]


class PictureView:
    def __init__(
        self,
        viewport: Viewport,
        on_moved: Callable[[], None],
        on_pick: Callable[[int, int], None],
        on_corner: Callable[[int, Spot], None],
    ) -> None:
        """`on_moved` is told when the viewport shows something else, `on_corner` where one went."""
        self.viewport, self.area = viewport, PictureArea()
        self._on_moved, self._on_pick, self._on_corner = on_moved, on_pick, on_corner
        self._marks = Marks()  # in the layer
        self._held_corner: int | None = None
        self._crosshair: Point | None = None  # in the shown picture, once the keyboard is used
        self._held: Point | None = None
        self._dragged = False
        self._scrolled = 0.0
        # Unlike a box, a layout does not take its child's size for its own least size.
        self.widget = Gtk.Layout(expand=True, can_focus=True)
        self.widget.set_size_request(*_SMALLEST)
        self.widget.get_accessible().set_name(_("The picture"))
        self.widget.add(self.area.widget)
        masks = Gdk.EventMask
        self.widget.add_events(masks.BUTTON_PRESS_MASK | masks.BUTTON_RELEASE_MASK | masks.BUTTON_MOTION_MASK)
        for signal, handler in {
            "size-allocate": self._resized,
            "button-press-event": self._pressed,
            "motion-notify-event": self._moved,
            "button-release-event": self._released,
            "scroll-event": self._wheel,
            "key-press-event": self._key,
            "focus": self._tabbed,
            "focus-out-event": lambda *_event: self._put_crosshair(None),
        }.items():
            self.widget.connect(signal, handler)
        self.area.widget.connect("realize", _use_crosshair)

    def show(self, after: bytes, before: bytes, split: float, marks: Marks) -> None:
        """Pixels for the viewport as it is now, and the spots to mark."""
        self.area.split, self._marks = split, marks
        self.area.after, self.area.before, self.area.size = after, before, self.viewport.size
        self.area.widget.set_size_request(*self.area.size)
        self.widget.move(self.area.widget, *self._corner())
        self._draw()

    def zoom(self, how: str, point: Point | None = None) -> None:
        """`how` is `in`, `out`, `fit` or `full`."""
        point = point or self._crosshair or self._middle()
        if how == "in":
            self.viewport.zoom_in(point)
        elif how == "out":
            self.viewport.zoom_out(point)
        else:
            self.viewport.zoom_to(1.0 if how == "full" else None, point)
        self._on_moved()

    def _draw(self) -> None:
        marks = Marks(*([self.viewport.point_of(spot) for spot in spots] for spots in self._marks))
        if self._crosshair:
            marks = marks._replace(clicks=[*marks.clicks, self._crosshair])
        self.area.marks = marks
        self.area.draw()

    def _middle(self) -> Point:
        return self.viewport.size[0] / 2, self.viewport.size[1] / 2

    def _corner(self) -> tuple[int, int]:
        room, size = self.viewport.room, self.viewport.size
        return (room[0] - size[0]) // 2, (room[1] - size[1]) // 2

    def _point(self, event: Gdk.Event) -> Point:
        left, top = self._corner()
        return event.x - left, event.y - top

    def _pick(self, point: Point) -> None:
        if all(0 <= at < length for at, length in zip(point, self.viewport.size, strict=True)):
            self._on_pick(int(point[0]), int(point[1]))

    def _resized(self, _widget: Gtk.Widget, room: Gdk.Rectangle) -> None:
        if (room.width, room.height) != self.viewport.room:
            self.viewport.room = room.width, room.height
            self._on_moved()

    def _pressed(self, _widget: Gtk.Widget, event: Gdk.Event) -> bool:
        self.widget.grab_focus()
        self._held, self._dragged = (event.x, event.y), False
        distances = [math.dist(self._point(event), corner) for corner in self.area.marks.corners]
        nearest = min(distances, default=math.inf)
        self._held_corner = distances.index(nearest) if nearest <= _CORNER_REACH else None
        return True

    def _moved(self, _widget: Gtk.Widget, event: Gdk.Event) -> bool:
        if self._held_corner is not None:
            self._dragged, corners = True, list(self._marks.corners)
            corners[self._held_corner : self._held_corner + 1] = [self.viewport.spot_at(self._point(event))]
            self._marks = Marks(corners=corners)
            self._draw()
        elif self._held:
            right, down = self._held[0] - event.x, self._held[1] - event.y
            if self._dragged or max(abs(right), abs(down)) > _DRAG_THRESHOLD:
                self._held, self._dragged = (event.x, event.y), True
                self.viewport.pan(right, down)
                self._on_moved()
        return True

    def _released(self, _widget: Gtk.Widget, event: Gdk.Event) -> bool:
        if self._held_corner is not None:
            if self._dragged:
                self._on_corner(self._held_corner, self.viewport.spot_at(self._point(event)))
        elif self._held and not self._dragged and event.button == Gdk.BUTTON_PRIMARY:
            self._pick(self._point(event))
        self._held = self._held_corner = None
        return True

    def _wheel(self, _widget: Gtk.Widget, event: Gdk.Event) -> bool:
        notches = {Gdk.ScrollDirection.UP: -1, Gdk.ScrollDirection.DOWN: 1}
        self._scrolled += notches.get(event.direction, event.delta_y)  # a touchpad sends fractions
        if abs(self._scrolled) >= 1:
            self.zoom("in" if self._scrolled < 0 else "out", self._point(event))
            self._scrolled = 0
        return True

    def _tabbed(self, _widget: Gtk.Widget, _direction: Gtk.DirectionType) -> bool:
        """The crosshair shows that the keyboard has arrived."""
        if not self.widget.is_focus():
            self._put_crosshair(self._middle())
        return False

    def _key(self, _widget: Gtk.Widget, event: Gdk.Event) -> bool:
        key = (Gdk.keyval_name(event.keyval) or "").removeprefix("KP_")
        zooms = {"plus": "in", "equal": "in", "Add": "in", "minus": "out", "Subtract": "out"}
        if how := {**zooms, "1": "full", "0": "fit"}.get(key):
            self.zoom(how)
        elif key in _ARROWS:
            step = _LONG_KEY_STEP if event.state & Gdk.ModifierType.SHIFT_MASK else _KEY_STEP
            self._move_crosshair(step * _ARROWS[key][0], step * _ARROWS[key][1])
        elif key == "space":
            self._pick(self._crosshair or self._middle())
        else:
            return False
        return True

    def _move_crosshair(self, right: int, down: int) -> None:
        """At the edge, the picture moves instead."""
        (x, y), (width, height) = self._crosshair or self._middle(), self.viewport.size
        inside = min(max(x + right, 0), width - 1), min(max(y + down, 0), height - 1)
        self._put_crosshair(inside)
        if inside != (x + right, y + down):
            self.viewport.pan(x + right - inside[0], y + down - inside[1])
            self._on_moved()

    def _put_crosshair(self, point: Point | None) -> None:
        self._crosshair = point
        self._draw()


def _use_crosshair(widget: Gtk.Widget) -> None:
    widget.get_window().set_cursor(Gdk.Cursor.new_from_name(widget.get_display(), "crosshair"))
