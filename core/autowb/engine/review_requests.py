"""The requests of the review window. A photo is known by the number that `add_to_review` gave it."""

from typing import TYPE_CHECKING, TypedDict

import numpy as np

from ..correction import Correction
from .batch_requests import BatchRequests
from .layout import Layout
from .summary import Summary, summary_of

if TYPE_CHECKING:
    from ..choosers.proposals import Proposal
    from ..shoot.review import Review
    from .review_readings import Readings
    from .thumbnails import Thumbnails


class PhotoState(TypedDict):
    name: str
    decision: str  # as in the review file
    reading: str
    group: int | None
    doubt: float
    has_changed: bool
    correction: Summary | None  # None if it is left as shot
    look: int  # differs when the correction does


class ReviewState(TypedDict):
    photos: list[PhotoState]
    doubtful: list[int]
    can_undo: bool


class Thumbnail(TypedDict):
    width: int
    height: int
    pixels: bytes  # 8-bit sRGB, with alpha if the photo has it


class ReviewRequests(BatchRequests):
    _layout: Layout
    _measured: np.ndarray
    _review: "Review"
    _thumbnails: "Thumbnails"
    _readings: "Readings"
    _proposals: "list[Proposal]"

    def open_review(self, folder: str) -> str:
        """Resume the review that is saved in this folder, or start one. Returns its file's path."""
        from ..shoot.review import Review
        from ..shoot.review_file import USUAL_NAME
        from .review_readings import Readings
        from .thumbnails import Thumbnails

        self._review, self._thumbnails = Review(f"{folder}/{USUAL_NAME}"), Thumbnails()
        self._proposals = []
        self._readings = Readings(self._review, self._thumbnails)
        return str(self._review.file.path)

    def add_to_review(self, path: str, name: str) -> int:
        """Add the file in view."""
        from ..shoot.review_file import name_of, sha256_of

        sha256, proposal = sha256_of(path), self._propose()
        self._thumbnails.add(self._measured, self._layout)
        self._proposals.append(proposal)
        evidence = proposal.evidence
        return self._review.add(name_of(name), sha256, evidence, evidence.capture, proposal.correction)

    def add_gray_to_review(self, path: str, name: str) -> None:
        from ..shoot.review_file import name_of, sha256_of

        self._review.add_gray(name_of(name), sha256_of(path))

    def conclude_review(self) -> None:
        from ..choosers.proposals import verdicts

        if self._run.request.together:
            self._review.find_groups()
        else:
            for photo, verdict in enumerate(verdicts(self._run.request, self._proposals)):
                self._review.propose(photo, verdict.correction)

    def review_state(self) -> ReviewState:
        review = self._review
        photos = [self._state_of(each) for each in range(len(review.photos))]
        return ReviewState(photos=photos, doubtful=review.doubtful(), can_undo=review.can_undo)

    def reading_names(self, photo: int) -> list[str]:
        return self._readings.names(photo)

    def before_and_after(self, photo: int, room: tuple[int, int]) -> tuple[Thumbnail, Thumbnail]:
        return self._thumbnail(photo, room, None), self._thumbnail(
            photo, room, self._review.correction_of(photo)
        )

    def reading_thumbnail(self, photo: int, reading: str, room: tuple[int, int]) -> Thumbnail:
        return self._thumbnail(photo, room, self._readings.correction(photo, reading))

    def prepare_reading(self, photo: int, reading: str) -> None:
        """Do the slow part of `take_reading` for one photo."""
        self._readings.correction(photo, reading)

    def take_reading(self, photos: list[int], reading: str) -> None:
        from ..shoot.review_file import PROPOSED

        if reading == PROPOSED:
            self._review.reopen(photos)
        else:
            self._review.take({each: self._readings.correction(each, reading) for each in photos}, reading)

    def take_adjusted(self, photo: int, others: list[int], text: str, reading: str) -> None:
        """Give a correction that was made for this photo, as JSON, to it and the others."""
        correction = Correction.from_json(text)
        self._review.take({**dict.fromkeys(others, correction.parts()[0]), photo: correction}, reading)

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

    def take_reviewed(self, photo: int, path: str, slot: str) -> Summary | None:
        """Put its correction into the slot, if `path` still holds the photo. None leaves it as shot."""
        entry = self._review.entry_of(photo)
        entry.check(path)
        if entry.correction is None:
            return None
        self._corrections[slot] = entry.correction
        return summary_of(entry.correction)

    def _state_of(self, photo: int) -> PhotoState:
        each, correction = self._review.photos[photo], self._review.correction_of(photo)
        return PhotoState(
            name=each.name,
            decision=each.choice.decision,
            reading=each.choice.reading,
            group=self._review.proposals[photo].group,
            doubt=each.verdict.doubt,
            has_changed=each.has_changed,
            correction=summary_of(correction) if correction else None,
            look=hash(correction),
        )

    def _thumbnail(self, photo: int, room: tuple[int, int], correction: Correction | None) -> Thumbnail:
        preview = self._thumbnails[photo]
        height, width = preview.pixels.shape[:2]
        scale = min(room[0] / width, room[1] / height)
        width, height = max(round(width * scale), 1), max(round(height * scale), 1)
        pixels = preview.resized(width, height).shown(correction)
        return Thumbnail(width=width, height=height, pixels=pixels.tobytes())
