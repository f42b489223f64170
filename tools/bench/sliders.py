"""How long the dialog's sliders take to show their result, from the mouse's move to the screen."""

import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np

from ..gimp.desktop import FADED, MAIN, MIXED_LIGHT, UNDERWATER, Desktop
from ..gimp.dialog import Dialog, add_probe
from ..gimp.session import Workshop
from ..gimp.system import find_system
from .measures import depths, in_two_lights, photo, print_table

_SCREEN, _DIALOG = "1920x1080", (920, 640)  # with room for the canvas beside the dialog
_ON_CANVAS = (1000, 500)
_RESTS = np.arange(0.1, 1.65, 0.1)  # seconds between moves, so that some meet the canvas's update
_LONGEST = 8.0  # seconds, in which GIMP draws the whole canvas
_CANVAS_MOVES, _CANVAS_REST = (
    5,
    1.0,
)  # seconds, after which one filter is drawn and the hand still counts as moving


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
                rows[name] = _row(desktop, gimp.layer(np.ascontiguousarray(each)), entry)
    head = "In the dialog", "On the canvas", "Against Color Temperature", "The first move after a rest"
    print_table(["A move of Temperature: median and worst", *head], rows)


def _row(desktop: Desktop, layer: Any, entry: list[str]) -> list[str]:
    desktop.show(layer.get_image())
    desktop.fit_image()
    theirs = _color_temperature(desktop, layer)
    desktop.resize(desktop.open_dialog(*entry), *_DIALOG)
    desktop.press("alt+j")
    dialog = Dialog(desktop)
    dialog.find("Cooler")
    track = dialog.all_of("GtkScale")[0]
    moves = cycle(partial(desktop.start_move, track.at(place)) for place in (0.7, 0.3))
    in_dialog = dialog.picture.at()
    with desktop.holding(track.at(0.5)):
        row = [_summary([_seconds_to_show(desktop, next(moves), in_dialog, rest) for rest in _RESTS])]
        if layer.get_filters():
            ours = [_seconds_to_show(desktop, next(moves), _ON_CANVAS, _CANVAS_REST) for _ in theirs]
            first = _seconds_to_show(desktop, next(moves), _ON_CANVAS, _LONGEST)
            mine, other = statistics.median(ours), statistics.median(theirs)
            row += [_summary(ours), f"{mine / other:.2f}× ({1000 * other:.0f} ms)", f"{1000 * first:.0f} ms"]
        else:
            row += ["not shown", "", ""]
    desktop.close_dialog("Escape")
    return row


def _color_temperature(desktop: Desktop, layer: Any) -> list[float]:
    """The seconds in which the canvas follows each change of GIMP's own filter."""
    gimp = desktop.gimp.Gimp
    effect = gimp.DrawableFilter.new(layer, "gegl:color-temperature", "theirs")
    layer.append_filter(effect)
    kelvins = cycle([4500.0, 9000.0])

    def move() -> None:
        desktop.move((0, 0))  # as long as it takes for ours
        effect.get_config().set_property("intended-temperature", next(kelvins))
        effect.update()
        gimp.displays_flush()

    seconds = [_seconds_to_show(desktop, move, _ON_CANVAS, _CANVAS_REST) for _ in range(1 + _CANVAS_MOVES)]
    effect.delete()
    return seconds[1:]


def _seconds_to_show(desktop: Desktop, move: Callable[[], None], spot: tuple[int, int], rest: float) -> float:
    """From the start of a `move` until the screen changes at `spot`."""
    time.sleep(rest)
    x, y = spot
    row = desktop.live_screen()[y, x - 20 : x + 20]  # one pixel might be black
    before, started = row.copy(), time.perf_counter()
    move()
    while (row == before).all() and time.perf_counter() - started < _LONGEST:
        time.sleep(0.002)
    return time.perf_counter() - started


def _summary(seconds: list[float]) -> str:
    return f"{1000 * statistics.median(seconds):.0f}, {1000 * max(seconds):.0f} ms"
