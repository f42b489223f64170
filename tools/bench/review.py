"""How soon the review window shows a large folder, and how it answers while it measures."""

import os
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image

from ..gimp.desktop import SCREEN, Desktop
from ..gimp.dialog import Dialog, add_probe
from ..gimp.review import REVIEW_TITLE, fill_in_batch
from ..gimp.session import Workshop
from ..gimp.system import find_system
from .measures import peak_memory, photo, print_table, timed

_PHOTOS, _ROUNDS = 300, 10
_FIRST_TILE = np.s_[70:190:4, :200:4, :3]  # of the screen
_COLOURFUL = 40  # code values between a pixel's channels; GIMP's windows are gray
_ENOUGH = 0.1  # of the first tile's pixels
_LONGEST = 30.0  # seconds


def review() -> None:
    with tempfile.TemporaryDirectory() as name:
        workshop = Workshop(find_system(), Path(name))
        add_probe(workshop)
        folder = workshop.folder / "shoot"
        folder.mkdir()
        Image.fromarray(photo()).save(folder / "0.jpg", quality=92)
        for number in range(1, _PHOTOS):
            os.link(folder / "0.jpg", folder / f"{number}.jpg")
        marks = {"plug-in": "auto-white-balance.py", "engine": "engine"}
        with workshop.gimp(SCREEN) as gimp:
            with peak_memory(**{each: str(workshop.plug_in / mark) for each, mark in marks.items()}) as peaks:
                desktop = Desktop(gimp)
                first, answers, whole = _measure(desktop, folder)
                resumed = _resume(desktop, folder)
            opening = min(timed(gimp.open, folder / "0.jpg")() for _ in range(3))
    rows = {
        "The first result": f"{first:.1f} s",
        "A key's answer while it measures: median and worst": (
            f"{1000 * statistics.median(answers):.0f}, {1000 * max(answers):.0f} ms"
        ),
        "All measured and grouped, against GIMP's opening each": (
            f"{whole / _PHOTOS / opening:.2f}× ({whole:.0f} / {_PHOTOS * opening:.0f} s)"
        ),
        "Resumed, until it can be saved, against all measured": f"{resumed / whole:.2f}× ({resumed:.1f} s)",
        **{f"The {each}'s peak memory": f"{peak} MiB" for each, peak in peaks.items()},
    }
    head = ["The review window, from OK", f"{_PHOTOS} JPEGs of 24 megapixels"]
    print_table(head, {name: [cell] for name, cell in rows.items()})


def _measure(desktop: Desktop, folder: Path) -> tuple[float, list[float], float]:
    dialog, screen = Dialog(desktop), desktop.live_screen()
    fill_in_batch(desktop, folder)
    started = time.perf_counter()
    desktop.start_keys("alt+o")
    _wait_until(lambda: (np.ptp(screen[_FIRST_TILE], axis=-1) > _COLOURFUL).mean() > _ENOUGH)
    first = time.perf_counter() - started

    desktop.focus(desktop.window(REVIEW_TITLE))
    dialog.find("1.jpg")
    x, y = min((each for each in dialog.widgets() if each.text == "0.jpg"), key=lambda each: each.box).at(0.9)
    answers = [_seconds_to_answer(desktop, key, screen[y, x]) for key in ["Right", "Left"] * _ROUNDS]

    while not any(text.startswith("Decided:") for text in dialog.texts()):
        time.sleep(1)
    whole = time.perf_counter() - started
    desktop.keys("a")  # a review in which nothing is decided is not kept
    desktop.close_dialog("Escape", REVIEW_TITLE)
    return first, answers, whole


def _resume(desktop: Desktop, folder: Path) -> float:
    desktop.settle()
    fill_in_batch(desktop, folder)
    started = time.perf_counter()
    desktop.keys("alt+o")
    desktop.window(REVIEW_TITLE)
    Dialog(desktop).find("Decided:")
    resumed = time.perf_counter() - started
    desktop.close_dialog("Escape", REVIEW_TITLE)
    return resumed


def _seconds_to_answer(desktop: Desktop, key: str, spot: np.ndarray) -> float:
    """From the key, with xdotool's start, until this spot of the live screen changes."""
    time.sleep(0.3)
    before, pressed = spot.copy(), time.perf_counter()
    desktop.start_keys(key)
    _wait_until(lambda: (spot != before).any())
    return time.perf_counter() - pressed


def _wait_until(condition: Callable[[], object]) -> None:
    deadline = time.perf_counter() + _LONGEST
    while not condition():
        assert time.perf_counter() < deadline, "the screen did not change"
        time.sleep(0.005)
