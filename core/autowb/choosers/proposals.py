"""What a review shows before the user has decided anything: the corrections of a run without one."""

from collections.abc import Sequence
from typing import NamedTuple

from .. import series
from ..api import DEFAULT_METHOD
from ..correction import Correction
from ..shoot import grouping
from ..shoot.doubt import doubt_in
from ..shoot.evidence import Evidence
from .joint import Smooth
from .request import Request
from .view import View


class Proposal(NamedTuple):
    """Of one photo, before it is compared with the others."""

    evidence: Evidence
    correction: Correction  # not brightened
    frame: series.Frame | None  # in a time-lapse


def propose(request: Request, view: View) -> Proposal:
    if request.correction or request.match or request.smooth > 1:
        frame = Smooth.measure(request, view) if request.smooth > 1 else None
        correction = frame.correction if frame else request.plain_correction(view)
        return Proposal(Evidence.of(view.whole, DEFAULT_METHOD, {}), correction, frame)
    evidence = request.evidence(view)
    return Proposal(evidence, evidence.alone, None)


def verdicts(request: Request, proposals: Sequence[Proposal]) -> list[grouping.Verdict]:
    """The photos come in the order of their names. Only those of a time-lapse come back brightened."""
    evidence = [each.evidence for each in proposals]
    if request.together:
        return list(filter(None, grouping.verdicts(evidence, [each.capture for each in evidence])))
    corrections = [each.correction for each in proposals]
    if request.smooth > 1:
        corrections = list(filter(None, series.smoothed([each.frame for each in proposals], request.smooth)))
    return [
        grouping.Verdict(own, None, doubt_in(each, own))
        for each, own in zip(evidence, corrections, strict=True)
    ]
