"""Reads the plug-in's open dialog, so that it can be worked by its labels."""

import json
import shutil
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .desktop import Desktop, wait_for
from .session import Workshop

Box = tuple[int, int, int, int]  # left, top, right and bottom, on the screen


class Widget(NamedTuple):
    kind: str
    text: str
    box: Box
    enabled: bool
    chosen: bool
    focused: bool
    mnemonic: str

    def at(self, across: float = 0.5, down: float = 0.5) -> tuple[int, int]:
        left, top, right, bottom = self.box
        return round(left + across * (right - left)), round(top + down * (bottom - top))


def add_probe(workshop: Workshop) -> None:
    ui = workshop.plug_in / "awb_gimp" / "ui"
    shutil.copy(Path(__file__).with_name("probe.py"), ui)
    with (ui / "toolkit.py").open("a") as toolkit:
        toolkit.write("from . import probe\n")


class Dialog:
    """The workshop must have the probe."""

    def __init__(self, desktop: Desktop) -> None:
        self._desktop, self._folder = desktop, desktop.gimp.log.parent

    def widgets(self) -> list[Widget]:
        """Those that show, once the dialog is idle."""
        answer = self._folder / "probe-answer"
        answer.unlink(missing_ok=True)
        (self._folder / "probe-question").touch()
        wait_for(answer.exists, "the dialog's answer")
        return [Widget(**each) for each in json.loads(answer.read_text())]

    def texts(self) -> list[str]:
        return [each.text for each in self.widgets() if each.text]

    def all_of(self, kind: str) -> list[Widget]:
        """From the top of the window down."""
        return sorted((each for each in self.widgets() if each.kind == kind), key=lambda each: each.box[1])

    def find(self, text: str) -> Widget:
        """Waits for a widget with this very text, or else for one that holds it."""

        def holding() -> list[Widget]:
            return [each for each in self.widgets() if text in each.text]

        return min(wait_for(holding, f"the text “{text}”"), key=lambda each: len(each.text))

    def click(self, text: str) -> None:
        self._desktop.click(*self.find(text).at())

    @property
    def readings(self) -> list[str]:
        """The temperature and the tint."""
        return [each.text for each in self.all_of("GimpSpinButton")]

    @property
    def picture(self) -> Widget:
        return max(self.all_of("AwbPicture"), key=lambda each: each.box[2] - each.box[0])

    def small_pictures(self) -> dict[str, Widget]:
        """By their names, in their order."""
        shown = self.widgets()
        pairs = [
            pair for pair in pairwise(shown) if [each.kind for each in pair] == ["AwbPicture", "GtkLabel"]
        ]
        pairs.sort(key=lambda pair: pair[0].box[1::-1])
        return {name.text: picture for picture, name in pairs if name.box[1] >= picture.box[3]}

    def click_picture(self, across: float, down: float) -> None:
        self._desktop.click(*self.picture.at(across, down))

    def pixels(self, picture: Widget | None = None) -> np.ndarray:
        """The dialog's large picture, or another, as the screen shows it."""
        box = (picture or self.picture).box  # which waits for the dialog's work
        self._desktop.settle()
        return np.asarray(self._desktop.capture().crop(box))

    def type(self, mnemonic: str, text: str) -> None:
        self._desktop.keys(f"alt+{mnemonic}", "ctrl+a")
        self._desktop.type(text)
        self._desktop.keys("Tab")
