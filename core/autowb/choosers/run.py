"""One batch: its chooser, its plan for the disk, and what earlier runs have done of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from ..correction import Correction
from ..disk.marks import Mark
from ..disk.plan import Plan
from ..disk.step import Step
from .choice import AS_SHOT, Choice, settled
from .joint import joint_estimate_for
from .keys import GIVEN, correction_digest, key_digest, key_of
from .modes import Measured, chooser_for
from .references import digests_of, evenly, parsed
from .request import Request
from .view import View

_NAMED_REFERENCES = 8  # a folder is the same one while it holds any of these
_LONGEST_IN_A_MARK = 20_000  # characters of a correction; a JPEG's XMP holds 65,000 in all


class MeasuringPass(NamedTuple):
    """Give `learn` what `measure` makes of the run's request and each file, in their order."""

    files: list[Path]
    measure: Callable[[Request, View], Any]
    learn: Callable[[Iterable[Measured]], None]


class Run:
    """Do the `reference_pass` and the `joint_pass`, write each step `in_turn` by its choice, and `finish`.

    The request must be `resolved`. `given` corrections take its place for their files. `others` are safe from
    being replaced, as the references are. `output` is the results' folder, and `rules` are those of a `Plan`.
    """

    def __init__(
        self,
        request: Request,
        steps: Sequence[Step],
        given: Mapping[Step, Correction],
        others: Sequence[Path] = (),
        output: Path | None = None,
        **rules: bool,
    ) -> None:
        self.chooser = chooser = chooser_for(request, steps, output)
        chooser.given |= {step: settled(each, request.brighten) for step, each in given.items()}
        self.key = key_of(chooser.mode, request)
        self._recipe, self._digests_of = key_digest(self.key), cache(digests_of)
        self._joint: dict[Step, Correction] = {}
        self.inputs = [*chooser.references, *filter(None, (request.same_as, request.review)), *others]
        self.plan = Plan(steps, self.inputs, self._is_asked_for, **rules)
        self._references = set(self.plan.replacing(chooser.references))
        chooser.resume(self.plan, self._recipe)

    @property
    def request(self) -> Request:
        return self.chooser.request

    @property
    def in_turn(self) -> tuple[list[Step], list[Step]]:
        """All of the first must be written before any of the second."""
        last = self._references if self.chooser.references_go_last else set()
        return [step for step in self.plan.steps if step not in last], list(last)

    def reference_pass(self) -> MeasuringPass | None:
        def learn(measured: Iterable[Measured]) -> None:
            self.chooser.learn(measured)
            if (shared := self.request.correction) and not self._shared_text:
                due = [step for step in self.plan.steps if step.is_due and step in self._references]
                self.plan.intend(self._recipe, dict.fromkeys(due[:1], shared.to_json(None)))

        files = self.chooser.to_measure
        return MeasuringPass(files, self.chooser.measure, learn) if files else None

    def joint_pass(self, even_if_done: bool = False) -> MeasuringPass | None:
        """What a stopped run meant a file to get comes first: its neighbours may have been replaced since."""
        if not (kind := joint_estimate_for(self.request)):
            return None
        steps, parse = [step for step in self.plan.steps if step not in self.chooser.given], cache(parsed)
        self._joint = {
            step: each for step in steps if (each := parse(self.plan.intended(self._recipe, step)))
        }
        if not even_if_done and all(step in self._joint for step in steps if step.is_due):
            return None
        joint = kind(self.request, [step for step in steps if step.is_measurable])

        def learn(measured: Iterable[Measured]) -> None:
            found = joint.corrections(each.value for each in measured)
            new = {step: each for step, each in found.items() if step not in self._joint}
            self._joint |= new
            if any(step.in_place for step in steps):
                self.plan.intend(self._recipe, {step: _stored(each) for step, each in new.items()})

        return MeasuringPass([step.source for step in joint.steps], joint.measure, learn)

    def choice_for(self, step: Step) -> Choice:
        if given := self.chooser.given.get(step):
            return Choice(step, given, Mark(key_of(GIVEN, given)), reviewed=self.chooser.reviewed.get(step))
        request, mark = self.request, self._mark
        if step in self._references:
            mark = replace(mark, is_reference=True, correction=self._shared_text)
        if step not in self._joint:
            return Choice(step, request, mark, has_notes=request.correction is None)
        if request.together:
            return Choice(step, settled(self._joint[step], request.brighten), mark, has_notes=True)
        return Choice(step, settled(self._joint[step], 0), mark)

    def group_of(self, step: Step) -> int | None:
        given = self.chooser.given.get(step)
        correction = given.correction if given else self._joint.get(step)
        number = correction.details.get("group") if correction else None
        return number if isinstance(number, int) else None  # a stored correction may hold anything

    def finish(self) -> list[tuple[Path, str]]:
        """Call this once every step has been tried. Returns the notes on the run as a whole."""
        return [*self.chooser.notes, *self.plan.notes, *self.plan.finish(self._references)]

    @cached_property
    def _mark(self) -> Mark:
        named = chain.from_iterable(map(self._digests_of, evenly(self.chooser.references, _NAMED_REFERENCES)))
        return Mark(self.key, list(dict.fromkeys(named))[:_NAMED_REFERENCES])

    @cached_property
    def _shared_text(self) -> str:
        """The references' correction, if a mark has room for it."""
        text = self.request.correction.to_json(None) if self.request.correction else ""
        return text if len(text) <= _LONGEST_IN_A_MARK else ""

    def _is_asked_for(self, step: Step, mark: Mark) -> bool:
        """Whether the mark is of this request. In doubt it is, since a second correction cannot be undone."""
        if not mark.request:
            return True
        request, photos = self.chooser.given.get(step, self.request), self.chooser.references
        if request.correction:
            return mark.applied == correction_digest(request.correction, request.brighten)
        known = chain(self._mark.references, chain.from_iterable(map(self._digests_of, photos)))
        return key_digest(mark.request) == self._recipe and (
            not photos or any(each in mark.references for each in known)
        )


def _stored(correction: Correction) -> str:
    """One that changes nothing stays in the history, where a scanner's profile would push others out."""
    if correction.is_identity:
        correction = replace(correction, formula=AS_SHOT.formula, space=AS_SHOT.space)
    return correction.to_json(None)
