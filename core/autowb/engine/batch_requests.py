"""The requests of a folder batch that concern its corrections. The rules are those of `choosers`."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..correction import Correction
from ..sampling.sample import Sample
from .estimates import Estimates
from .layout import Layout
from .summary import Summary, summary_of

if TYPE_CHECKING:
    from ..choosers.modes import Measured
    from ..choosers.proposals import Proposal
    from ..choosers.request import Request
    from ..choosers.run import MeasuringPass, Run
    from ..choosers.view import View
    from ..disk.dates import Dates


class BatchArguments(TypedDict):
    """Those of GIMP's procedure."""

    method: str
    options: dict[str, dict[str, Any]]  # for each method and `match`; colours are linear sRGB
    alternative: str | None
    gray_card: list[int] | None
    same_as: str | None
    subfolders: bool
    match: str | None
    smooth: int
    together: bool


class FileStep(TypedDict):
    """See `disk.step.Step`."""

    in_place: bool
    is_due: bool
    is_done: bool
    offers_again: bool
    is_measurable: bool
    refusal: str
    notes: list[str]


class Chosen(TypedDict):
    correction: Summary | None  # None for a gray picture
    notes: list[str]
    mark: str


class BatchRequests:
    """`choosers` is imported late, so that a layer does not wait for it. A file goes by its `index`."""

    _corrections: dict[str, Correction]
    _layout: Layout
    _measured: np.ndarray
    _sample: Sample
    _estimates: Estimates
    _run: "Run"
    _colors: dict[str, list[float]]
    _view: "View"
    _pass: "MeasuringPass | None"
    _observed: "list[Measured]"
    _dates: "dict[int, Dates]"  # of the files that were begun

    def plan_files(
        self,
        pairs: Sequence[Sequence[str]],
        output: str,
        arguments: BatchArguments,
        overwrite: bool,
        again: bool,
    ) -> list[FileStep]:
        """For pairs of a source and a target."""
        from ..choosers.conflicts import resolved
        from ..choosers.run import Run
        from ..disk.step import Step

        request = _request_of(arguments)
        self._colors = {name: value for name, value in request.options.items() if isinstance(value, list)}
        encoded = {name: _encoded(light) for name, light in self._colors.items()}
        request, conflicts = resolved(replace(request, options={**request.options, **encoded}))
        steps = [Step(Path(source), Path(target)) for source, target in pairs]
        rules = {"overwrite": overwrite, "skip_existing": not overwrite, "again": again, "may_rename": True}
        self._run, self._dates = Run(request, steps, {}, [], Path(output), **rules), {}
        # Released scripts may pass both, so this is said and not refused.
        self._run.plan.notes += [(Path(output), each.note) for each in conflicts if each.is_of_modes]
        return [
            FileStep(
                in_place=step.in_place,
                is_due=step.is_due,
                is_done=step.is_done,
                offers_again=step.offers_again,
                is_measurable=step.is_measurable,
                refusal=step.refusal.message if step.refusal else "",
                notes=step.notes,
            )
            for step in steps
        ]

    def view_file(self, stored_size: tuple[int, int]) -> None:
        """The sample is of a file's picture, which has so many pixels."""
        from ..choosers.view import View

        rows, columns = self._measured.shape[:2]  # which are upright already
        width, height = sorted(stored_size, reverse=columns > rows)
        self._view = View(self._measured, (width, height), self._layout.space, self._sample.capture)

    def to_measure(self, jointly: bool) -> list[str]:
        """The references, or else all photos. `observe` each in turn, or `pass_over` it, and then `learn`."""
        self._pass = self._run.joint_pass() if jointly else self._run.reference_pass()
        self._observed = []
        return [str(each) for each in self._pass.files] if self._pass else []

    def observe(self, notes: list[str]) -> None:
        from ..choosers.modes import Measured

        assert self._pass
        value = self._pass.measure(self._in_own_space(self._run.request), self._view)
        self._observed.append(Measured(value, notes))

    def pass_over(self, cause: str | None) -> None:
        from ..choosers.modes import Measured

        self._observed.append(Measured(error=cause))

    def learn(self) -> list[tuple[int, list[int]]]:
        """Returns each group's number and files."""
        if self._pass:
            self._pass.learn(self._observed)
        self._pass, self._observed, groups = None, [], defaultdict(list)
        for index, step in enumerate(self._run.plan.steps):
            if number := self._run.group_of(step):
                groups[number].append(index)
        return list(groups.items())

    def files_in_turn(self) -> list[int]:
        """Those that are to be written."""
        places = {step: index for index, step in enumerate(self._run.plan.steps)}
        return [places[step] for steps in self._run.in_turn for step in steps if step.is_due or step.refusal]

    def begin_file(self, index: int, keep_dates: bool) -> bool:
        """Before the file is first read, which changes one of its dates. True if `choose` needs its view."""
        from ..disk.dates import file_dates

        choice = self._run.choice_for(self._run.plan.steps[index])
        choice.check()
        if keep_dates and index not in self._dates:
            self._dates[index] = file_dates(choice.step.source)
        return choice.needs_pixels

    def choose(self, index: int, slot: str, is_gray: bool, reviewed: float | None = None) -> Chosen:
        """Put the file's correction into the slot. One that was `reviewed` is there, to brighten so much."""
        choice, correction = self._run.choice_for(self._run.plan.steps[index]), None
        if reviewed is not None:
            choice = choice.reviewed_as(self._corrections[slot], reviewed)
        if not is_gray:
            request = self._in_own_space(choice.request)
            correction = request.correction_for(self._view) if choice.needs_pixels else request.correction
        if correction is None:
            return Chosen(correction=None, notes=choice.notes_on(None), mark="")
        self._corrections[slot] = correction
        mark = "" if correction.is_identity else choice.mark_for(correction)
        return Chosen(correction=summary_of(correction), notes=choice.notes_on(correction), mark=mark)

    def write_anew(self, indexes: list[int]) -> None:
        """Replace these results, which exist."""
        for step in (self._run.plan.steps[index] for index in indexes):
            step.is_done, step.overwrite = False, True

    def finish_files(self) -> list[tuple[str, str]]:
        """Returns the notes on the run as a whole, each after its path."""
        return [(str(path), note) for path, note in self._run.finish()]

    def _propose(self) -> "Proposal":
        """For a review, of the file in view."""
        from ..choosers.proposals import propose

        return propose(self._in_own_space(self._run.request), self._view)

    def _in_own_space(self, request: "Request") -> "Request":
        """GIMP's colours have a space, so they mean the same in every file."""
        colors = {name: light for name, light in self._colors.items() if name in request.options}
        if not colors or request.correction:
            return request
        own = {
            name: np.linalg.solve(self._layout.space.to_srgb, each).tolist() for name, each in colors.items()
        }
        return replace(request, options={**request.options, **self._estimates.encoded(own)})


def _request_of(arguments: BatchArguments) -> "Request":
    """GIMP has one set of arguments for all methods, and its gray card stands for a method with a region."""
    from ..choosers.request import Reference, Request

    same_as, match, card = arguments["same_as"], arguments["match"], arguments["gray_card"]
    request = Request(
        same_as=Path(same_as) if same_as else None,
        subfolders=arguments["subfolders"],
        match=Reference(Path(match)) if match else None,
        alternative=arguments["alternative"],
        smooth=arguments["smooth"],
        together=arguments["together"] and not card,
    )
    if match and not same_as:
        return replace(request, options=arguments["options"]["match"])
    if card:
        left, top, width, height = card
        options = {**arguments["options"]["gray-point"], "color": None}
        return replace(request, method="gray-point", options=options, region=(left, top, width, height))
    return replace(request, method=arguments["method"], options=arguments["options"][arguments["method"]])


def _encoded(color: list[float]) -> list[float]:
    light = np.array(color, float).clip(0)
    return SRGB_CURVE.encode(light / max(light.max(), 1)).tolist()
