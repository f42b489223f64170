"""The requests of the review window. A photo is known by its place among the files of `open_review`."""

import json
from typing import TYPE_CHECKING, TypedDict

import numpy as np

from ..correction import Correction
from ..sampling.sample import Sample
from .batch_requests import BatchRequests
from .layout import Layout
from .review_pictures import ReviewPictures
from .summary import Summary, summary_of

if TYPE_CHECKING:
    from ..choosers.proposals import Proposal

_ADJUSTED = "adjusted"  # the reading of what was set by hand


class PhotoState(TypedDict):
    number: int
    name: str
    decision: str  # as in the review file
    reading: str
    label: str  # of the alternative that was chosen
    group: int | None
    first_group: int | None  # before any photo was moved out
    doubt: float
    has_changed: bool
    is_arranged: bool
    brighten: float
    look: int  # differs when its result does
    proposal: int  # and this, when its proposal does


class ReviewState(TypedDict):
    photos: list[PhotoState]
    doubtful: list[int]
    can_undo: bool
    brighten: float | None  # None where the proposals hold it, as in a time-lapse


class ReviewRequests(BatchRequests, ReviewPictures):
    """`shoot` is imported late, so that balancing a layer does not wait for it."""

    _layout: Layout
    _measured: np.ndarray
    _sample: Sample
    _under_review: list[tuple[str, str, str]]  # each file's path, name and stamp
    _proposals: "dict[int, Proposal]"

    def open_review(self, folder: str, paths: list[str], names: list[str]) -> list[int]:
        """Resume the review that is saved in this folder, or start one. Returns the photos to measure."""
        from ..shoot.review import Review
        from ..shoot.review_file import USUAL_NAME, name_of, stamp_of
        from .review_alternatives import Alternatives
        from .thumbnails import Thumbnails

        run = self._run
        self._review = Review(f"{folder}/{USUAL_NAME}", are_joint=run.request.together or self._is_time_lapse)
        self._thumbnails = Thumbnails()
        # All that has a say in the proposals.
        options = run.key["options"] | ({} if self._is_time_lapse else {"brighten": 0})
        request = json.dumps([{**run.key, "options": options}, [stamp_of(each, "") for each in run.inputs]])
        self._alternatives, self._proposals = Alternatives(self._review, self._thumbnails), {}
        self._under_review = [
            (path, name_of(name), stamp_of(path, request)) for path, name in zip(paths, names, strict=True)
        ]
        self.brighten_review(run.request.brighten)
        return self._review.resume(each[1:] for each in self._under_review)

    def add_to_review(self, photo: int) -> None:
        """It is the measured picture."""
        from ..shoot.review_file import sha256_of

        path, name, stamp = self._under_review[photo]
        proposal = self._proposals[photo] = self._propose()
        self.keep_for_review(photo, large=False)
        self._review.add(photo, name, sha256_of(path), stamp, proposal.evidence, proposal.correction)

    def add_gray_to_review(self, photo: int) -> None:
        from ..shoot.review_file import sha256_of

        path, name, stamp = self._under_review[photo]
        self._review.add_gray(name, sha256_of(path), stamp)

    def keep_for_review(self, photo: int, large: bool) -> list[int]:
        """The measured picture, to show. Returns the photos of which there is a large one."""
        if photo not in self._thumbnails:
            self._thumbnails.add(photo, self._measured, self._layout, self._sample.capture)
        if large:
            self._thumbnails.add_large(photo, self._measured, self._layout)
        return list(self._thumbnails.large)

    def unmeasured_in_review(self) -> list[int]:
        """Resumed photos that must be measured after all, since a new one may change their corrections."""
        return sorted(self._review.photos.keys() - self._proposals) if self._review.is_provisional else []

    def conclude_review(self) -> None:
        from ..choosers.proposals import verdicts

        photos = sorted(self._proposals) if self._review.is_provisional else []
        found = verdicts(self._run.request, [self._proposals[each] for each in photos]) if photos else []
        self._review.conclude(dict(zip(photos, found, strict=True)))

    def review_state(self) -> ReviewState:
        review = self._review
        return ReviewState(
            photos=[self._state_of(each) for each in sorted(review.photos)],
            doubtful=review.doubtful,
            can_undo=review.can_undo,
            brighten=None if self._is_time_lapse else review.brighten,
        )

    def reviewed_summary(self, photo: int) -> Summary | None:
        from .review_alternatives import restated

        correction = self._review.correction_of(photo)
        return summary_of(restated(correction)) if correction else None

    def brighten_review(self, amount: float) -> None:
        self._review.brighten = 0 if self._is_time_lapse else amount

    def review_alternatives(self, photo: int) -> dict[str, str]:
        """Their labels, by id."""
        return {id: offer.label for id, offer in self._alternatives.of(photo).items()}

    def needing_own_alternative(self, photo: int, photos: list[int], id: str) -> list[int]:
        """Those that `prepare_alternative` must see before `take_alternative`."""
        return [each for each in photos if not self._alternatives.shared(photo, id, each)]

    def prepare_alternative(self, photo: int, id: str) -> None:
        self._alternatives.prepare(photo, id)

    def take_alternative(self, photo: int, photos: list[int], id: str) -> None:
        self._alternatives.take(photo, photos, id)

    def nudge_reviewed(self, photos: list[int], warmth: float, tint: float) -> None:
        from .review_alternatives import nudged

        self._review.take(nudged(self._review, photos, warmth, tint), _ADJUSTED)

    def take_adjusted(self, photo: int, others: list[int], text: str) -> None:
        """Give a correction that was made for this photo, as JSON, to it and the others."""
        from .review_alternatives import restated

        correction = restated(Correction.from_json(text))
        self._review.take({**dict.fromkeys(others, correction.parts()[0]), photo: correction}, _ADJUSTED)

    def reviewed_as_json(self, photo: int) -> str:
        """Its correction, or nothing if it is left as shot."""
        correction = self._review.correction_of(photo)
        return correction.to_json(None) if correction else ""

    def accept(self, photos: list[int]) -> None:
        self._review.accept(photos)

    def leave_as_shot(self, photos: list[int]) -> None:
        self._review.leave_as_shot(photos)

    def give_to_others(self, photo: int, others: list[int]) -> None:
        self._review.give(photo, others)

    def move_out(self, photos: list[int]) -> None:
        self._review.move_out(photos)

    def undo_decision(self) -> list[int]:
        return self._review.undo()

    def save_review(self, only_if_begun: bool = False) -> None:
        if self._review.file.entries or not only_if_begun:
            self._review.save()

    def outdated_results(self) -> list[int]:
        """The photos whose results exist, and are not what the review shows."""
        review, steps = self._review, {str(step.source): step for step in self._run.plan.steps}

        def is_outdated(photo: int) -> bool:
            step, correction = steps[self._under_review[photo][0]], review.correction_of(photo)
            choice = self._run.choice_for(step).reviewed_as(correction, review.brighten_of(photo))
            return step.is_done and not step.in_place and not choice.is_in_target(correction)

        return list(filter(is_outdated, sorted(review.photos)))

    def take_reviewed(self, photo: int, slot: str) -> Summary | None:
        """Put its correction into the slot, if its file still holds the photo. None leaves it as shot."""
        entry = self._review.entry_of(photo)
        entry.check(self._under_review[photo][0])
        if entry.correction is None:
            return None
        self._corrections[slot] = entry.correction
        return summary_of(entry.correction)

    @property
    def _is_time_lapse(self) -> bool:
        return self._run.request.smooth > 1

    def _state_of(self, photo: int) -> PhotoState:
        from .review_alternatives import label_of

        review = self._review
        each, proposal = review.photos[photo], review.proposals[photo]
        return PhotoState(
            number=photo,
            name=each.name,
            decision=each.choice.decision,
            reading=each.choice.reading,
            label=label_of(each.choice.reading),
            group=proposal.group,
            first_group=each.verdict.group,
            doubt=each.verdict.doubt,
            has_changed=each.has_changed,
            is_arranged=each.is_arranged,
            brighten=review.brighten_of(photo),
            look=hash((_look_of(review.correction_of(photo)), review.brighten_of(photo))),
            proposal=_look_of(proposal.correction),
        )


def _look_of(correction: Correction | None) -> int:
    """Hashing all of it would be slow, with a profile's tables."""
    return hash((correction.formula.matrix, correction.gains, correction.varies)) if correction else 0
