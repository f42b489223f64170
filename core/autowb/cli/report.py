"""`--report`: gathers what became of each photo while the batch runs, and writes the page."""

import io
import os
import tempfile
import threading
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from PIL import Image

from .. import Correction, Error, Space
from ..batch import Outcome, Settings, Task, correction_of
from ..choosers.run import Run
from ..disk.atomic import atomic_file
from ..disk.refusals import BadTarget, TargetExists
from ..disk.side_files import check_side_file
from ..files import Picture
from ..files.samples import Pixels
from ..sampling.sample import Sample
from ..shoot.doubt import doubt_in
from ..shoot.evidence import Evidence
from . import report_page
from .arguments import UsageError
from .report_page import Card
from .sheet import shrink

# Up to so many photos, a thumbnail's longer side. The page of 10,000 must still open.
_SIDES = ((300, 480), (2000, 240))
_LEAST_SIDE = 120
_QUALITY = 80
_BACKDROP = (48, 48, 48, 255)


class Report:
    """Raises `Error` at once if `path` may not be written. `failed` never became steps of the run."""

    def __init__(self, path: Path, run: Run, failed: Sequence[tuple[str, str]], settings: Settings) -> None:
        if path.suffix.lower() not in (".html", ".htm"):
            raise UsageError(f"--report {str(path)!r} is no name for a web page; give one like report.html")
        self.path, self._run, self._settings, steps = path, run, settings, run.plan.steps
        self._overwrite = settings.overwrite or (settings.skip_existing and report_page.is_ours(path))
        files = [each for step in steps for each in (step.source, step.target)]
        try:
            check_side_file(path, [*files, *run.inputs], self._overwrite)
        except TargetExists:
            raise Error(f"{path} exists already; add --overwrite, or give --report another name") from None
        except BadTarget as error:
            raise Error(f"{error} with --report") from None
        self._cards = {step: Card(str(step.source)) for step in steps if not step.is_left_out}
        self._failed = [Card(name, error=cause) for name, cause in failed]
        self._side = next((side for most, side in _SIDES if len(steps) <= most), _LEAST_SIDE)
        self._lock = threading.Lock()
        self._spool: BinaryIO = tempfile.TemporaryFile()  # noqa: SIM115  Memory does not grow with the folder.

    def add_picture(self, task: Task, picture: Picture, correction: Correction | None) -> None:
        """Call this before the picture is corrected."""
        card, before = self._cards[task.step], shrink(picture.upright, self._side)
        space = picture.space
        if picture.is_gray:
            before, space = before[..., [0, 0, 0, 1][: before.shape[2] + 2]], Space(curve=space.curve)
        after = before if correction is None else correction.apply(before, space=space, threads=1)
        card.size = before.shape[1], before.shape[0]
        card.before, card.after = (self._spooled(_jpeg(each, space)) for each in (before, after))
        card.group = self._run.group_of(task.step)
        if correction is not None:
            card.light = report_page.light_in_words(correction)
            confidence = correction.details.get("confidence")
            card.confidence = confidence if isinstance(confidence, int | float) else None
            card.doubt = _doubt_in(picture, correction)

    def _add_earlier_result(self, task: Task) -> tuple[None, list[str]]:
        """The result is shown as it is, whatever this run would have made. In place, it alone is left."""
        step, card = task.step, self._cards[task.step]
        before = None
        if not step.in_place:
            picture = self._settings.read(step.source)
            correction = correction_of(task, picture, self._settings)
            is_the_same = task.choice.is_in_target(correction)
            self.add_picture(task, picture, correction if is_the_same else None)
            if is_the_same:
                return None, []
            before = card.before
        self.add_picture(task, self._settings.read(step.target), None)
        card.before = before
        return None, []

    def add_outcome(self, outcome: Outcome[Task, Any]) -> None:
        card = self._cards[outcome.item.step]
        card.notes, card.error = outcome.notes, outcome.error

    def write(self, run: Callable[..., Iterable[Outcome[Task, None]]], tasks: Sequence[Task]) -> None:
        """`run` is like `run_each`, and reads the photos that an earlier run has written."""
        for outcome in run(self._add_earlier_result, [task for task in tasks if task.step.is_done]):
            unseen = [f"it cannot be shown: {outcome.error}"] if outcome.error else []
            self._cards[outcome.item.step].notes = ["written by an earlier run", *unseen]
        try:
            with self._spool, atomic_file(self.path, overwrite=self._overwrite) as file:
                for text in report_page.page([*self._cards.values(), *self._failed], self._read):
                    file.write(text.encode("utf-8"))
        except Error as error:
            raise Error(f"--report: {error}") from None

    def _spooled(self, data: bytes) -> tuple[int, int]:
        with self._lock:
            start = self._spool.seek(0, os.SEEK_END)
            self._spool.write(data)
        return start, len(data)

    def _read(self, start: int, length: int) -> bytes:
        self._spool.seek(start)
        return self._spool.read(length)


def _doubt_in(picture: Picture, correction: Correction) -> float:
    try:
        sample = Sample.of(picture.upright, None, picture.space, picture.capture)
    except Error:  # nothing is visible, so nothing can look wrong
        return 0.0
    return doubt_in(Evidence.of(sample, "auto", {}), correction)


def _jpeg(pixels: Pixels, space: Space) -> bytes:
    image = Image.fromarray(np.ascontiguousarray(space.to_display(pixels)))
    if image.mode == "RGBA":
        image = Image.alpha_composite(Image.new("RGBA", image.size, _BACKDROP), image).convert("RGB")
    data = io.BytesIO()
    image.save(data, "JPEG", quality=_QUALITY, optimize=True)
    return data.getvalue()
