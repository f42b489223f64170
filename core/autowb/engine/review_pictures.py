"""The requests for the review window's pictures. A `room` is a width and a height in pixels."""

from dataclasses import replace
from typing import TYPE_CHECKING, TypedDict

from ..brightening import with_own_brightness
from ..correction import Correction
from .preview import Preview

if TYPE_CHECKING:
    from ..shoot.review import Review
    from .review_alternatives import Alternatives
    from .thumbnails import Thumbnails

Room = tuple[int, int]


class Thumbnail(TypedDict):
    width: int
    height: int
    pixels: bytes  # 8-bit sRGB, with alpha if the photo has it


class ReviewPictures:
    _review: "Review"
    _thumbnails: "Thumbnails"
    _alternatives: "Alternatives"

    def picture_before(self, room: Room, photo: int) -> Thumbnail:
        return _rendered(self._thumbnails.fine_enough(photo, max(room)), room, None)

    def picture_after(self, room: Room, photo: int, alternative: str | None = None) -> Thumbnail:
        return _rendered(
            self._thumbnails.fine_enough(photo, max(room)), room, self._result(photo, alternative)
        )

    def close_up(self, room: Room, photo: int, alternative: str) -> Thumbnail:
        """Of the middle, so that faces are larger than in a whole picture of that size."""
        middle = _middle_square(self._thumbnails.fine_enough(photo, 3 * max(room) // 2))
        return _rendered(middle, room, self._result(photo, alternative))

    def _result(self, photo: int, alternative: str | None) -> Correction | None:
        review = self._review
        correction, brighten = review.correction_of(photo), review.brighten_of(photo)
        if alternative:
            correction, brighten = self._alternatives.result_of(photo, alternative)
        if correction and brighten:
            return with_own_brightness(correction, self._thumbnails.sample_of(photo), brighten)
        return correction


def _rendered(preview: Preview, room: Room, correction: Correction | None) -> Thumbnail:
    height, width = preview.pixels.shape[:2]
    scale = min(room[0] / width, room[1] / height)
    width, height = max(round(width * scale), 1), max(round(height * scale), 1)
    return Thumbnail(
        width=width, height=height, pixels=preview.resized(width, height).shown(correction).tobytes()
    )


def _middle_square(preview: Preview) -> Preview:
    height, width = preview.pixels.shape[:2]
    side = min(height, width)
    top, left = (height - side) // 3, (width - side) // 2  # heads are above the middle
    place = left / width, top / height, side / width, side / height
    return replace(preview, pixels=preview.pixels[top : top + side, left : left + side], place=place)
