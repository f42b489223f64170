"""A review in progress: what is proposed for each photo, and what the user has decided."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ..correction import Correction
from .doubt import doubt_in
from .evidence import Evidence
from .grouping import Verdict
from .pooling import pooled
from .review_file import ACCEPTED, AS_SHOT, PROPOSED, Entry, ReviewFile

GIVEN = "given"  # the reading of a photo that has another's correction
_DOUBTFUL_SHARE = 0.2
_DOUBT_DIGITS = 6


@dataclass(frozen=True)
class Choice:
    """What the user decided. An accepted correction stays, whatever is proposed later."""

    decision: str = PROPOSED
    correction: Correction | None = None
    reading: str = ""
    moved_out: bool = False
    brighten: float | None = None  # None goes with the folder


@dataclass
class Photo:
    name: str
    sha256: str
    stamp: str
    verdict: Verdict  # before any photo was moved out of its group
    evidence: Evidence | None  # None if it was resumed, and not measured since
    choice: Choice = Choice()
    has_changed: bool = False  # since the file's decision on it, which was therefore dropped
    is_arranged: bool = False  # it has its place among the groups or the doubtful


class Review:
    """Photos are known by numbers, in the order of their names. Each decision is saved, and can be undone.

    If the photos `are_joint`, what is proposed for them is provisional until `conclude`.
    """

    def __init__(self, path: Path | str, are_joint: bool) -> None:
        self.file, self.are_joint = ReviewFile(path, missing_ok=True), are_joint
        self.photos: dict[int, Photo] = {}
        self.proposals: dict[int, Verdict] = {}
        self.doubtful: list[int] = []  # to look at first. No decision changes them, so nothing jumps about
        self.brighten = 0.0  # for the folder
        self._gray: list[Entry] = []
        self._steps: list[dict[int, Choice]] = []
        self._pools: dict[tuple[int, ...], Correction] = {}

    def resume(self, names_and_stamps: Iterable[tuple[str, str]]) -> list[int]:
        """Take up all that the file says of the photos with the same stamp. Returns the other photos."""
        others = []
        for number, (name, stamp) in enumerate(names_and_stamps):
            saved = self.file.entries.get(name)
            if not (saved and stamp and saved.stamp == stamp):
                others.append(number)
            elif saved.proposal:  # else it is gray
                verdict = Verdict(saved.proposal, saved.group, saved.doubt)
                self._place(number, Photo(name, saved.sha256, stamp, verdict, None))
        self._arrange()
        return others

    def add(
        self, number: int, name: str, sha256: str, stamp: str, evidence: Evidence, proposal: Correction
    ) -> None:
        """It takes up the file's decision on this photo. One that was resumed only gains the evidence."""
        if (resumed := self.photos.get(number)) and resumed.sha256 == sha256:
            resumed.evidence = evidence
        else:
            self._place(number, Photo(name, sha256, stamp, _alone(evidence, proposal), evidence))

    def add_gray(self, name: str, sha256: str, stamp: str) -> None:
        """There is nothing to decide, but whoever applies the file must know to copy it."""
        self._gray.append(Entry(name, sha256, AS_SHOT, None, stamp=stamp))

    @property
    def is_provisional(self) -> bool:
        return self.are_joint and not all(each.is_arranged for each in self.photos.values())

    def conclude(self, verdicts: Mapping[int, Verdict]) -> None:
        """Once all photos are there. `verdicts` take the place of what was proposed for each by itself."""
        if verdicts:  # the groups are new, so a photo that could not be measured again is in none
            for number, photo in self.photos.items():
                photo.verdict = verdicts.get(number) or replace(photo.verdict, group=None)
        self._pools.clear()
        self._propose_anew()
        self._arrange()

    def correction_of(self, photo: int) -> Correction | None:
        """What it gets as things stand. None leaves it as shot."""
        choice = self.photos[photo].choice
        return self.proposals[photo].correction if choice.decision == PROPOSED else choice.correction

    def brighten_of(self, photo: int) -> float:
        choice = self.photos[photo].choice
        if choice.decision == AS_SHOT:
            return 0.0
        return self.brighten if choice.brighten is None else choice.brighten

    def groups(self) -> dict[int, list[int]]:
        """The members of each, by its number."""
        return _members(self.proposals)

    def accept(self, photos: Iterable[int]) -> None:
        """As they are shown. Those that are decided already stay so."""
        undecided = [each for each in photos if self.photos[each].choice.decision == PROPOSED]
        self.take({each: self.proposals[each].correction for each in undecided}, reading="")

    def take(self, corrections: Mapping[int, Correction], reading: str) -> None:
        """Each photo keeps its brightness."""
        self._step({photo: self._accepting(photo, each, reading) for photo, each in corrections.items()})

    def take_brightness(self, photos: Iterable[int], amount: float, reading: str) -> None:
        """Each keeps its colours. One that was left as shot gets those of its proposal."""
        shown = {each: self.correction_of(each) or self.proposals[each].correction for each in photos}
        choices = {photo: self._accepting(photo, each, reading) for photo, each in shown.items()}
        self._step({photo: replace(choice, brighten=amount) for photo, choice in choices.items()})

    def leave_as_shot(self, photos: Iterable[int]) -> None:
        self._step({each: Choice(AS_SHOT, moved_out=self.photos[each].choice.moved_out) for each in photos})

    def reopen(self, photos: Iterable[int]) -> None:
        """Back to what is proposed."""
        self._step({each: Choice(moved_out=self.photos[each].choice.moved_out) for each in photos})

    def give(self, source: int, others: Iterable[int]) -> None:
        """The source is accepted too. Of two lights the others get the main one, without its map."""
        correction, others = self.correction_of(source), [each for each in others if each != source]
        if correction is None:
            self.leave_as_shot(others)
            return
        own = self._accepting(source, correction, self.photos[source].choice.reading)
        main = correction.parts()[0]
        self._step({source: own, **{each: self._accepting(each, main, GIVEN) for each in others}})

    def move_out(self, photos: Iterable[int]) -> None:
        """Each is then estimated by itself, and its group without it, which takes all the group's evidence.

        A correction that the user chose stays.
        """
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
        each, proposal = self.photos[photo], self.proposals[photo]
        return Entry(
            each.name,
            each.sha256,
            each.choice.decision,
            self.correction_of(photo),
            proposal.group,
            each.choice.moved_out,
            each.choice.reading,
            self.brighten_of(photo),
            own_brighten=each.choice.brighten is not None,
            proposal=proposal.correction,
            doubt=round(each.verdict.doubt, _DOUBT_DIGITS),
            stamp=each.stamp if each.is_arranged or not self.are_joint else "",
        )

    def save(self) -> None:
        self.file.save([*map(self.entry_of, sorted(self.photos)), *self._gray])

    def _place(self, number: int, photo: Photo) -> None:
        if saved := self.file.entries.get(photo.name):
            if saved.sha256 != photo.sha256:
                photo.has_changed = saved.decision != PROPOSED
            elif saved.decision == PROPOSED:
                photo.choice = Choice(moved_out=saved.moved_out)
            else:
                brighten = saved.brighten if saved.own_brighten else None
                photo.choice = Choice(
                    saved.decision, saved.correction, saved.reading, saved.moved_out, brighten
                )
        self.photos[number], self.proposals[number] = photo, photo.verdict

    def _arrange(self) -> None:
        def urgency(photo: int) -> tuple[bool, float, int]:
            return self.photos[photo].has_changed, self.photos[photo].verdict.doubt, -photo

        changed = sum(each.has_changed for each in self.photos.values())
        count = changed + math.ceil(_DOUBTFUL_SHARE * len(self.photos))
        self.doubtful = sorted(self.photos, key=urgency, reverse=True)[:count]
        for each in self.photos.values():
            each.is_arranged = True

    def _accepting(self, photo: int, correction: Correction, reading: str) -> Choice:
        return replace(self.photos[photo].choice, decision=ACCEPTED, correction=correction, reading=reading)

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
        self.proposals = {number: each.verdict for number, each in self.photos.items()}
        for members in _members(self.proposals).values():
            staying = tuple(each for each in members if not self.photos[each].choice.moved_out)
            if len(staying) == len(members):
                continue
            # Where the camera balanced each frame anew, the members have corrections of their own.
            share_one = len({self.proposals[each].correction for each in members}) == 1
            for photo in members:
                if photo not in staying or len(staying) == 1:
                    self.proposals[photo] = _alone(self._evidence_of(photo))
                elif share_one:
                    self.proposals[photo] = replace(self.proposals[photo], correction=self._pool(staying))

    def _pool(self, photos: tuple[int, ...]) -> Correction:
        if photos not in self._pools:
            self._pools[photos] = pooled([self._evidence_of(each) for each in photos])
        return self._pools[photos]

    def _evidence_of(self, photo: int) -> Evidence:
        evidence = self.photos[photo].evidence
        assert evidence
        return evidence


def _alone(evidence: Evidence, correction: Correction | None = None) -> Verdict:
    correction = correction or evidence.alone
    return Verdict(correction, None, doubt_in(evidence, correction))


def _members(proposals: Mapping[int, Verdict]) -> dict[int, list[int]]:
    groups = defaultdict(list)
    for photo, verdict in sorted(proposals.items()):
        if verdict.group:
            groups[verdict.group].append(photo)
    return dict(sorted(groups.items()))
