"""Splits a folder's photos into runs that share a light."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..correction import Correction
from .capture import Capture
from .doubt import doubt_in
from .evidence import Evidence
from .pooling import pooled

_OTHER_LIGHT = 0.4


@dataclass(frozen=True)
class Verdict:
    """What a photo of a shoot gets."""

    correction: Correction
    group: int | None  # counted from 1; None for a photo that stands alone
    doubt: float


def verdicts(evidence: Sequence[Evidence | None], captures: Sequence[Capture]) -> list[Verdict | None]:
    """One for each photo, given in the order of their names. A photo without evidence gets none."""
    runs: list[dict[int, Evidence]] = []
    for at, each in enumerate(evidence):
        if each is None:
            continue
        last = max(runs[-1]) if runs else None
        is_alike = last is not None and np.abs(runs[-1][last].cast - each.cast).max() < _OTHER_LIGHT
        if last is None or not is_alike or captures[last].camera != captures[at].camera:
            runs.append({})
        runs[-1][at] = each
    results: list[Verdict | None] = [None] * len(evidence)
    groups = 0
    for run in runs:
        correction = pooled(list(run.values()))
        groups += len(run) > 1
        for at, each in run.items():
            results[at] = Verdict(correction, groups if len(run) > 1 else None, doubt_in(each, correction))
    return results
