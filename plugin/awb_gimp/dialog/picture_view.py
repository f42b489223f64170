"""The dialog's own preview. It fills its room, zooms, pans and takes picks, by mouse or by keyboard."""

import math
from collections.abc import Callable
from functools import partial

from ..language import _
from ..layers.regions import Region
from ..ui.picture import Size
from ..ui.toolkit import Gdk, Gtk
from .picture_area import Marks, PictureArea, corners_of
from .viewport import Spot, Viewport

_SMALLEST = (240, 140)
_DRAG_THRESHOLD = 4  # a hand moves this far within a click
_CLICK_RADIUS = 3.5  # so much around a click is averaged
_REACH = 10  # a press this near takes hold of a corner, or of the line between before and after
_KEY_STEP, _LONG_KEY_STEP = 4, 40
_ARROWS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}

Point = tuple[float, float]


class PictureView:
    def __init__(
        self,
        viewport: Viewport,
        on_moved: Callable[[], None],
        on_pick: Callable[[Region], None],
        on_corner: Callable[[int, Spot], None],
    ) -> None:
        """`on_moved` is told when the viewport shows something else, `on_corner` where one went."""
        self.viewport, self.area = viewport, PictureArea()
        self._on_moved, self._on_pick, self._on_corner = on_moved, on_pick, on_corner
        self._marks = Marks()  # in the layer
        self._crosshair: Point | None = None  # in the shown picture, once the keyboard is used
        self._start: Point = (0, 0)  # of a drag
        self._follow: Callable[[Point], None] | None = None  # what the drag moves
        self._finish: Callable[[Point], None] | None = None
        self._dragged = False
        self._scrolled = 0.0
        # Unlike a box, a layout does not take its child's size for its own least size.
        self.widget = Gtk.Layout(expand=True, can_focus=True)
        self.widget.set_size_request(*_SMALLEST)
        self.widget.get_accessible().set_name(_("The picture"))
        self.widget.add(self.area.widget)
        masks = Gdk.EventMask
        self.widget.add_events(
            masks.BUTTON_PRESS_MASK | masks.BUTTON_RELEASE_MASK | masks.POINTER_MOTION_MASK
        )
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
        self.widget.connect("notify::scale-factor", lambda *_scale: on_moved())

    @property
    def pixel_size(self) -> Size:
        """Of the shown picture, in the screen's pixels."""
        return self.area.widget.in_pixels(self.viewport.size)

    def show(self, after: bytes, before: bytes, marks: Marks) -> None:
        """Pixels for the viewport as it is now, and what to mark. With `before`, the view is split."""
        self._marks = marks
        self.area.keep(after, before, self.pixel_size)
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
        marks = self._marks.moved(self.viewport.point_of)
        if self._crosshair:
            marks = marks._replace(picks=[*marks.picks, (self._crosshair, self._crosshair)])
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

    def _is_inside(self, point: Point) -> bool:
        return all(0 <= at < length for at, length in zip(point, self.viewport.size, strict=True))

    def _is_on_line(self, point: Point) -> bool:
        return self.area.is_split and abs(point[0] - self.area.split * self.viewport.size[0]) <= _REACH / 2

    def _click(self, point: Point) -> None:
        if self._is_inside(point):
            (x, y), reach = point, _CLICK_RADIUS
            self._on_pick(self.viewport.area_between((x - reach, y - reach), (x + reach, y + reach)))

    def _resized(self, _widget: Gtk.Widget, room: Gdk.Rectangle) -> None:
        if (room.width, room.height) != self.viewport.room:
            self.viewport.room = room.width, room.height
            self._on_moved()

    def _pressed(self, _widget: Gtk.Widget, event: Gdk.Event) -> bool:
        self.widget.grab_focus()
        self._start, self._dragged = self._point(event), False
        distances = [math.dist(self._start, corner) for corner in self.area.marks.corners]
        if event.button != Gdk.BUTTON_PRIMARY:
            self._follow, self._finish = self._pan, None
        elif min(distances, default=math.inf) <= _REACH:
            corner = distances.index(min(distances))
            self._follow = partial(self._drag_corner, corner)
            self._finish = partial(self._drop_corner, corner)
        elif self._is_on_line(self._start):
            self._follow, self._finish = self._drag_line, None
        elif distances:  # a chart has no use for an area
            self._follow, self._finish = self._pan, self._end_click
        else:
            self._follow, self._finish = self._drag_area, self._drop_area
        return True

    def _moved(self, _widget: Gtk.Widget, event: Gdk.Event) -> bool:
        point = self._point(event)
        if self._follow is None:
            shape = "col-resize" if self._is_on_line(point) else "crosshair"
            window = self.widget.get_bin_window()
            window.set_cursor(Gdk.Cursor.new_from_name(window.get_display(), shape))
        elif self._dragged or math.dist(point, self._start) > _DRAG_THRESHOLD:
            self._dragged = True
            self._follow(point)
        return True

    def _released(self, _widget: Gtk.Widget, event: Gdk.Event) -> bool:
        finish, self._follow, self._finish = self._finish, None, None
        if finish:
            finish(self._point(event))
        return True

    def _end_click(self, point: Point) -> None:
        if not self._dragged:
            self._click(point)

    def _pan(self, point: Point) -> None:
        self.viewport.pan(self._start[0] - point[0], self._start[1] - point[1])
        self._start = point
        self._on_moved()

    def _drag_line(self, point: Point) -> None:
        self.area.split = min(max(point[0] / self.viewport.size[0], 0), 1)
        self._draw()

    def _drag_corner(self, corner: int, point: Point) -> None:
        corners = list(self._marks.corners)
        corners[corner : corner + 1] = [self.viewport.spot_at(point)]
        self._marks = Marks(corners=corners)
        self._draw()

    def _drop_corner(self, corner: int, point: Point) -> None:
        if self._dragged:
            self._on_corner(corner, self.viewport.spot_at(point))

    def _drag_area(self, point: Point) -> None:
        self._marks = Marks([corners_of(self.viewport.area_between(self._start, point))])
        self._draw()

    def _drop_area(self, point: Point) -> None:
        self._end_click(point)
        if self._dragged and (self._is_inside(self._start) or self._is_inside(point)):
            self._on_pick(self.viewport.area_between(self._start, point))
        self._on_moved()  # which takes the frame away, if nothing came of it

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
            self._click(self._crosshair or self._middle())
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
