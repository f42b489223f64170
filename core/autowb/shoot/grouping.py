"""Splits a folder's photos into groups that share a light, and gives each photo its correction."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, groupby, islice, pairwise
from typing import NamedTuple

import numpy as np

from ..capture import Capture
from ..correction import Correction
from . import fitted
from .doubt import doubt_in
from .evidence import Evidence
from .pooling import drawn_toward, is_faded_box, pooled
from .runs import FADING, lights, runs_in
from .shrinkage import own_share
from .weighting import is_burst

LARGEST_GROUP = 500  # no more evidence than this is held at a time
_UNDECIDED = 50  # the last of those may yet turn out to belong with what follows
_LEAST_BOX = 5  # faded photos in a row; a few may be hazy scenes under a strong cast

# Natural logarithms of odds, as in `runs.py`.
_OTHER_NAME = 3.0
_PER_PAUSE = 3.0  # for each time that a pause is e times as long as a short one
_SHORT_PAUSE = 4  # times the usual one
_STOPS, _OTHER_BRIGHTNESS = (0.5, 2.5), (0, 3)  # for a change of the light value
_LEAST_USUAL_PAUSE, _LONGEST_PAUSE = 60, 3 * 3600  # seconds


@dataclass(frozen=True, slots=True)
class Verdict:
    """What a photo of a shoot gets."""

    correction: Correction
    group: int | None  # counted from 1; None for a photo that stands alone
    doubt: float


class Member(NamedTuple):
    place: int  # in the order of names
    capture: Capture
    evidence: Evidence


def verdicts(evidence: Sequence[Evidence | None], captures: Sequence[Capture]) -> list[Verdict | None]:
    """One for each photo, given in the order of their names. A photo without evidence gets none."""
    photos = (Member(at, captures[at], each) for at in in_shooting_order(captures) if (each := evidence[at]))
    found: list[Verdict | None] = [None] * len(evidence)
    for number, group in enumerate(groups_of(photos), 1):
        for photo, correction in with_corrections(group):
            doubt = doubt_in(photo.evidence, correction)
            found[photo.place] = Verdict(correction, number if len(group) > 1 else None, doubt)
    numbers = renumbering(each.group for each in found if each)
    return [each and replace(each, group=numbers[each.group]) for each in found]


def in_shooting_order(captures: Sequence[Capture]) -> list[int]:
    """The places of the photos: those that may share a light side by side, by time or else by name."""
    setups = {setup: at for at, setup in enumerate(dict.fromkeys(each.setup for each in captures))}
    return sorted(range(len(captures)), key=lambda at: (setups[captures[at].setup], captures[at].time or 0))


def groups_of(photos: Iterable[Member]) -> Iterator[list[Member]]:
    """Each as soon as it is complete; some are of one. The photos must come `in_shooting_order`."""
    for _, alike in groupby(photos, lambda photo: photo.capture.setup):
        yield from _groups_in_stream(alike)


def with_corrections(group: list[Member]) -> list[tuple[Member, Correction]]:
    if len(group) == 1:
        return [(group[0], group[0].evidence.alone)]
    evidence = [photo.evidence for photo in group]
    shared, warmth = pooled(evidence), float(np.median([each.cast[0] for each in evidence]))
    own = 0 if is_faded_box(evidence) else own_share(warmth, [photo.capture for photo in group])
    return [(photo, drawn_toward(shared, photo.evidence, own)) for photo in group]


def renumbering(groups: Iterable[int | None]) -> dict[int | None, int | None]:
    """New numbers for the groups, in the order in which they first appear."""
    return {None: None} | dict(zip(dict.fromkeys(filter(None, groups)), count(1)))


def _groups_in_stream(photos: Iterator[Member]) -> Iterator[list[Member]]:
    waiting: list[Member] = []
    while waiting := waiting + list(islice(photos, LARGEST_GROUP - len(waiting))):
        groups = list(_groups_in(waiting))
        held = _unfinished(groups, waiting) if len(waiting) == LARGEST_GROUP else set()
        yield from (group for group in groups if group[0].place not in held)
        waiting = [photo for photo in waiting if photo.place in held]


def _unfinished(groups: list[list[Member]], photos: list[Member]) -> set[int]:
    """The places of those that may go on in the photos to come. None, if they would leave no room for any."""
    latest = {photo.place for photo in photos[-_UNDECIDED:]}
    held = {photo.place for group in groups if group[-1].place in latest for photo in group}
    return held if len(held) <= LARGEST_GROUP - _UNDECIDED else set()


def _groups_in(photos: list[Member]) -> Iterator[list[Member]]:
    joinable = []
    for photo in photos:
        evidence = photo.evidence
        # Under water, the light changes with every metre.
        if evidence.prediction is None or evidence.alone.varies or evidence.job == "underwater":
            yield [photo]
        else:
            joinable.append(photo)
    faded: set[int] = set()
    for _, alike in groupby(joinable, lambda photo: photo.evidence.as_faded is None):
        stretch = list(alike)
        is_long = len(stretch) >= min(_LEAST_BOX, len(joinable))
        if is_long and is_faded_box([photo.evidence for photo in stretch]):
            faded.update(photo.place for photo in stretch)
    yield from _runs([photo for photo in joinable if photo.place in faded], are_faded=True)
    yield from _runs([photo for photo in joinable if photo.place not in faded], are_faded=False)


def _runs(photos: list[Member], are_faded: bool) -> Iterator[list[Member]]:
    """A burst goes as one photo, so that it neither outvotes its neighbours nor is split."""
    if not photos:
        return
    bursts, cuts = [[photos[0]]], [0.0]
    are_related = are_faded or all(_tells_of_a_shoot(each.capture) for each in photos)
    for photo, cut in zip(photos[1:], _cuts([each.capture for each in photos]), strict=True):
        if math.isfinite(cut) and is_burst(
            bursts[-1][0].evidence.miniature, photo.evidence.miniature, are_related
        ):
            bursts[-1].append(photo)
        else:
            bursts.append([photo])
            cuts.append(cut)
    casts = [
        np.mean([each.evidence.stain if are_faded else each.evidence.cast for each in burst], axis=0)
        for burst in bursts
    ]
    coincidence = 0 if are_related else fitted.COINCIDENCE
    errors = np.expm1([each.evidence.prediction.log_error for each, *_ in bursts if each.evidence.prediction])
    for run in runs_in(
        np.array(casts), errors, np.array(cuts), coincidence, FADING if are_faded else lights()
    ):
        yield [photo for at in run for photo in bursts[at]]


def _tells_of_a_shoot(capture: Capture) -> bool:
    """A time alone may be that of a scan or an export. With a setting or an exposure, it is a camera's."""
    return capture.time is not None and (capture.is_automatic is False or capture.light_value is not None)


def _cuts(captures: list[Capture]) -> list[float]:
    """How much speaks against one light, between each photo and the next: a pause and a change of
    brightness, or else a new name.
    """
    times = [each.time for each in captures if each.time is not None]
    if len(times) < 2:
        # Only between series: among names that are all unlike, a new one says nothing.
        series = [len(list(alike)) for _, alike in groupby(captures, lambda each: each.series)]
        cuts = [0.0] * (len(captures) - 1)
        for end, lengths in zip(np.cumsum(series), pairwise(series), strict=False):
            cuts[end - 1] = _OTHER_NAME if min(lengths) > 1 else 0
        return cuts
    pauses = np.diff(times)
    short = _SHORT_PAUSE * max(np.median(pauses), _LEAST_USUAL_PAUSE)
    stops = np.nan_to_num(np.diff(np.array([each.light_value for each in captures], float)))
    prices = _PER_PAUSE * np.log(np.maximum(pauses / short, 1)) + np.interp(
        abs(stops), _STOPS, _OTHER_BRIGHTNESS
    )
    return list(np.where(pauses > _LONGEST_PAUSE, np.inf, prices))
