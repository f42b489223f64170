"""A review in progress: what is proposed for each photo, and what the user has decided."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..correction import Correction
from .capture import Capture
from .doubt import doubt_in
from .evidence import Evidence
from .grouping import Verdict, verdicts
from .pooling import pooled
from .review_file import ACCEPTED, AS_SHOT, PROPOSED, Entry, ReviewFile

GIVEN = "given"  # the reading of a photo that has another's correction
_DOUBTFUL_SHARE = 0.2


@dataclass(frozen=True)
class Choice:
    """What the user decided. An accepted correction stays, whatever is proposed later."""

    decision: str = PROPOSED
    correction: Correction | None = None
    reading: str = ""
    moved_out: bool = False


@dataclass
class Photo:
    name: str
    sha256: str
    evidence: Evidence
    capture: Capture
    verdict: Verdict  # before any photo was moved out of its group
    choice: Choice = Choice()
    has_changed: bool = False  # since the file's decision on it, which was therefore dropped


class Review:
    """Photos are known by their place in `photos`. Each decision is saved, and can be undone."""

    def __init__(self, path: Path | str) -> None:
        self.file = ReviewFile(path, missing_ok=True)
        self.photos: list[Photo] = []
        self.proposals: list[Verdict] = []
        self._gray: list[Entry] = []
        self._steps: list[dict[int, Choice]] = []
        self._pools: dict[tuple[int, ...], Correction] = {}

    def add(
        self, name: str, sha256: str, evidence: Evidence, capture: Capture, proposal: Correction | None = None
    ) -> int:
        """It takes up the file's decision on this photo. Without a `proposal`, it stands by its evidence."""
        photo = Photo(name, sha256, evidence, capture, _alone(evidence, proposal))
        if saved := self.file.entries.get(name):
            if saved.sha256 != sha256:
                photo.has_changed = saved.decision != PROPOSED
            elif saved.decision == PROPOSED:
                photo.choice = Choice(moved_out=saved.moved_out)
            else:
                photo.choice = Choice(saved.decision, saved.correction, saved.reading, saved.moved_out)
        self.photos.append(photo)
        self.proposals.append(photo.verdict)
        return len(self.photos) - 1

    def add_gray(self, name: str, sha256: str) -> None:
        """There is nothing to decide, but whoever applies the file must know to copy it."""
        self._gray.append(Entry(name, sha256, AS_SHOT, None))

    def propose(self, photo: int, correction: Correction) -> None:
        self.photos[photo].verdict = self.proposals[photo] = _alone(self.photos[photo].evidence, correction)

    def find_groups(self) -> None:
        found = verdicts([each.evidence for each in self.photos], [each.capture for each in self.photos])
        for photo, verdict in zip(self.photos, found, strict=True):
            photo.verdict = verdict or photo.verdict
        self._propose_anew()

    def correction_of(self, photo: int) -> Correction | None:
        """What it gets as things stand. None leaves it as shot."""
        choice = self.photos[photo].choice
        return self.proposals[photo].correction if choice.decision == PROPOSED else choice.correction

    def groups(self) -> dict[int, list[int]]:
        """The members of each, by its number."""
        return _members(self.proposals)

    def doubtful(self) -> list[int]:
        """Those to look at first, in order. No decision changes them, so that nothing jumps about."""

        def urgency(photo: int) -> tuple[bool, float]:
            return self.photos[photo].has_changed, self.photos[photo].verdict.doubt

        changed = sum(each.has_changed for each in self.photos)
        count = changed + math.ceil(_DOUBTFUL_SHARE * len(self.photos))
        return sorted(range(len(self.photos)), key=urgency, reverse=True)[:count]

    def accept(self, photos: Iterable[int]) -> None:
        """As they are shown. Those that are decided already stay so."""
        undecided = [each for each in photos if self.photos[each].choice.decision == PROPOSED]
        self.take({each: self.proposals[each].correction for each in undecided}, reading="")

    def take(self, corrections: Mapping[int, Correction], reading: str) -> None:
        self._decide({photo: (ACCEPTED, each, reading) for photo, each in corrections.items()})

    def leave_as_shot(self, photos: Iterable[int]) -> None:
        self._decide(dict.fromkeys(photos, (AS_SHOT, None, "")))

    def reopen(self, photos: Iterable[int]) -> None:
        """Back to what is proposed."""
        self._decide(dict.fromkeys(photos, (PROPOSED, None, "")))

    def give(self, giver: int, others: Iterable[int]) -> None:
        """The giver is accepted too. Of two lights the others get the main one, without its map."""
        correction, others = self.correction_of(giver), [each for each in others if each != giver]
        if correction is None:
            self.leave_as_shot(others)
            return
        own = ACCEPTED, correction, self.photos[giver].choice.reading
        self._decide({giver: own, **dict.fromkeys(others, (ACCEPTED, correction.parts()[0], GIVEN))})

    def move_out(self, photos: Iterable[int]) -> None:
        """Each is then estimated by itself, and its group without it. A reading that the user chose stays."""
        choices = {}
        for photo in photos:
            choice = self.photos[photo].choice
            if self.proposals[photo].group:
                has_the_groups = choice.decision == ACCEPTED and not choice.reading
                choices[photo] = replace(Choice() if has_the_groups else choice, moved_out=True)
        self._step(choices)

    @property
    def can_undo(self) -> bool:
        return bool(self._steps)

    def undo(self) -> list[int]:
        """Take the last decision back. Returns the photos that it was about."""
        choices = self._steps.pop() if self._steps else {}
        self._put(choices)
        return list(choices)

    def entry_of(self, photo: int) -> Entry:
        each = self.photos[photo]
        return Entry(
            each.name,
            each.sha256,
            each.choice.decision,
            self.correction_of(photo),
            self.proposals[photo].group,
            each.choice.moved_out,
            each.choice.reading,
        )

    def save(self) -> None:
        self.file.save([*map(self.entry_of, range(len(self.photos))), *self._gray])

    def _decide(self, decisions: Mapping[int, tuple[str, Correction | None, str]]) -> None:
        self._step({at: Choice(*each, self.photos[at].choice.moved_out) for at, each in decisions.items()})

    def _step(self, choices: Mapping[int, Choice]) -> None:
        changed = {photo: each for photo, each in choices.items() if each != self.photos[photo].choice}
        if changed:
            self._steps.append({photo: self.photos[photo].choice for photo in changed})
            self._put(changed)

    def _put(self, choices: Mapping[int, Choice]) -> None:
        moves = any(each.moved_out != self.photos[photo].choice.moved_out for photo, each in choices.items())
        for photo, choice in choices.items():
            self.photos[photo].choice = choice
        if moves:
            self._propose_anew()
        if choices:
            self.save()

    def _propose_anew(self) -> None:
        self.proposals = [each.verdict for each in self.photos]
        for members in _members(self.proposals).values():
            staying = tuple(each for each in members if not self.photos[each].choice.moved_out)
            if len(staying) == len(members):
                continue
            # Where the camera balanced each frame anew, the members have corrections of their own.
            share_one = len({self.proposals[each].correction for each in members}) == 1
            for photo in members:
                if photo not in staying or len(staying) == 1:
                    self.proposals[photo] = _alone(self.photos[photo].evidence)
                elif share_one:
                    self.proposals[photo] = replace(self.proposals[photo], correction=self._pool(staying))

    def _pool(self, photos: tuple[int, ...]) -> Correction:
        if photos not in self._pools:
            self._pools[photos] = pooled([self.photos[each].evidence for each in photos])
        return self._pools[photos]


def _alone(evidence: Evidence, correction: Correction | None = None) -> Verdict:
    correction = correction or evidence.alone
    return Verdict(correction, None, doubt_in(evidence, correction))


def _members(proposals: Sequence[Verdict]) -> dict[int, list[int]]:
    groups = defaultdict(list)
    for photo, verdict in enumerate(proposals):
        if verdict.group:
            groups[verdict.group].append(photo)
    return dict(sorted(groups.items()))
