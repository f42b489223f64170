"""The ways to choose corrections. Each says what must be measured first, and what follows from that."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from .. import series
from ..applying.formula import Formula
from ..brightening import brightness_of
from ..colour.space import SRGB
from ..colour.temperature import temperature_and_tint
from ..correction import Correction
from ..disk.step import Step
from ..errors import Error, Message
from ..sampling.grid import centres
from ..sampling.sample import Sample
from ..shoot.capture import read_capture
from ..shoot.evidence import Evidence
from ..shoot.grouping import (
    LARGEST_GROUP,
    Member,
    groups_of,
    in_shooting_order,
    renumbering,
    with_corrections,
)
from ..shoot.pooling import pooled, with_details
from ..shoot.review_file import ReviewFile
from ..status import notes_on, what_is_missing
from .keys import GIVEN
from .references import photos_in, unmatchable, unusable
from .request import Reference, Request
from .view import View

_NO_CHANGE = 1.0, 1.0, 1.0
_DAYLIGHT = temperature_and_tint(SRGB.to_xyz @ _NO_CHANGE)
AS_SHOT = Correction("auto", _NO_CHANGE, _NO_CHANGE, *_DAYLIGHT, Formula(), SRGB, False, ())


class Measured(NamedTuple):
    """What `measure` gave for a file. There is no value if it is gray, no picture, or has an `error`."""

    value: Any = None
    notes: Sequence[str] = ()
    error: str | None = None


class Chooser:
    """Each photo is estimated by itself. The other modes change that."""

    mode = "alone"

    def __init__(self, request: Request, references: Sequence[Path] = ()) -> None:
        self.request = request  # with what has been learned from the references
        self.references = references  # photos that give the others their correction
        self.corrections: dict[Step, Correction] = {}  # those known before the file is opened
        self.notes: list[tuple[Path, str]] = []

    def to_measure(self) -> list[Path]:
        """The references that are still to be measured."""
        return []

    @staticmethod
    def measure(request: Request, view: View) -> Any:
        """A pure function with a small result, so that it can run on any executor."""
        raise NotImplementedError

    def learn(self, measured: Iterable[Measured]) -> None:
        """In the order in which the files were asked for."""
        raise NotImplementedError


class Given(Chooser):
    mode = GIVEN


class Reviewed(Given):
    def __init__(self, request: Request, review: Path, output: Path | None, steps: Sequence[Step]) -> None:
        super().__init__(request)
        found = ReviewFile(review).entries_for({step.source: _below(output, step) for step in steps})
        if steps and not found:
            message = "{path} names none of these pictures; give the folder that was reviewed"
            raise Error(message, path=str(review))
        self.entries = {step: found[step.source] for step in steps if step.source in found}
        for step, entry in self.entries.items():
            correction = entry.correction or AS_SHOT
            self.corrections[step] = (
                with_details(correction, group=entry.group) if entry.group else correction
            )


class SameAsPhoto(Chooser):
    mode = "same-as"

    def to_measure(self) -> list[Path]:
        return [] if self.request.correction else list(self.references)

    @staticmethod
    def measure(request: Request, view: View) -> Any:
        return request.plain_correction(view)

    def learn(self, measured: Iterable[Measured]) -> None:
        ((correction, notes, error),) = measured
        if correction is None:
            cause = error or Message("it is no colour photo, so it has no light to measure; choose another")
            raise unusable(self.references[0], cause)
        self._share(self.references[0], correction, notes)

    def _share(self, source: Path, correction: Correction, notes: Sequence[str] = ()) -> None:
        if missing := what_is_missing(correction.details):
            cause = Message(missing.removesuffix(", left as it is"))
            raise unusable(source, Message("{cause}; choose another photo or another method", cause=cause))
        self.notes += [(source, note) for note in (*notes, *notes_on(correction.details))]
        self.request = replace(self.request, correction=correction)


class SameAsFolder(SameAsPhoto):
    mode = "same-as-folder"

    def __init__(self, request: Request, folder: Path, output: Path | None, steps: Sequence[Step]) -> None:
        photos = photos_in(folder, request.subfolders, output, steps)
        self._folder, self._empty = folder, Message("it holds no colour photo; choose another folder")
        if not photos:
            raise unusable(folder, self._empty)
        super().__init__(request, photos)

    def to_measure(self) -> list[Path]:
        """Of a very large folder, an even choice says as much as all."""
        return evenly(super().to_measure(), LARGEST_GROUP)

    @staticmethod
    def measure(request: Request, view: View) -> Any:
        return request.evidence(view)

    def learn(self, measured: Iterable[Measured]) -> None:
        found = dict(zip(self.to_measure(), measured, strict=True))
        errors = {photo: each.error for photo, each in found.items() if each.error}
        if not (evidence := [each.value for each in found.values() if each.value]):
            raise unusable(self._folder, next(iter(errors.values()), self._empty))
        self.notes += [(photo, Message("not measured: {cause}", cause=why)) for photo, why in errors.items()]
        self._share(self._folder, pooled(evidence))


class Match(Chooser):
    mode = "match"

    def to_measure(self) -> list[Path]:
        return [] if self.request.match and self.request.match.sample else list(self.references)

    @staticmethod
    def measure(request: Request, view: View) -> Sample:
        return view.whole

    def learn(self, measured: Iterable[Measured]) -> None:
        ((sample, _, cause),), (path,) = measured, self.references
        try:
            if cause:
                raise Error(cause)
            self.request = replace(self.request, match=Reference.of(path, sample))
        except Error as error:
            raise unmatchable(path, error.message) from None


class Series:
    """Photos whose corrections depend on each other, so that all are measured before any is written."""

    def __init__(self, request: Request, steps: Sequence[Step]) -> None:
        self.request, self.steps = request, list(steps)  # in the order in which they are measured

    @staticmethod
    def measure(request: Request, view: View) -> Any:
        raise NotImplementedError

    def corrections(self, values: Iterable[Any]) -> dict[Step, Correction]:
        """A file without a value gets none: if it failed, it fails again in its turn, aloud."""
        raise NotImplementedError


class Smooth(Series):
    @staticmethod
    def measure(request: Request, view: View) -> series.Frame:
        correction = request.plain_correction(view)
        brightness = (
            brightness_of(correction, view.whole).scaled(request.brighten) if request.brighten else None
        )
        return series.Frame.of(correction, view.whole, brightness)

    def corrections(self, values: Iterable[series.Frame | None]) -> dict[Step, Correction]:
        steady = series.smoothed(list(values), self.request.smooth)
        return {step: each for step, each in zip(self.steps, steady, strict=True) if each}


class Together(Series):
    def __init__(self, request: Request, steps: Sequence[Step]) -> None:
        self._by_name, self._captures = steps, [read_capture(step.source) for step in steps]
        self._order = in_shooting_order(self._captures)
        super().__init__(request, [steps[at] for at in self._order])

    @staticmethod
    def measure(request: Request, view: View) -> Evidence:
        return request.evidence(view)

    def corrections(self, values: Iterable[Evidence | None]) -> dict[Step, Correction]:
        """Memory stays flat, since evidence streams by, and a photo that stands alone is estimated again."""
        photos = (
            Member(at, self._captures[at], each) for each, at in zip(values, self._order, strict=True) if each
        )
        found: dict[int, tuple[Correction, int | None]] = {}
        for number, group in enumerate(groups_of(photos), 1):
            for photo, correction in with_corrections(group):
                # After a stop, a lone photo in place must not join a group of those that are left.
                if len(group) > 1 or self._by_name[photo.place].in_place:
                    found[photo.place] = correction, number if len(group) > 1 else None
        numbers = renumbering(found[at][1] for at in sorted(found))
        numbered = cache(lambda each, group: with_details(each, group=numbers[group]) if group else each)
        return {self._by_name[at]: numbered(*found[at]) for at in sorted(found)}


def chooser_for(request: Request, steps: Sequence[Step], output: Path | None) -> Chooser:
    """The request must be `resolved`. The folder `output` is no part of a folder of references."""
    if request.review:
        return Reviewed(request, request.review, output, steps)
    if request.correction:
        return Given(request)
    if request.same_as and os.path.isdir(request.same_as):
        return SameAsFolder(request, request.same_as, output, steps)
    if request.same_as:
        return SameAsPhoto(request, [request.same_as])
    return Match(request, [request.match.path]) if request.match else Chooser(request)


def series_for(request: Request) -> type[Series] | None:
    return Together if request.together else Smooth if request.smooth > 1 else None


def _below(output: Path | None, step: Step) -> Path:
    """The source's path below the folder that was given, which its target repeats."""
    is_below = output and step.target.parent.is_relative_to(output)
    return Path(step.target.parent.relative_to(output) if output and is_below else "", step.source.name)


def evenly(photos: Sequence[Path], most: int) -> list[Path]:
    return [photos[at] for at in centres(len(photos), min(len(photos), most))]
