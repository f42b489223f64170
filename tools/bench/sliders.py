"""How long the dialog's sliders take to show their result, from the mouse's move to the screen."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..gimp.desktop import FADED, MAIN, MIXED_LIGHT, UNDERWATER, Desktop
from ..gimp.dialog import Dialog, add_probe
from ..gimp.session import Workshop
from ..gimp.system import find_system
from .measures import depths, in_two_lights, photo, print_table

_SCREEN = "1920x1080"  # with room for the canvas beside the dialog
_ON_CANVAS = (700, 560)
_MOVES = 12
_LONGEST = 2.0  # seconds
_REST = 0.6  # seconds between two moves


def sliders() -> None:
    rows = {}
    pixels = dict(depths(photo()))
    cases = {
        "`auto`, 8-bit": (pixels["8-bit"], MAIN),
        "`auto`, float": (pixels["float"], MAIN),
        "`faded`, 8-bit": (pixels["8-bit"], FADED),
        "`underwater`, 8-bit": (pixels["8-bit"][..., ::-1], UNDERWATER),
        "`mixed-light`, 8-bit": (in_two_lights(pixels["8-bit"]), MIXED_LIGHT),
    }
    with tempfile.TemporaryDirectory() as folder:
        workshop = Workshop(find_system(), Path(folder))
        add_probe(workshop)
        with workshop.gimp(_SCREEN) as gimp:
            desktop = Desktop(gimp)
            for name, (each, entry) in cases.items():
                layer = gimp.layer(np.ascontiguousarray(each))
                desktop.show(layer.get_image())
                desktop.fit_image()
                desktop.open_dialog(*entry)
                rows[name] = [_summary(column) for column in zip(*_drag(desktop, layer), strict=True)]
                desktop.close_dialog("Escape")
    print_table(["A move of Temperature: median and worst", "In the dialog", "On the canvas"], rows)


def _drag(desktop: Desktop, layer: Any) -> Iterator[list[float | None]]:
    """For each move, the seconds until the middle of each preview changes. They include xdotool's start."""
    dialog = Dialog(desktop)
    dialog.find("Cooler")
    track = next(each for each in dialog.all_of("GtkScale") if each.box[1] < dialog.picture.box[3])
    spots = [dialog.picture.at(), *([_ON_CANVAS] if layer.get_filters() else [])]
    screen = desktop.live_screen()
    with desktop.holding(track.at(0.5)):
        for move in range(_MOVES):
            time.sleep(_REST)
            before = [screen[y, x].copy() for x, y in spots]
            seconds: list[float | None] = [None, None]
            started = time.perf_counter()
            desktop.start_move(track.at(0.3 if move % 2 else 0.7))
            while None in seconds[: len(spots)]:
                time.sleep(0.002)
                passed = time.perf_counter() - started
                for index, (x, y) in enumerate(spots):
                    if seconds[index] is None and (
                        (screen[y, x] != before[index]).any() or passed > _LONGEST
                    ):
                        seconds[index] = passed
            yield seconds


def _summary(seconds: tuple[Any, ...]) -> str:
    if None in seconds:
        return "not shown"
    return f"{1000 * statistics.median(seconds):.0f}, {1000 * max(seconds):.0f} ms"
