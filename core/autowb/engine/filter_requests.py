"""The requests that turn corrections into layer filters."""

from dataclasses import replace
from typing import TypedDict

import numpy as np

from ..correction import Correction
from . import filter_plan
from .estimates import Estimates
from .filter_steps import Step, matrix_steps


class Chain(TypedDict):
    steps: list[Step]
    difference: float  # from the correction's own result, as mean CIEDE2000


class FilterRequests:
    _estimates: Estimates
    _corrections: dict[str, Correction]

    @np.errstate(all="ignore")
    def plan_filters(self, slot: str, into: str, curves: bool, limited: bool = False) -> Chain | None:
        """The filters for the correction in `slot`, if there are any. What they show goes `into` a slot."""
        correction = self._corrections[slot]
        if plan := filter_plan.plan(correction, self._estimates.changed, curves, limited):
            self._corrections[into] = replace(correction, formula=plan.shown)
        return _chain(plan)

    @np.errstate(all="ignore")
    def draft_filters(self, slot: str, limited: bool, last: list[Step]) -> Chain | None:
        """Those that GIMP draws quickest, however far off they are."""
        return _chain(filter_plan.draft(self._corrections[slot], self._estimates.changed, limited, last))

    def matrix_filters(self, matrix: list[list[float]], masked: bool) -> list[Step]:
        return matrix_steps(np.array(matrix), masked)


def _chain(plan: filter_plan.Plan | None) -> Chain | None:
    return Chain(steps=plan.steps, difference=plan.miss.mean) if plan else None
