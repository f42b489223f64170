"""Cuts a sequence of measured casts into runs that share a light.

It is the likeliest path through a hidden Markov model (Viterbi 1967), so its time is linear. At each photo
the state is one of three kinds: a light that the run shares, a region in which each photo has a light of
its own, or no tie to the neighbours at all. All scores are natural logarithms of odds against the last.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from . import fitted

_FREEDOM = 4.0  # of Student's t: now and then a scene misleads by far more than usual
_STRAY = 0.004  # the share of a run's photos that were taken in another light
_OPENING, _LOOSE_OPENING = 1.8, 4.0  # the price of a run, besides that of naming its light
_LOOSE = 1.9  # how many times wider than in one light the casts scatter in a region
_STAY_LOG_ODDS = 0.2  # what each photo gains by being like its neighbours in either way
_USUAL_ERROR, _DOUBTS = 2.0, (0.6, 2.5)  # the scatter grows with the expected error, within these factors
_FAINT = 0.7  # warmth
_REGION_STEP = 3  # in states of a shared light


@dataclass(frozen=True)
class CastModel:
    """How casts are spread. Each pair is (warmth, tint)."""

    reach: tuple[float, float]
    step: tuple[float, float]
    scatter: tuple[float, float]  # of one photo about its light, where there is no cast
    growth: float  # of that scatter, for each unit of warmth
    error_exponent: float  # the power by which it follows the error that the network expects
    tint_slope: float  # the tint that comes with a unit of warmth
    mistakes: tuple[
        tuple[float, float, float], ...
    ]  # kinds: each one's share, and its deviation on each axis


def lights() -> CastModel:
    """Right, slightly off, and on a wrong preset."""
    return CastModel(
        reach=(2.6, 0.48),
        step=(0.08, 0.03),
        scatter=fitted.SCATTER,
        growth=fitted.SCATTER_GROWTH,
        error_exponent=0.6,
        tint_slope=fitted.TINT_SLOPE,
        mistakes=((0.3, 0.02, 0.008), (0.35, 0.22, 0.04), (0.35, 1.1, 0.13)),
    )


FADING = CastModel(
    reach=(0.3, 0.3),
    step=(0.012, 0.012),
    scatter=(0.015, 0.01),
    growth=0,
    error_exponent=0,
    tint_slope=0,
    mistakes=((1, 0.08, 0.06),),
)


class _States(NamedTuple):
    centres: np.ndarray  # (S, 2): the shared lights, then the regions
    scatters: np.ndarray
    faintness: np.ndarray  # (S, 1): under a strong cast, the expected error says little of the scatter
    priors: np.ndarray
    shared: int


def runs_in(
    casts: np.ndarray, errors: np.ndarray, cuts: np.ndarray, coincidence: float, model: CastModel
) -> list[list[int]]:
    """The places of each run's photos. A photo that shares its light with no other is a run of one.

    `casts` is (N, 2), and `errors` the ΔE that each is expected to leave. `cuts` is the price of carrying
    a run on to each photo, and `coincidence` what each photo pays to share a faint cast.
    """
    states = _states(model)
    upright = (casts - np.outer(casts[:, 0], (0, model.tint_slope))).clip(
        np.negative(model.reach), model.reach
    )
    doubts = np.clip(errors / _USUAL_ERROR, *_DOUBTS) ** model.error_exponent
    openings = np.log(states.priors) - _OPENING
    openings[states.shared :] += _OPENING - _LOOSE_OPENING
    scores, starts = np.full(len(openings), -np.inf), np.zeros(len(openings), int)
    best = 0.0
    endings: list[
        tuple[int, int | None]
    ] = []  # of the best path to each photo: its last run's start and state
    for at, cast in enumerate(upright):
        carried, opened = scores - cuts[at], best + openings
        starts[opened > carried] = at
        scores = np.maximum(carried, opened) + np.log(_STRAY + _odds(cast, doubts[at], states))
        scores[: states.shared] -= coincidence * states.faintness[: states.shared, 0]
        scores += _STAY_LOG_ODDS
        state = int(scores.argmax())
        endings.append((int(starts[state]), state) if scores[state] > best else (at, None))
        best = max(best, scores[state])

    runs: list[list[int]] = []
    end = len(casts)
    while end:
        start, light = endings[end - 1]
        places = range(start, end)
        sharing = []
        if light is not None and light < states.shared:
            sharing = [at for at in places if _odds(upright[at], doubts[at], states)[light] > _STRAY]
        runs += [sharing, *([at] for at in sorted(set(places) - set(sharing)))]
        end = start
    return sorted(filter(None, runs))


def _odds(cast: np.ndarray, doubt: float, states: _States) -> np.ndarray:
    """How many times likelier the cast is in each state than in a photo of which nothing is known."""
    scatters = states.scatters * (1 + (doubt - 1) * states.faintness)
    squares = np.square((cast - states.centres) / scatters)
    tails = (1 + (squares[:, 0] + squares[:, 1]) / _FREEDOM) ** (-_FREEDOM / 2 - 1)
    densities = tails / (scatters[:, 0] * scatters[:, 1])
    return densities / (densities[: states.shared] @ states.priors[: states.shared])


@cache
def _states(model: CastModel) -> _States:
    shared, regions = _grid(model, 1), _grid(model, _REGION_STEP)
    centres = np.vstack([shared, regions])
    scatters = np.outer(1 + model.growth * np.abs(centres[:, 0]), model.scatter)
    scatters[len(shared) :] *= _LOOSE
    priors = np.concatenate([_priors(each, model) for each in (shared, regions)])
    faintness = np.exp(-np.square(centres[:, :1] / _FAINT))
    return _States(centres, scatters, faintness, priors, len(shared))


def _grid(model: CastModel, every: int) -> np.ndarray:
    steps = every * np.array(model.step)
    counts = np.rint(model.reach / steps)
    axes = [step * np.arange(-count, count + 1) for step, count in zip(steps, counts, strict=True)]
    return np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)


def _priors(centres: np.ndarray, model: CastModel) -> np.ndarray:
    priors = np.zeros(len(centres))
    for share, *deviations in model.mistakes:
        bell = np.exp(-np.square(centres / deviations).sum(axis=1) / 2)
        priors += share * bell / bell.sum()
    return priors
