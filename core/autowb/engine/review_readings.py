"""Other readings of a photo under review. Each has a name: one of those below, or a method's id."""

from dataclasses import replace
from functools import cache

from ..api import DEFAULT_METHOD, estimate_from
from ..correction import Correction
from ..sampling.sample import Sample
from ..shaping.strength import at_strength
from ..shoot.pooling import pooled
from ..shoot.review import Review
from ..shoot.review_file import PROPOSED
from ..status import remarks_in
from .light_requests import with_bias
from .thumbnails import Thumbnails

HALF, ALONE, BEST_GUESS, WARMER, COOLER = "half", "alone", "best-guess", "warmer", "cooler"
_STEPS = {WARMER: 20, COOLER: -20}  # mireds: just clear to see, since a further step is one key away
_LAST_RESORT = "gray-world"  # it has no doubts, and so always something to offer


class Readings:
    def __init__(self, review: Review, thumbnails: Thumbnails) -> None:
        self._review, self._thumbnails = review, thumbnails
        self._estimated, self._pooled = cache(self._estimate), cache(self._pool_boldly)

    def names(self, photo: int) -> list[str]:
        """Always as many and in this order, so that each keeps its key."""
        alone = self._review.photos[photo].evidence.alone
        if suggested := [each.method for each in remarks_in(alone.details) if each.kind == "suggestion"]:
            other = suggested[0]
        else:
            other = ALONE if alone != self._review.proposals[photo].correction else _LAST_RESORT
        return [PROPOSED, HALF, BEST_GUESS, WARMER, COOLER, other]

    def correction(self, photo: int, name: str) -> Correction:
        if name == PROPOSED:
            return self._review.proposals[photo].correction
        if name == HALF:  # which keeps some of the mood of a sunset or of candles
            whole = self._review.proposals[photo].correction.parts()[0]
            return replace(whole, formula=at_strength(whole.formula, 0.5))
        if name == ALONE:
            return self._review.photos[photo].evidence.alone
        if name in _STEPS:
            shown = self._review.correction_of(photo) or self._estimated(photo, _LAST_RESORT, strength=0)
            return with_bias(shown, _STEPS[name], 0)
        if name == BEST_GUESS:
            return self._best_guess(photo)
        return self._estimated(photo, name)

    def _best_guess(self, photo: int) -> Correction:
        """That of its group, if it has one, so that the group stays even."""
        group = self._review.proposals[photo].group
        if group and self._review.photos[photo].evidence.method == DEFAULT_METHOD:
            return self._pooled(tuple(self._review.groups()[group]))
        return self._estimated(photo, DEFAULT_METHOD, caution=0, pick_job=False)

    def _pool_boldly(self, photos: tuple[int, ...]) -> Correction:
        return pooled([self._review.photos[each].evidence for each in photos], options={"caution": 0})

    def _estimate(self, photo: int, method: str, **options: float) -> Correction:
        thumbnail = self._thumbnails[photo]
        space = thumbnail.layout.space
        sample = Sample.of(thumbnail.pixels, None, space, self._review.photos[photo].evidence.capture)
        return estimate_from(sample, method, options, space)
