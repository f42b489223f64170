"""Says which correction each picture of a batch gets."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Protocol

from ..engine import Engine
from ..engine_types import Summary
from .estimator import Estimator
from .opening import measure_each
from .picture import SLOT, Picture


class Corrections(Protocol):
    groups: list[list[Path]]  # of photos that were estimated together

    def prepare(self, files: Sequence[Path]) -> None:
        """Measure the files whose corrections depend on each other."""

    def settled(self, file: Path) -> Summary | None:
        """The correction, put into the slot, if it is known after `prepare` without opening the file."""

    def correction_for(self, file: Path, picture: Picture) -> Summary | None:
        """It is put into the slot. None leaves the picture as it is."""


class Estimated:
    """The corrections of a batch without a review."""

    def __init__(self, engine: Engine, estimator: Estimator) -> None:
        self._engine, self._estimator = engine, estimator
        self._numbers: dict[Path, int] = {}  # as the engine knows the files that were measured ahead
        self.groups: list[list[Path]] = []

    def prepare(self, files: Sequence[Path]) -> None:
        if self._estimator.smooths:
            self._measure_ahead(files, self._add_frame)
            self._engine.do_patiently.smooth(self._estimator.span)
        elif self._estimator.groups:
            self._measure_ahead(files, self._estimator.add_to_shoot)
            self.groups = in_groups(list(self._numbers), self._engine.do_patiently.group_shoot())

    def settled(self, file: Path) -> Summary | None:
        if file not in self._numbers:
            return self._estimator.for_all
        take = self._engine.do.take_frame if self._estimator.smooths else self._engine.do.take_from_shoot
        return take(self._numbers[file], SLOT)

    def correction_for(self, file: Path, picture: Picture) -> Summary | None:
        settled = self.settled(file)
        correction = settled or self._estimator.estimate(picture)
        if not settled or self._estimator.groups:
            picture.notes += [each["text"] for each in correction["remarks"]]
        return correction

    def _measure_ahead(self, files: Sequence[Path], add: Callable[[Path, Picture], None]) -> None:
        """A file that fails here fails again in its turn, and is reported then."""
        measured, _causes = measure_each(self._engine, files, add)
        self._numbers = {file: number for number, file in enumerate(measured)}

    def _add_frame(self, _file: Path, picture: Picture) -> None:
        self._estimator.estimate(picture)
        self._engine.do.add_frame(SLOT)


def in_groups(files: Sequence[Path], numbers: Sequence[int | None]) -> list[list[Path]]:
    """`numbers` has each file's group, if any."""
    groups = defaultdict(list)
    for file, number in zip(files, numbers, strict=True):
        if number:
            groups[number].append(file)
    return [members for _number, members in sorted(groups.items())]
