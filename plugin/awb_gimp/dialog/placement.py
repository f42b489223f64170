"""Where the main dialog opens, and how large."""

from ..ui.toolkit import Gdk, Gtk
from ..ui.window_state import WindowState

_FIRST_SHARE, _FIRST_SIZES = 0.86, ((1350, 700), (1800, 1100))  # of the screen, within these
_OLD_FIRST_SIZE = (920, 640)  # up to 1.2.0, which stored it as if the user had chosen it
_FRAME = (20, 70)  # what a window's border and title bar, and a task bar, take of the screen


def place(dialog: Gtk.Dialog, state: WindowState) -> None:
    """As it was left, as far as the screen allows. At first it takes most of the screen."""
    screen = screen_in_use()
    room = screen.width - _FRAME[0], screen.height - _FRAME[1]
    width, height = state.get("width", _OLD_FIRST_SIZE[0]), state.get("height", _OLD_FIRST_SIZE[1])
    left, top = state.get("left", 0), state.get("top", 0)
    if (width, height) == _OLD_FIRST_SIZE:
        width, height = map(_within, (round(_FIRST_SHARE * each) for each in room), *_FIRST_SIZES)
        left, top = room[0], (room[1] - height) // 2
    width, height = _within(width, 1, room[0]), _within(height, 1, room[1])
    left, top = _within(left, 0, room[0] - width), _within(top, 0, room[1] - height)
    dialog.set_default_size(width, height)
    dialog.move(screen.x + left, screen.y + top)

    def note(*_response: object) -> None:
        if not dialog.is_maximized():
            (x, y), (width, height) = dialog.get_position(), dialog.get_size()
            place = {"left": x - screen.x, "top": y - screen.y, "width": width, "height": height}
            for name, value in place.items():
                state.set(name, value)

    dialog.connect("response", note)


def screen_in_use() -> Gdk.Rectangle:
    """The monitor under the pointer, without its panels."""
    display = Gdk.Display.get_default()
    pointer = display.get_default_seat().get_pointer()
    x, y = pointer.get_position()[1:] if pointer else (0, 0)
    return display.get_monitor_at_point(x, y).get_workarea()


def _within(value: int, low: int, high: int) -> int:
    return min(max(value, low), high)
