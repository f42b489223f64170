"""Where the main dialog opens, and how large."""

from ..ui.toolkit import Gdk, Gtk
from ..ui.window_state import WindowState

_FIRST_SIZE = (920, 640)
_FRAME = (20, 70)  # what a window's border and title bar, and a task bar, take of the screen


def place(dialog: Gtk.Dialog, state: WindowState) -> None:
    """As it was left, as far as the screen allows. At first it is at the right, beside the canvas."""
    screen = _screen_in_use()
    room = screen.width - _FRAME[0], screen.height - _FRAME[1]
    width = _within(state.get("width", _FIRST_SIZE[0]), 1, room[0])
    height = _within(state.get("height", _FIRST_SIZE[1]), 1, room[1])
    spare = room[0] - width, room[1] - height
    left = _within(state.get("left", spare[0]), 0, spare[0])
    top = _within(state.get("top", spare[1] // 2), 0, spare[1])
    dialog.set_default_size(width, height)
    dialog.move(screen.x + left, screen.y + top)

    def note(*_response: object) -> None:
        if not dialog.is_maximized():
            (x, y), (width, height) = dialog.get_position(), dialog.get_size()
            place = {"left": x - screen.x, "top": y - screen.y, "width": width, "height": height}
            for name, value in place.items():
                state.set(name, value)

    dialog.connect("response", note)


def _screen_in_use() -> Gdk.Rectangle:
    """The monitor under the pointer, without its panels."""
    display = Gdk.Display.get_default()
    pointer = display.get_default_seat().get_pointer()
    x, y = pointer.get_position()[1:] if pointer else (0, 0)
    return display.get_monitor_at_point(x, y).get_workarea()


def _within(value: int, low: int, high: int) -> int:
    return min(max(value, low), high)
