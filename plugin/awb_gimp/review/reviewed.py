"""Gives each picture of a batch what its review decided."""

from pathlib import Path

from ..engine import Engine
from ..engine_types import Summary
from ..folders.picture import SLOT, Picture
from ..language import _
from ..problem import Problem
from .measuring import Measuring


class Reviewed:
    def __init__(self, engine: Engine, measuring: Measuring) -> None:
        self._engine, self._unreadable = engine, measuring.unreadable
        self._photos = {file: photo for photo, file in enumerate(measuring.files)}
        numbers = [each["group"] for each in engine.do_patiently.review_state()["photos"]]
        self.groups: dict[int, list[Path]] = {}
        for file, number in zip(measuring.files, numbers, strict=True):
            if number:
                self.groups.setdefault(number, []).append(file)

    def brighten_for(self, file: Path) -> float:
        return 0.0

    def correction_for(self, file: Path, picture: Picture) -> Summary | None:
        if file not in self._photos:
            raise Problem(
                self._unreadable.get(file) or _("it has changed since it was reviewed; review it again")
            )
        return self._engine.do_patiently.take_reviewed(self._photos[file], str(file), SLOT)
