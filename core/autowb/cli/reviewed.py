"""`--review`: the decisions of a review in GIMP, as jobs."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from .. import SRGB, Correction, Error
from ..applying.formula import Formula
from ..batch import Job, Task
from ..colour.temperature import temperature_and_tint
from ..shoot.pooling import with_details
from ..shoot.review_file import Entry, ReviewFile
from .inputs import Inputs

_NO_CHANGE = 1.0, 1.0, 1.0
_DAYLIGHT = temperature_and_tint(SRGB.to_xyz @ _NO_CHANGE)
_AS_SHOT = Correction("auto", _NO_CHANGE, _NO_CHANGE, *_DAYLIGHT, Formula(), SRGB, False, ())


class Review:
    """Raises `Error` if the file is missing, damaged or no review."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = ReviewFile(path)
        self._of_source: dict[Path, Entry] = {}

    def decided(self, jobs: list[Job], inputs: Inputs) -> list[Job]:
        """The jobs with their corrections. A photo that nobody has seen fails, rather than get a guess."""
        relative = {each.path: each.relative for each in inputs.sources}
        paths = [Path(job.source) for job in jobs]
        self._of_source = self._file.entries_for({path: relative[path] for path in paths})
        if not self._of_source:
            raise Error(f"{self.path} names none of these pictures; give the folder that was reviewed")
        for path in paths:
            if path not in self._of_source:
                inputs.fail(path, "it is not in the review; review it, or balance it without --review")
                inputs.others.append(path)
        in_group = cache(_in_group)
        return [
            replace(job, correction=in_group(entry.correction or _AS_SHOT, entry.group))
            for job in jobs
            if (entry := self._of_source.get(Path(job.source)))
        ]

    def check(self, task: Task) -> None:
        """Raises `Error` if the photo is no longer the one that was reviewed."""
        self._of_source[task.step.source].check(task.step.source)


def _in_group(correction: Correction, group: int | None) -> Correction:
    return with_details(correction, group=group) if group else correction
