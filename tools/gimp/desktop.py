"""Works a GIMP on a virtual screen by keyboard and mouse, as a user would."""

import struct
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np
from PIL import Image

from .remote import GimpError
from .session import Session

SCREEN = "1366x768"
DIALOG = "^Auto White Balance$"
_PATIENCE = 40  # seconds; CI runs other jobs beside these
# The way to each entry, from the top of our menu.
ONE_CLICK, MAIN = ["Return"], ["Down", "Return"]
FADED, MIXED_LIGHT, UNDERWATER, BATCH = ([*["Down"] * place, "Return"] for place in range(2, 6))
COPY, PASTE, PASTE_ON_ALL = (["End", "Up", "Up", "Right", *["Down"] * place, "Return"] for place in range(3))
COMPARE, ALL_IMAGES = ["End", "Up", "Right", "Return"], ["End", "Up", "Right", "End", "Return"]
LAST_METHOD = ["End", "Right", "End", "Return"]

T = TypeVar("T")


def wait_for(condition: Callable[[], T], what: str = "the expected change") -> T:
    deadline = time.monotonic() + _PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise GimpError(f"{what} did not come within {_PATIENCE} seconds")
        time.sleep(0.1)
    return result


class Desktop:
    def __init__(self, gimp: Session, filters_key: str = "r") -> None:
        """`filters_key` is the mnemonic of the Filters menu in GIMP's language."""
        self.gimp = gimp
        self._subprocess = gimp.module("subprocess")  # the screen is known only to GIMP's processes
        self._display: Any = None
        self.main_window = self.window("GNU Image Manipulation Program")
        self._filters_key = filters_key

    def show(self, image: Any) -> None:
        """Make `image` the only one on screen."""
        previous, self._display = self._display, self.gimp.Gimp.Display.new(image)
        if previous:
            previous.delete()
        image.clean_all()
        if not previous:
            self.settle()
            self._xdotool("windowmove", self.main_window, 0, 0, "windowsize", self.main_window, "100%", "97%")
        self.settle()

    def fit_image(self) -> None:
        self.keys_in_main_window("alt+v", "z", "f")
        self.settle()

    def keys(self, *keys: str) -> None:
        self._xdotool("key", "--delay", 80, *keys)

    def press(self, shortcut: str) -> None:
        """GTK shows a button pressed for a moment before it acts."""
        self.keys(shortcut)
        self.settle()

    def keys_in_main_window(self, *keys: str) -> None:
        self._xdotool("windowactivate", "--sync", self.main_window, "sleep", 0.2)
        self.keys(*keys)

    def type(self, text: str) -> None:
        self._xdotool("type", "--", text)

    def open_submenu(self) -> None:
        self.keys_in_main_window(f"alt+{self._filters_key}")
        self.settle()
        self.keys("End", "Right", "Right")

    def open_dialog(self, *keys: str, title: str = DIALOG) -> str:
        """Press `keys` in the plug-in's submenu, and return the window that opens."""
        self.open_submenu()
        self.keys(*keys)
        window = self.window(title)
        self.focus(window)
        return window

    def focus(self, window: str) -> None:
        self._xdotool("windowactivate", "--sync", window, "mousemove", 0, 0)
        self.settle()

    def close_dialog(self, key: str, title: str = DIALOG) -> None:
        self.keys(key)
        self.wait_until_closed(title)

    def wait_until_closed(self, title: str = DIALOG) -> None:
        wait_for(lambda: not self._find(title), "the dialog's closing")

    def is_open(self, title: str) -> bool:
        return bool(self._find(title))

    def window(self, title: str) -> str:
        return wait_for(lambda: self._find(title), f"the window {title}")

    def size(self, window: str) -> tuple[int, int]:
        geometry = dict(
            line.split("=") for line in self._xdotool("getwindowgeometry", "--shell", window).split()
        )
        return int(geometry["WIDTH"]), int(geometry["HEIGHT"])

    def resize(self, window: str, width: int, height: int) -> None:
        self._xdotool("windowmove", window, 0, 0, "windowsize", "--sync", window, width, height)

    def click(self, x: int, y: int) -> None:
        self._xdotool("mousemove", x, y, "click", 1, "sleep", 0.2, "mousemove", 0, 0)

    def point_at(self, x: int, y: int) -> None:
        self._xdotool("mousemove", x, y, "sleep", 0.2)

    def drag(self, start: tuple[int, int], end: tuple[int, int], button: int = 1) -> None:
        with self.holding(start, button):
            self._xdotool("mousemove", *end, "sleep", 0.3)
        self.settle()

    @contextmanager
    def holding(self, point: tuple[int, int], button: int = 1) -> Iterator[None]:
        self._xdotool("mousemove", *point, "mousedown", button, "sleep", 0.3)
        yield
        self._xdotool("mouseup", button, "mousemove", 0, 0)

    def move(self, point: tuple[int, int]) -> None:
        self._xdotool("mousemove", *point)

    def start_move(self, point: tuple[int, int]) -> None:
        """Does not wait for the mouse to arrive."""
        self._subprocess.Popen(["xdotool", "mousemove", *map(str, point)])

    def start_keys(self, *keys: str) -> None:
        """Does not wait for the keys to arrive."""
        self._subprocess.Popen(["xdotool", "key", *keys])

    def live_screen(self) -> np.ndarray:
        """The screen's own memory, as rows of BGRX. Xvfb keeps it in an XWD file."""
        data = np.memmap(self.gimp.log.with_suffix("") / "Xvfb_screen0", np.uint8, "r")
        header = struct.unpack(">25I", data[:100].tobytes())
        start, width, height, stride = header[0] + 12 * header[19], header[4], header[5], header[12]
        return data[start : start + height * stride].reshape(height, -1, 4)[:, :width]

    def capture(self, window: str | None = None) -> Image.Image:
        live = self.live_screen()
        screen = Image.frombytes("RGB", live.shape[1::-1], live.tobytes(), "raw", "BGRX")
        if window is None:
            return screen
        place = self._xdotool("mousemove", "--window", window, 0, 0, "getmouselocation", "mousemove", 0, 0)
        left, top = (int(part[2:]) for part in place.split()[:2])
        width, height = self.size(window)
        return screen.crop((left, top, left + width, top + height))

    def settle(self) -> None:
        """Wait until the screen stands still, but for a blinking cursor or marching ants."""
        looks: list[bytes] = []

        def still() -> bool:
            looks.append(self.capture().reduce(64).point(lambda value: value // 4).tobytes())
            return looks[-5:].count(looks[-1]) == 5 or len(looks) > 30

        wait_for(still)

    def _find(self, title: str) -> str:
        return self._xdotool("search", "--onlyvisible", "--name", title).partition("\n")[0]

    def _xdotool(self, *arguments: object) -> str:
        return str(
            self._subprocess.run(["xdotool", *map(str, arguments)], capture_output=True, text=True).stdout
        )
