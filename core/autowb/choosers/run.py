"""One batch: its chooser, its plan for the disk, and what earlier runs have done of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from ..containers import read_mark
from ..correction import Correction
from ..disk.fingerprints import fingerprint
from ..disk.marks import Mark
from ..disk.places import entry
from ..disk.plan import Plan
from ..disk.records import is_a_result
from ..disk.step import Step
from ..errors import Error, Message
from ..shoot.review_file import Entry
from ..status import notes_on
from .keys import GIVEN, correction_digest, key_digest, key_of
from .modes import AS_SHOT, Match, Measured, Reviewed, SameAsPhoto, Series, chooser_for, evenly, series_for
from .references import digests_of
from .request import BRIGHTEN, Request
from .view import View

GRAY = Message("it is a gray picture, so it passes through uncorrected")
_NAMED_REFERENCES = 8  # a folder is the same one while it holds any of these
_LONGEST_IN_A_MARK = 20_000  # characters of a correction; a JPEG's XMP holds 65,000 in all


@dataclass(frozen=True)
class Choice:
    """What is settled for a file before it is opened. It can travel to another process."""

    step: Step
    request: Request  # with the file's correction, unless the picture is to be estimated
    mark: Mark  # all that does not depend on the file
    has_notes: bool  # the correction was measured on this picture, so its remarks are about it
    reviewed: Entry | None = None

    @property
    def needs_pixels(self) -> bool:
        return self.request.correction is None or self.request.brighten > 0

    def reviewed_as(self, correction: Correction | None, brighten: float) -> "Choice":
        """What the user has just decided. None leaves the photo as shot."""
        return replace(self, request=_settled(correction or AS_SHOT, brighten), has_notes=False)

    def check(self) -> None:
        """Raises `Error` if the file is not to be written."""
        if self.step.refusal:
            raise self.step.refusal
        if self.reviewed and self.step.is_due:
            self.reviewed.check(self.step.source)

    def notes_on(self, correction: Correction | None) -> list[str]:
        if correction is None:
            return [GRAY]
        return notes_on(correction.details) if self.has_notes else []

    def mark_for(self, correction: Correction | None) -> str:
        """The text of the mark for a file that gets this correction."""
        return self.step.marked(replace(self.mark, applied=self._digest(correction)))

    def is_in_target(self, correction: Correction | None) -> bool:
        """Whether the result that exists was made with this correction."""
        if fingerprint(self.step.target) == fingerprint(self.step.source):
            return correction is None or correction.is_identity
        return Mark.parse(read_mark(self.step.target)).applied == self._digest(correction)

    def _digest(self, correction: Correction | None) -> str:
        if self.request.correction:
            return correction_digest(self.request.correction, self.request.brighten)
        return correction_digest(correction or AS_SHOT, 0)


@dataclass(frozen=True)
class Round:
    """Files to measure before any is written. Give `learn` what `measure` makes of each, in their order."""

    files: list[Path]
    request: Request
    measure: Callable[[Request, View], Any]
    learn: Callable[[Iterable[Measured]], None]


class Run:
    """Do the rounds `of_references` and `of_series`, write each `choice_for` the steps, and `finish`.

    The request must be `resolved`. `given` corrections take its place for their files. `others` are safe from
    being replaced, as the references are. `output` is the results' folder, and `rules` are those of a `Plan`.
    """

    def __init__(
        self,
        request: Request,
        steps: Sequence[Step],
        given: Mapping[Step, Correction] | None = None,
        others: Sequence[Path] = (),
        output: Path | None = None,
        **rules: bool,
    ) -> None:
        self.chooser = chooser = chooser_for(request, steps, output)
        self.key = key_of(chooser.mode, request)
        self._given = {**chooser.corrections, **(given or {})}
        self._reviewed = chooser.entries if isinstance(chooser, Reviewed) else {}
        self._of_series: dict[Step, Correction] = {}
        self._digests = cache(lambda photo: list(digests_of([photo])))
        self.inputs = [*chooser.references, *filter(None, (request.same_as, request.review)), *others]
        self.plan = Plan(steps, self.inputs, self._is_asked_for, **rules)
        self._references = set(self.plan.replacing(chooser.references))
        self._recipe = key_digest(self.key)
        if isinstance(chooser, Reviewed):
            for step in steps:
                if step.is_due and step not in self._given:
                    step.refusal = Error("it is not in the review; review it, or balance it without one")
        elif isinstance(chooser, SameAsPhoto):
            chooser.request = replace(request, correction=self._recalled())
        elif isinstance(chooser, Match) and any(step.is_done for step in self._references):
            self._go_on_matching()

    @property
    def request(self) -> Request:
        return self.chooser.request

    @property
    def in_turn(self) -> tuple[list[Step], list[Step]]:
        """A photo that others are matched to is replaced after them, so that a resumed run still finds it."""
        last = self._references if isinstance(self.chooser, Match) else set()
        return [step for step in self.plan.steps if step not in last], list(last)

    def of_references(self) -> Round | None:
        def learn(measured: Iterable[Measured]) -> None:
            self.chooser.learn(measured)
            if (shared := self.request.correction) and not self._shared_text:
                due = [step for step in self.plan.steps if step.is_due and step in self._references]
                self.plan.intend(self._recipe, dict.fromkeys(due[:1], shared.to_json(None)))

        files = self.chooser.to_measure()
        return Round(files, self.request, self.chooser.measure, learn) if files else None

    def of_series(self, even_if_done: bool = False) -> Round | None:
        """What a stopped run meant a file to get comes first: its neighbours may have been replaced since."""
        if not (kind := series_for(self.request)):
            return None
        steps = [step for step in self.plan.steps if step not in self._given]
        stored = {step: text for step in steps if (text := self.plan.intended(self._recipe, step))}
        parsed = cache(_parsed)
        self._of_series = {step: each for step, text in stored.items() if (each := parsed(text))}
        if not even_if_done and all(step in self._of_series for step in steps if step.is_due):
            return None
        series: Series = kind(self.request, [step for step in steps if step.is_measurable])

        def learn(measured: Iterable[Measured]) -> None:
            found = series.corrections(each.value for each in measured)
            new = {step: each for step, each in found.items() if step not in self._of_series}
            self._of_series |= new
            if any(step.in_place for step in steps):
                self.plan.intend(self._recipe, {step: _stored(each) for step, each in new.items()})

        return Round([step.source for step in series.steps], self.request, series.measure, learn)

    def choice_for(self, step: Step) -> Choice:
        request, mark = self.request, self._mark
        if step in self._given:
            request = _settled(self._given[step], self._brighten_of(step))
            return Choice(step, request, Mark(key_of(GIVEN, request)), False, self._reviewed.get(step))
        if step in self._references:
            mark = replace(mark, is_reference=True, correction=self._shared_text)
        if own := self._of_series.get(step):  # a time-lapse's brightness is smoothed, and so is in it
            return Choice(step, _settled(own, request.brighten * request.together), mark, request.together)
        return Choice(step, request, mark, request.correction is None)

    def group_of(self, step: Step) -> int | None:
        correction = self._given.get(step) or self._of_series.get(step)
        number = correction.details.get("group") if correction else None
        return number if isinstance(number, int) else None  # a stored correction may hold anything

    def finish(self) -> list[tuple[Path, str]]:
        """Call this once every step has been tried. Returns the notes on the run as a whole."""
        return [*self.chooser.notes, *self.plan.notes, *self.plan.finish(self._references)]

    @cached_property
    def _mark(self) -> Mark:
        named = [
            each
            for photo in evenly(self.chooser.references, _NAMED_REFERENCES)
            for each in self._digests(photo)
        ]
        return Mark(self.key, list(dict.fromkeys(named))[:_NAMED_REFERENCES])

    @cached_property
    def _shared_text(self) -> str:
        """The references' correction, if a mark has room for it."""
        text = self.request.correction.to_json(None) if self.request.correction else ""
        return text if len(text) <= _LONGEST_IN_A_MARK else ""

    def _brighten_of(self, step: Step) -> float:
        """The request's amount goes before a review's, but a photo that was left as shot stays so."""
        if entry := self._reviewed.get(step):
            return (self.request.brighten or entry.brighten) if entry.correction else 0.0
        return self.request.brighten

    def _is_asked_for(self, step: Step, mark: Mark) -> bool:
        """Whether the mark is of this request. In doubt it is, since a second correction cannot be undone."""
        if not mark.request:
            return True
        if given := self._given.get(step) or self.request.correction:
            return mark.applied == correction_digest(given, self._brighten_of(step))
        if key_digest(mark.request) != key_digest(self.key):
            return False
        photos = self.chooser.references
        known = (
            each for photo in (*evenly(photos, _NAMED_REFERENCES), *photos) for each in self._digests(photo)
        )
        return not photos or any(each in mark.references for each in known)

    def _recalled(self) -> Correction | None:
        """What the references gave before this request corrected them in place."""
        if not any(step.in_place for step in self.plan.steps):
            return None
        anew = {entry(step.source) for step in self._references if step.is_due}  # as with `again`
        for photo in self.chooser.references:
            mark = Mark.parse(read_mark(photo))
            is_ours = (
                mark.correction and key_digest(mark.request) == self._recipe and entry(photo) not in anew
            )
            if is_ours and (found := _parsed(mark.correction)):
                return found
        stored = (_parsed(self.plan.intended(self._recipe, step)) for step in self._references)
        return next(filter(None, stored), None)

    def _go_on_matching(self) -> None:
        """The reference has been replaced. So what exists is kept, and the bias is in its look by now."""
        for step in self.plan.steps:
            step.is_done |= step.is_due and not step.in_place and is_a_result(step.target)
        if any(step.is_alike for step in self._references):
            options = {
                name: value for name, value in self.request.options.items() if name not in ("warmth", "tint")
            }
            self.chooser.request = replace(self.request, options=options)


def _settled(correction: Correction, brighten: float) -> Request:
    return Request(options={BRIGHTEN: brighten}, correction=correction)


def _parsed(text: str | None) -> Correction | None:
    with suppress(Error):
        return Correction.from_json(text or "")
    return None


def _stored(correction: Correction) -> str:
    """One that changes nothing stays in the history, where a scanner's profile would push others out."""
    if correction.is_identity:
        correction = replace(correction, formula=AS_SHOT.formula, space=AS_SHOT.space)
    return correction.to_json(None)
