"""Chooses the few alternatives of which one is most likely to be near what the user wants.

Every candidate, and every result that may be wanted, is a point: see `Surfaces.place`. Greedy k-medians
takes the candidate that most lowers the expected distance from the wanted result to the nearest one shown.
"""

import numpy as np

from ..learned.reading import read
from ..sampling.sample import Sample
from .methods import Candidate, method_candidates
from .posterior import needed_shifts
from .recipes import Alternative, Maker
from .steps import bias_for, shortest_steps, steps_from
from .surfaces import Surfaces, difference

VISIBLE = 2.5  # the least mean CIEDE2000 between any two that are shown
_MARGIN = 1.12  # on a step's length, which is only foreseen; it grows each time that it proves too small
_USELESS = 12.0  # a result further than this from the wanted one is no worse for it
_MOST_TRIES = 12


class Search:
    def __init__(self, maker: Maker, sample: Sample) -> None:
        photo, auto = sample.without_border, maker.fixed("auto")
        self._maker, self._surfaces = maker, Surfaces(photo)
        self._auto = Candidate(auto, self._surfaces.after(auto.correction), 0)
        shown = self._auto.colours
        self._methods = list(method_candidates(maker, photo, self._surfaces, self._auto))
        of_methods = np.array([self._surfaces.place(each.colours, shown) for each in self._methods])

        self._shortest = shortest_steps(shown, VISIBLE)
        ids, steps = steps_from(_MARGIN * self._shortest)
        self._ids = np.array([*(each.alternative.id for each in self._methods), *ids])
        self._places = np.vstack([of_methods, _as_places(steps)])

        guess = np.zeros(2) if "job" in auto.correction.details else of_methods[0, :2]
        shifts, chances = needed_shifts(self._surfaces, shown, guess, np.expm1(read(photo)[1].log_error))
        wanted = np.vstack([of_methods, _as_places(shifts)])
        self._chances = np.append([each.chance for each in self._methods], chances)
        self._distances = _distances(self._places, wanted)
        self._from_auto = _distances(np.zeros((1, 3)), wanted)[0]

    def best(self, count: int) -> list[Alternative]:
        """`auto`, and then the others in the order of their use."""
        chosen, taken, left = [self._auto], np.zeros((1, 3)), self._from_auto
        is_step = np.arange(len(self._ids)) >= len(self._methods)
        is_open, margin = np.ones(len(self._ids), bool), _MARGIN
        scale = np.append(self._shortest, self._shortest.mean())
        for _ in range(_MOST_TRIES):
            is_open &= ~is_step | (
                _distances(self._places / scale, taken / scale).min(axis=1) > 0.99 * margin
            )
            if len(chosen) == count or not is_open.any():
                break
            at = self._most_useful(is_open, left)
            candidate, is_open[at] = self._candidate(at), False
            if difference(np.array([each.colours for each in chosen]), candidate.colours).min() >= VISIBLE:
                chosen.append(candidate)
                taken, left = np.vstack([taken, self._places[at]]), np.minimum(left, self._distances[at])
                is_open &= self._ids != self._ids[at]
            elif is_step[at]:
                margin *= _MARGIN
        return [each.alternative for each in chosen]

    def step(self, id: str) -> Alternative:
        """Of the biases with this name, the one that would be of most use beside `auto` alone."""
        return self._candidate(self._most_useful(self._ids == id, self._from_auto)).alternative

    def difference_from_auto(self, other: Alternative) -> float:
        return float(difference(self._surfaces.after(other.correction), self._auto.colours))

    def _most_useful(self, among: np.ndarray, left: np.ndarray) -> int:
        """`left` is how far each result that may be wanted is from those shown so far."""
        places = np.flatnonzero(among)
        return int(places[(np.minimum(self._distances[places], left) @ self._chances).argmin()])

    def _candidate(self, at: int) -> Candidate:
        if at < len(self._methods):
            return self._methods[at]
        step = self._maker.made(str(self._ids[at]), "auto", bias_for(self._places[at, :2]))
        return Candidate(step, self._surfaces.after(step.correction), 0)


def _as_places(shifts: np.ndarray) -> np.ndarray:
    return np.pad(shifts, ((0, 0), (0, 1)))


def _distances(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    squares = np.square(first).sum(axis=1)[:, None] + np.square(second).sum(axis=1) - 2 * first @ second.T
    return np.sqrt(squares.clip(0, _USELESS**2))
