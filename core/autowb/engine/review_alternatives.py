"""What a photo under review can get in place of its proposal."""

from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from ..applying.formula import Formula
from ..candidates.shortlist import LABELS, MOST, Alternative, by_id, shortlist
from ..candidates.surfaces import Surfaces, difference
from ..colour.temperature import temperature_and_tint
from ..correction import Correction
from ..shoot.review import Review
from ..shoot.review_file import PROPOSED
from .light_requests import with_bias
from .thumbnails import Thumbnails

_ALIKE = 1.5  # mean CIEDE2000 from the proposal, below which an alternative is not worth a place
_LISTS_KEPT = 16
_MID_GRAY, _DARKEST, _ROUNDS = 0.18, 1e-4, 8


class Offer(NamedTuple):
    label: str  # none for the proposal
    correction: Correction
    brighten: float = 0.0  # if so, it offers only that, on top of the photo's colours


class Alternatives:
    def __init__(self, review: Review, thumbnails: Thumbnails) -> None:
        self._review, self._thumbnails = review, thumbnails
        self._listed = lru_cache(_LISTS_KEPT)(self._list)
        self._prepared: dict[tuple[int, str], Offer] = {}

    def of(self, photo: int) -> dict[str, Offer]:
        """By id: the proposal, and then the core's list."""
        return self._listed(photo, self._review.proposals[photo].correction, not self._review.brighten)

    def result_of(self, photo: int, id: str) -> tuple[Correction, float]:
        """The correction and the amount of brightening that the photo has after `take`."""
        review, offer = self._review, self._offer(photo, id)
        if offer.brighten:
            return review.correction_of(photo) or offer.correction, offer.brighten
        own = None if id == PROPOSED else review.photos[photo].choice.brighten
        return offer.correction, own or review.brighten

    def shared(self, photo: int, id: str, other: int) -> Correction | None:
        """What a photo's alternative means for another, if that need not be measured. A group stays even."""
        offer, proposals = self._offer(photo, id), self._review.proposals
        if id == PROPOSED or offer.brighten:
            return proposals[other].correction
        if other == photo:
            return offer.correction
        group = proposals[photo].group
        return offer.correction.parts()[0] if group and group == proposals[other].group else None

    def prepare(self, photo: int, id: str) -> None:
        """The slow part of `take`, for one of the others."""
        self._prepared[photo, id] = self._by_id(photo, id)

    def take(self, photo: int, photos: list[int], id: str) -> None:
        if id == PROPOSED:
            self._review.reopen(photos)
        elif brighten := self._offer(photo, id).brighten:
            self._review.take_brightness(photos, brighten, id)
        else:
            corrections = {
                each: self.shared(photo, id, each) or self._by_id(each, id).correction for each in photos
            }
            self._prepared.clear()
            self._review.take(corrections, id)

    def _offer(self, photo: int, id: str) -> Offer:
        """The list may have changed since the window showed it, as when the groups were found."""
        return self.of(photo).get(id) or self._by_id(photo, id)

    def _by_id(self, photo: int, id: str) -> Offer:
        if prepared := self._prepared.get((photo, id)):
            return prepared
        sample = self._thumbnails.sample_of(photo)
        return _offer_of(by_id(sample, id, sample.space), self._review.proposals[photo].correction)

    def _list(self, photo: int, proposal: Correction, offer_brighter: bool) -> dict[str, Offer]:
        sample = self._thumbnails.sample_of(photo)
        surfaces = Surfaces(sample)
        proposed = surfaces.after(proposal)
        colours, brighter = {PROPOSED: Offer("", proposal)}, {}
        for each in shortlist(sample, sample.space, offer_brighter=offer_brighter):
            if (offer := _offer_of(each, proposal)).brighten:
                brighter[each.id] = offer
            elif difference(surfaces.after(offer.correction), proposed) >= _ALIKE:
                colours[each.id] = offer
        return dict(list(colours.items())[: MOST - len(brighter)]) | brighter


def _offer_of(alternative: Alternative, proposal: Correction) -> Offer:
    brighten = alternative.options.get("brighten", 0.0)
    return Offer(alternative.label, proposal if brighten else restated(alternative.correction), brighten)


def label_of(id: str) -> str:
    """Empty for what is no alternative."""
    return LABELS.get(id, "")


def nudged(review: Review, photos: list[int], warmth: float, tint: float) -> dict[int, Correction]:
    """From what is shown, even if that is the photo as shot."""

    def shown(photo: int) -> Correction:
        proposal = review.proposals[photo].correction.parts()[0]
        return review.correction_of(photo) or replace(
            proposal, formula=Formula(proposal.space.to_srgb), _details=()
        )

    moved = cache(lambda correction: restated(with_bias(correction, warmth, tint)))  # once for a group
    return {each: moved(shown(each)) for each in photos}


def restated(correction: Correction) -> Correction:
    """With the light that it turns gray. After a bias or a strength, that is not the one that was found."""
    main, light = correction.parts()[0], np.ones(3)
    for _ in range(_ROUNDS):
        result = main.apply(_MID_GRAY * light[None, None] / light.max(), linear=True)[0, 0].clip(_DARKEST)
        light *= np.sqrt(result[1] / result)  # half the way, since a curve may be steep
    kelvin, tint = temperature_and_tint(correction.space.to_xyz @ light)
    return replace(correction, illuminant=tuple(light.tolist()), temperature=kelvin, tint=tint)
