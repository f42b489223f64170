"""The requests that turn corrections into layer filters."""

from dataclasses import replace

import numpy as np

from ..correction import Correction
from ..sampling.sample import Sample
from . import filter_steps
from .filter_highlights import with_white_kept


class FilterRequests:
    _sample: Sample
    _corrections: dict[str, Correction]

    def plan_filters(
        self, slot: str, into: str, curves: bool, limited: bool = False
    ) -> list[filter_steps.Step] | None:
        """The filters for the correction in `slot`, if there are any. What they show goes `into` a slot.

        If they are `limited` to a selection, blown white gets no care, which would show along a soft edge.
        """
        correction = self._corrections[slot]
        with np.errstate(all="ignore"):
            planned = filter_steps.plan(correction, self._sample, curves)
            if planned is None:
                return None
            steps, formula = (
                planned if limited else with_white_kept(*planned, correction.formula, self._sample)
            )
        self._corrections[into] = replace(correction, formula=formula)
        return steps

    def matrix_filters(self, matrix: list[list[float]], masked: bool) -> list[filter_steps.Step]:
        return filter_steps.matrix_steps(np.array(matrix), masked)
