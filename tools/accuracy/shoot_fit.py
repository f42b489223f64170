"""Fits the numbers of `autowb.shoot.fitted` to the network, and writes them there."""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np

from autowb import Capture
from autowb.shoot import fitted
from autowb.shoot.grouping import verdicts
from autowb.shoot.pooling import pooled

from .shoot_cases import Runs, Shot, grouped_share

_LIGHTS = ("right", "slight", "warm", "cool")
_MEDIAN_OF_T = 0.74  # the median size of Student's t with four degrees of freedom, which grouping assumes
_GROUPED_BY_CHANCE = 0.002  # of unrelated photos
_SHUFFLES = 8
# The least keeps a dozen photos apart that agree closely by chance, which a few hundred are too few to show.
_PRICES = np.arange(1.5, 5, 0.25).tolist()


def fit(runs: Runs, shoots: Sequence[list[Shot]], unrelated: Sequence[list[Shot]]) -> None:
    lit = [run for name in _LIGHTS for run in runs[name]]
    _fit_scatter(lit)

    def pooling_error() -> float:
        """Where all share one mistake, and where they differ as in real shoots."""
        as_one, in_groups = [], []
        for run in lit:
            shared = pooled([shot.evidence for shot in run])
            as_one += [shot.error(shared) for shot in run]
        for shoot in shoots:
            found = verdicts([shot.evidence for shot in shoot], [shot.capture for shot in shoot])
            in_groups += [
                shot.error(each.correction) for shot, each in zip(shoot, found, strict=True) if each
            ]
        return float(np.mean(as_one) + np.mean(in_groups))

    _choose("SLIGHT_SHRINKAGE", (0.0, 0.15, 0.3, 0.45), pooling_error)
    _choose("SHRINKAGE", (0.0, 0.05, 0.1), pooling_error)

    rng = np.random.default_rng(0)
    folders = [
        [each[at] for at in rng.permutation(len(each))] for each in unrelated for _ in range(_SHUFFLES)
    ]
    for price in _PRICES:
        _set("COINCIDENCE", price)
        if np.mean([grouped_share(each, [Capture()] * len(each)) for each in folders]) <= _GROUPED_BY_CHANCE:
            break


def write() -> None:
    def anew(line: re.Match[str]) -> str:
        print(text := f"{line[1]} = {getattr(fitted, line[1])}")
        return text + "  #"

    source = Path(fitted.__file__)
    source.write_text(
        re.sub(r"(?m)^(\w+) = .*?  #", anew, source.read_text(encoding="utf-8")), encoding="utf-8"
    )


def _fit_scatter(runs: Sequence[list[Shot]]) -> None:
    casts = [np.array([shot.evidence.cast for shot in run if shot.evidence.prediction]) for run in runs]
    centres = np.array([np.median(each, axis=0) for each in casts])
    slope = centres[:, 0] @ centres[:, 1] / (centres[:, 0] @ centres[:, 0])
    deviations = [
        (each - centre) @ [[1, -slope], [0, 1]] for each, centre in zip(casts, centres, strict=True)
    ]
    scatters = np.array([np.median(np.abs(each), axis=0) for each in deviations]) / _MEDIAN_OF_T
    sizes = np.abs(centres[:, 0])
    rise, at_none = np.polyfit(sizes, scatters[:, 0], 1)
    growth = max(rise / at_none, 0)
    _set("TINT_SLOPE", round(float(slope), 2))
    _set("SCATTER_GROWTH", round(float(growth), 2))
    _set("SCATTER", tuple((scatters / (1 + growth * sizes[:, None])).mean(axis=0).round(3).tolist()))


def _choose(name: str, values: Iterable[float], error: Callable[[], float]) -> None:
    def error_with(value: float) -> float:
        _set(name, value)
        return error()

    _set(name, min(values, key=error_with))


def _set(name: str, value: object) -> None:
    setattr(fitted, name, value)
