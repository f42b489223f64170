"""The modes in which photos depend on each other, so that all are measured before any is written."""

from collections.abc import Iterable, Sequence
from functools import cache

from .. import series
from ..brightening import brightness_of
from ..correction import Correction
from ..disk.step import Step
from ..shoot import grouping
from ..shoot.capture import read_capture
from ..shoot.evidence import Evidence
from ..shoot.pooling import with_details
from .request import Request
from .view import View


class Smooth:
    def __init__(self, request: Request, steps: Sequence[Step]) -> None:
        self._span, self.steps = request.smooth, steps

    @staticmethod
    def measure(request: Request, view: View) -> series.Frame:
        correction, amount = request.plain_correction(view), request.brighten
        brightness = brightness_of(correction, view.whole).scaled(amount) if amount else None
        return series.Frame.of(correction, view.whole, brightness)

    def corrections(self, frames: Iterable[series.Frame | None]) -> dict[Step, Correction]:
        """They are brightened already, and as smoothly. A file that failed fails again in its turn, aloud."""
        steady = series.smoothed(list(frames), self._span)
        return {step: each for step, each in zip(self.steps, steady, strict=True) if each}


class Together:
    measure = staticmethod(Request.evidence)

    def __init__(self, request: Request, steps: Sequence[Step]) -> None:
        self._by_name, self._captures = steps, [read_capture(step.source) for step in steps]
        self._order = grouping.in_shooting_order(self._captures)
        self.steps = [steps[at] for at in self._order]

    def corrections(self, evidence: Iterable[Evidence | None]) -> dict[Step, Correction]:
        """Memory stays flat, since evidence streams by, and a photo that stands alone is estimated again."""
        measured = zip(evidence, self._order, strict=True)
        members = (grouping.Member(at, self._captures[at], each) for each, at in measured if each)
        found: dict[int, tuple[Correction, int | None]] = {}
        for number, group in enumerate(grouping.groups_of(members), 1):
            for member, correction in grouping.with_corrections(group):
                # After a stop, a lone photo in place must not join a group of those that are left.
                if len(group) > 1 or self._by_name[member.place].in_place:
                    found[member.place] = correction, number if len(group) > 1 else None
        numbers = grouping.renumbering(found[at][1] for at in sorted(found))
        numbered = cache(lambda each, group: with_details(each, group=numbers[group]) if group else each)
        return {self._by_name[at]: numbered(*found[at]) for at in sorted(found)}


def joint_estimate_for(request: Request) -> type[Smooth] | type[Together] | None:
    return Together if request.together else Smooth if request.smooth > 1 else None
