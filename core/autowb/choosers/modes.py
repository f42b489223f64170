"""Where corrections come from: the photo itself, a file, a review, or photos that serve as references."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from ..containers import read_mark
from ..correction import Correction
from ..disk.marks import Mark
from ..disk.places import entry
from ..disk.plan import Plan
from ..disk.records import is_a_result
from ..disk.step import Step
from ..errors import Error, Message
from ..shoot.grouping import LARGEST_GROUP
from ..shoot.pooling import pooled, with_details
from ..shoot.review_file import Entry, ReviewFile
from ..status import notes_on, what_is_missing
from .choice import AS_SHOT, settled
from .keys import GIVEN, key_digest
from .references import evenly, parsed, photos_in, unmatchable, unusable
from .request import Reference, Request
from .view import View

_NO_PHOTOS = Message("it holds no colour photo; choose another folder")


class Measured(NamedTuple):
    """What was measured on a file. There is no value if it is gray, no picture, or has an `error`."""

    value: Any = None
    notes: Sequence[str] = ()
    error: str | None = None


class Chooser:
    """Each photo is estimated by itself, unless the request holds a correction."""

    mode = "alone"
    references_go_last = False
    # A pure function with a small result, so that it can run on any executor.
    measure: Callable[[Request, View], Any] = staticmethod(Request.plain_correction)

    def __init__(self, request: Request, references: Sequence[Path] = ()) -> None:
        self.request = request  # with what has been learned from the references
        self.references = references  # photos that give the others their correction
        self.to_measure = list(references)
        self.given: dict[Step, Request] = {}  # for files that have a correction of their own
        self.reviewed: dict[Step, Entry] = {}
        self.notes: list[tuple[Path, str]] = []

    def resume(self, plan: Plan, recipe: str) -> None:
        """Take up what earlier runs have done. `recipe` is the request's digest."""

    def learn(self, measured: Iterable[Measured]) -> None:
        """From the files `to_measure`, in their order."""


class Given(Chooser):
    mode = GIVEN


class Reviewed(Given):
    """The request's `brighten` goes before the review's, but a photo that was left as shot stays so."""

    def __init__(self, request: Request, review: Path, output: Path | None, steps: Sequence[Step]) -> None:
        super().__init__(request)
        found = ReviewFile(review).entries_for({step.source: _below(output, step) for step in steps})
        if steps and not found:
            message = "{path} names none of these pictures; give the folder that was reviewed"
            raise Error(message, path=str(review))
        self.reviewed = {step: found[step.source] for step in steps if step.source in found}
        for step, each in self.reviewed.items():
            correction = each.correction or AS_SHOT
            correction = with_details(correction, group=each.group) if each.group else correction
            self.given[step] = settled(
                correction, (request.brighten or each.brighten) if each.correction else 0
            )

    def resume(self, plan: Plan, recipe: str) -> None:
        for step in plan.steps:
            if step.is_due and step not in self.given:
                step.refusal = Error("it is not in the review; review it, or balance it without one")


class SameAsPhoto(Chooser):
    mode = "same-as"

    def resume(self, plan: Plan, recipe: str) -> None:
        """A reference that this request has corrected in place tells what it gave, unless it is due again."""
        if not any(step.in_place for step in plan.steps):
            return
        replaced = plan.replacing(self.references)
        due = {entry(step.source) for step in replaced if step.is_due}
        marks = (Mark.parse(read_mark(photo)) for photo in self.references if entry(photo) not in due)
        carried = (
            each.correction for each in marks if each.correction and key_digest(each.request) == recipe
        )
        noted = (plan.intended(recipe, step) for step in replaced)
        if found := next(filter(None, map(parsed, chain(carried, noted))), None):
            self.request, self.to_measure = replace(self.request, correction=found), []

    def learn(self, measured: Iterable[Measured]) -> None:
        ((correction, notes, error),) = measured
        if correction is None:
            cause = error or Message("it is no colour photo, so it has no light to measure; choose another")
            raise unusable(self.references[0], cause)
        self._share(self.references[0], correction, notes)

    def _share(self, source: Path, correction: Correction, notes: Sequence[str] = ()) -> None:
        if missing := what_is_missing(correction.details):
            raise unusable(source, Message("{cause}; choose another photo or another method", cause=missing))
        self.notes += [(source, note) for note in (*notes, *notes_on(correction.details))]
        self.request = replace(self.request, correction=correction)


class SameAsFolder(SameAsPhoto):
    mode = "same-as-folder"
    measure = staticmethod(Request.evidence)

    def __init__(self, request: Request, folder: Path, output: Path | None, steps: Sequence[Step]) -> None:
        super().__init__(request, photos_in(folder, request.subfolders, output, steps))
        if not self.references:
            raise unusable(folder, _NO_PHOTOS)
        # Of a very large folder, an even choice says as much as all.
        self._folder, self.to_measure = folder, evenly(self.references, LARGEST_GROUP)

    def learn(self, measured: Iterable[Measured]) -> None:
        found = dict(zip(self.to_measure, measured, strict=True))
        errors = {photo: each.error for photo, each in found.items() if each.error}
        if not (evidence := [each.value for each in found.values() if each.value]):
            raise unusable(self._folder, next(iter(errors.values()), _NO_PHOTOS))
        self.notes += [(photo, Message("not measured: {cause}", cause=why)) for photo, why in errors.items()]
        self._share(self._folder, pooled(evidence))


class Match(Chooser):
    mode = "match"
    references_go_last = True  # a resumed run must find the photo as it was

    def __init__(self, request: Request, reference: Reference) -> None:
        super().__init__(request, [reference.path])
        self.to_measure = [] if reference.sample else [reference.path]

    @staticmethod
    def measure(request: Request, view: View) -> Any:
        return view.whole

    def resume(self, plan: Plan, recipe: str) -> None:
        """Once the reference has been replaced, the results that exist stay, and its look holds the bias."""
        for reference in (step for step in plan.replacing(self.references) if step.is_done):
            for step in plan.steps:
                step.is_done |= step.is_due and not step.in_place and is_a_result(step.target)
            if reference.is_alike:
                self.request = replace(self.request, options={**self.request.options, "warmth": 0, "tint": 0})

    def learn(self, measured: Iterable[Measured]) -> None:
        ((sample, _, cause),), (path,) = measured, self.references
        try:
            self.request = replace(self.request, match=Reference.of(path, sample))
        except Error as error:
            raise unmatchable(path, cause or error.message) from None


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
    return Match(request, request.match) if request.match else Chooser(request)


def _below(output: Path | None, step: Step) -> Path:
    """The source's path below the folder that was given, which its target repeats."""
    if output and step.target.parent.is_relative_to(output):
        return step.target.parent.relative_to(output) / step.source.name
    return Path(step.source.name)
