"""How long the dialog's sliders take to show their result, from the mouse's move to the screen."""

import statistics
import tempfile
import time
from itertools import cycle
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
_RESTS = np.arange(0.1, 1.65, 0.1)  # seconds between moves, so that some meet the canvas's update
_LONGEST = 8.0  # seconds, in which GIMP draws the whole canvas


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
                rows[name] = _drag(desktop, layer)
                desktop.close_dialog("Escape")
    print_table(["A move of Temperature: median and worst", "In the dialog", "On the canvas"], rows)


def _drag(desktop: Desktop, layer: Any) -> list[str]:
    dialog = Dialog(desktop)
    dialog.find("Cooler")
    track = next(each for each in dialog.all_of("GtkScale") if each.box[1] < dialog.picture.box[3])
    in_dialog, is_on_canvas = dialog.picture.at(), bool(layer.get_filters())
    places = cycle([track.at(0.7), track.at(0.3)])
    with desktop.holding(track.at(0.5)):
        quick = [_seconds_to_show(desktop, next(places), in_dialog, rest) for rest in _RESTS]
        if not is_on_canvas:
            return [_summary(quick), "not shown"]
        slow = [_seconds_to_show(desktop, next(places), _ON_CANVAS, _LONGEST) for _ in range(3)]
    return [_summary(quick), _summary(slow)]


def _seconds_to_show(desktop: Desktop, place: tuple[int, int], spot: tuple[int, int], rest: float) -> float:
    """From a move to `place`, with xdotool's start, until the screen changes at `spot`."""
    time.sleep(rest)
    screen, (x, y) = desktop.live_screen(), spot
    before, started = screen[y, x].copy(), time.perf_counter()
    desktop.start_move(place)
    while (screen[y, x] == before).all() and time.perf_counter() - started < _LONGEST:
        time.sleep(0.002)
    return time.perf_counter() - started


def _summary(seconds: list[float]) -> str:
    return f"{1000 * statistics.median(seconds):.0f}, {1000 * max(seconds):.0f} ms"
