"""The requests that turn corrections into layer filters."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..correction import Correction
from ..sampling.sample import Sample
from . import filter_steps


class FilterRequests:
    _sample: Sample
    _corrections: dict[str, Correction]

    def plan_filters(self, slot: str, into: str, curves: bool) -> tuple[dict[str, Any], list[np.ndarray]]:
        """The filters for the correction in `slot`, if there are any. What they show goes `into` a slot."""
        correction = self._corrections[slot]
        with np.errstate(all="ignore"):
            planned = filter_steps.plan(correction, self._sample, curves)
        if planned is None:
            return {"steps": None}, []
        steps, formula = planned
        self._corrections[into] = replace(correction, formula=formula)
        return {"steps": steps}, []

    def matrix_filters(
        self, matrix: list[list[float]], masked: bool
    ) -> tuple[dict[str, Any], list[np.ndarray]]:
        return {"steps": filter_steps.matrix_steps(np.array(matrix), masked)}, []
