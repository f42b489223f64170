"""Chooses the few alternatives of which one is most likely to be near what the user wants.

Every candidate, and every result that may be wanted, is a point: its mean shift from `auto`'s result, and
how much it differs besides. Greedy k-medians then takes the one that most lowers the expected distance.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ..blas import one_blas_thread
from ..brightening import brightness_of
from ..colour.space import SRGB, Space
from ..errors import Error
from ..learned.job_signs import small_picture
from ..learned.jobs import likeliest_job
from ..learned.reading import read
from ..sampling.sample import Sample
from .posterior import needed_shifts
from .recipes import FIXED, LABELS, Alternative, Maker
from .skin_range import SKIN_IDS, skin_alternatives
from .steps import bias_for, steps_from
from .surfaces import Surfaces, casts, difference

__all__ = ["IDS", "LABELS", "MOST", "Alternative", "by_id", "check_id", "shortlist"]

MOST = 6
IDS = tuple(id for id in LABELS if id not in SKIN_IDS)  # those that need no click

_VISIBLE = 2.0  # mean CIEDE2000 between any two that are shown
_USELESS = 12.0  # a result further than this from the wanted one is no worse for it
_MOST_TRIES = 16
# The chances that a candidate is itself the wanted result, against 1 for all the shifts of the light.
_GLOW, _HALF, _FULL, _ANY_METHOD, _SUGGESTED, _TWO_LIGHTS = 1.0, 0.05, 0.1, 0.005, 1.0, 0.15
_PER_NEUTRAL_SHARE = 0.3  # a method is believed as far as it makes more of the picture gray than `auto` does
_LAMP = 4.0  # the shift toward cooler from which a correction takes away a glow
_POSSIBLE = 0.1  # the chance from which a faded or an underwater photo is worth the time of its method
_VEILS = (0.05, 0.25)  # black points, from one that is no sign of fading to one that is


@one_blas_thread()
def shortlist(
    sample: Sample,
    space: Space,
    *,
    skin: tuple[float, ...] | None = None,
    brighten: float = 0.0,
    offer_brighter: bool = False,
) -> list[Alternative]:
    """At most `MOST`: `auto`, then the likeliest. With a `skin` colour, that skin from warmer to cooler.

    With `offer_brighter`, a dark or flat photo has its brightened self as the last. `brighten` is put on all.
    """
    search = _Search(sample, space)
    if skin is not None:
        chosen = skin_alternatives(search.maker, sample, skin)
    else:
        last = search.brighter() if offer_brighter and not brighten else []
        chosen = search.best(MOST - len(last)) + last
    return [search.maker.adjusted(each, {"brighten": brighten} if brighten else {}) for each in chosen]


@one_blas_thread()
def by_id(sample: Sample, id: str, space: Space, options: Mapping[str, Any] | None = None) -> Alternative:
    """One of `IDS`, as the shortlist has it or would have it, with the common `options` on top."""
    search = _Search(sample, space)
    found = search.maker.fixed(id) if check_id(id) in FIXED else search.step(id)
    return search.maker.adjusted(found, options or {})


def check_id(id: str) -> str:
    if id not in IDS:
        raise Error("there is no alternative {id}; the ids are {ids}", id=repr(id), ids=", ".join(IDS))
    return id


class _Search:
    def __init__(self, sample: Sample, space: Space) -> None:
        self.maker, self._photo = Maker(sample, space), sample.without_border

    def best(self, count: int) -> list[Alternative]:
        methods = list(self._methods())
        step_ids, steps = self._steps
        ids = np.array([*(each.id for each, _, _ in methods), *step_ids])
        places = np.vstack([*(self._place(colours) for _, colours, _ in methods), _flat(steps)])
        shifts, chances = self._needed
        wanted = np.vstack([places[: len(methods)], _flat(shifts)])
        chances = np.append([chance for _, _, chance in methods], chances)
        distances = _distances(places, wanted)

        chosen, results = [self._auto], [self._shown]
        left, is_open = _distances(np.zeros((1, 3)), wanted)[0], np.ones(len(ids), bool)
        for _ in range(_MOST_TRIES):
            if len(chosen) == count or not is_open.any():
                break
            at = int(np.where(is_open, np.minimum(distances, left) @ chances, np.inf).argmin())
            candidate = methods[at][0] if at < len(methods) else self._biased(ids[at], places[at, :2])
            colours = self._surfaces.after(candidate.correction)
            is_open &= _distances(places[at : at + 1], places)[0] > _VISIBLE / 2
            if difference(np.array(results), colours).min() >= _VISIBLE:
                chosen, results = [*chosen, candidate], [*results, colours]
                left = np.minimum(left, distances[at])
                is_open &= (ids != ids[at]) & (_distances(places[at : at + 1], places)[0] > _VISIBLE)
        return chosen

    def step(self, id: str) -> Alternative:
        """A step that is not on the shortlist is the one of its name that would do most beside `auto`."""
        if listed := [each for each in self.best(MOST) if each.id == id]:
            return listed[0]
        ids, steps = self._steps
        named, (shifts, chances) = steps[np.array(ids) == id], self._needed
        expected = np.minimum(_distances(named, shifts), _distances(np.zeros((1, 2)), shifts)) @ chances
        return self._biased(id, named[expected.argmin()])

    def brighter(self) -> list[Alternative]:
        candidate = self.maker.fixed("brighter")
        is_clear = difference(self._surfaces.after(candidate.correction), self._shown) >= 2 * _VISIBLE
        return [candidate] if is_clear else []

    def _methods(self) -> Iterator[tuple[Alternative, np.ndarray, float]]:
        """The candidates that are no mere bias, each with its colours and its chance of being wanted."""
        is_lamp = (
            self._place(self._surfaces.as_shot)[0] > _LAMP and "job" not in self._auto.correction.details
        )
        priors = {"full": _FULL, **({"glow": _GLOW} if is_lamp else {"half": _HALF})}
        priors |= dict.fromkeys(("neutral", "whites", "white-background"), _ANY_METHOD) | self._slow_method()
        if "suggestion" in self._auto.correction.details:
            priors[self._auto.correction.details["suggestion"]] = _SUGGESTED
        priors.pop(self._auto.correction.details.get("job", ""), None)
        neutral = self._surfaces.neutral_share(self._shown)
        for id, prior in priors.items():
            candidate = self._full if id == "full" else self.maker.fixed(id)
            colours = self._surfaces.after(candidate.correction)
            gained = max(self._surfaces.neutral_share(colours) - neutral, 0)
            two_lights = candidate.correction.details.get("two_lights", 0)
            yield candidate, colours, prior + _PER_NEUTRAL_SHARE * gained**2 + _TWO_LIGHTS * two_lights

    def _slow_method(self) -> dict[str, float]:
        """There is time for one of these three."""
        if self._auto.correction.details.get("suggestion") in ("faded", "underwater"):
            return {}
        job, chance = likeliest_job(*small_picture(self._photo))
        veil = float(np.interp(brightness_of(self._auto.correction, self._photo).black, _VEILS, (0, 1)))
        job, chance = max((job, chance), ("faded", veil / 2), key=lambda each: each[1])
        return {job: chance / 2} if chance >= _POSSIBLE else {"mixed-light": _ANY_METHOD}

    def _biased(self, id: str, shift: np.ndarray) -> Alternative:
        return self.maker.made(str(id), "auto", bias_for(shift))

    def _place(self, colours: np.ndarray) -> np.ndarray:
        weights, shifts = self._surfaces.weights, casts(colours) - casts(self._shown)
        mean = weights @ shifts
        lightness = 100 * (np.cbrt(colours @ SRGB.luminance) - np.cbrt(self._shown @ SRGB.luminance))
        return np.append(mean, weights @ np.hypot(np.linalg.norm(shifts - mean, axis=1), lightness) / 2)

    @cached_property
    def _surfaces(self) -> Surfaces:
        return Surfaces(self._photo)

    @cached_property
    def _auto(self) -> Alternative:
        return self.maker.fixed("auto")

    @cached_property
    def _full(self) -> Alternative:
        return self.maker.fixed("full")

    @cached_property
    def _shown(self) -> np.ndarray:
        return self._surfaces.after(self._auto.correction)

    @cached_property
    def _steps(self) -> tuple[list[str], np.ndarray]:
        return steps_from(self._shown, 1.1 * _VISIBLE)

    @cached_property
    def _needed(self) -> tuple[np.ndarray, np.ndarray]:
        is_job = "job" in self._auto.correction.details
        guess = np.zeros(2) if is_job else self._place(self._surfaces.after(self._full.correction))[:2]
        error = float(np.expm1(read(self._photo)[1].log_error))
        return needed_shifts(self._surfaces, self._shown, guess, error)


def _flat(shifts: np.ndarray) -> np.ndarray:
    return np.pad(shifts, ((0, 0), (0, 1)))


def _distances(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    squares = np.square(first).sum(axis=1)[:, None] + np.square(second).sum(axis=1) - 2 * first @ second.T
    return np.sqrt(squares.clip(0, _USELESS**2))
