"""From a folder's files to their corrections, in two passes that any executor can run."""

import os
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import Any

from ..correction import Correction
from .capture import Capture, read_capture
from .evidence import Evidence
from .grouping import Photo, groups_of, in_shooting_order, renumbering, with_corrections
from .pooling import with_details

Path = str | os.PathLike[str]


def corrections_by_group(
    paths: Sequence[Path],
    measure: Callable[[Path], tuple[Evidence | None, list[str]]],
    run: Callable[..., Generator[Any, None, None]],
    keeps_own: Callable[[int], bool],
) -> list[Correction | None]:
    """A correction for each photo that is in a group, with that group's number among its details.

    `run` is like `batch.run_each`. A photo that stands alone gets none, so that memory stays flat, unless
    `keeps_own` is true of its place. Nor does a file that fails: it fails again in its turn, aloud.
    """
    with closing(run(_capture_of, paths)) as outcomes:
        captures = [outcome.value or Capture() for outcome in outcomes]
    order = in_shooting_order(captures)
    corrections: list[Correction | None] = [None] * len(paths)
    groups: list[int | None] = [None] * len(paths)
    with closing(run(measure, [paths[at] for at in order])) as outcomes:
        measured = zip(outcomes, order, strict=True)
        photos = (Photo(at, captures[at], outcome.value) for outcome, at in measured if outcome.value)
        for number, group in enumerate(groups_of(photos), 1):
            for photo, correction in with_corrections(group):
                if len(group) > 1:
                    corrections[photo.place], groups[photo.place] = correction, number
                elif keeps_own(photo.place):
                    corrections[photo.place] = correction
    numbers = renumbering(groups)
    numbered: dict[int | None, tuple[Correction, Correction]] = {}  # so that a group still shares one object
    for at, (own, place) in enumerate(zip(corrections, groups, strict=True)):
        if own and place:
            if place not in numbered or numbered[place][0] is not own:
                numbered[place] = own, with_details(own, group=numbers[place])
            corrections[at] = numbered[place][1]
    return corrections


def _capture_of(path: Path) -> tuple[Capture, list[str]]:
    return read_capture(path), []
