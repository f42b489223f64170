"""Steady corrections for a time-lapse: each frame's is a weighted mean of its neighbours', up to a cut."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from .colour.temperature import temperature_and_tint
from .correction import Correction
from .errors import Error
from .looking.sample import Sample

_TILES = 8  # along each side of a frame
_DARKEST = 0.004  # linear light; the colour of anything darker is noise
# Changes are in natural logarithms, so 0.08 is about 8%.
_LEAST_CUT, _LEAST_OUTLIER = 0.08, 0.02
_TIMES_USUAL = 3  # a cut or an outlier stands out this far from the changes around it
_LONGEST_INTERRUPTION = 2  # frames; someone who walks past the lens makes no cut
_NEARBY = 8  # frames to each side that say how fast the picture usually changes
_NO_LEVELS = (0.0, 1.0, 0.0, 1.0)


@dataclass(frozen=True, eq=False)
class Frame:
    """What smoothing needs to know of a picture. It is small, and can travel between processes."""

    correction: Correction
    tiles: np.ndarray  # (3, N): the logarithm of each tile's colour

    @classmethod
    def of(cls, correction: Correction, sample: Sample) -> "Frame":
        """`sample` is of the whole picture, or at least of the same part in every frame."""
        grid = sample.linear_grid
        rows, columns = (np.arange(_TILES) * length // _TILES for length in grid.shape[1:])
        sums = np.add.reduceat(np.add.reduceat(grid, rows, axis=1), columns, axis=2)
        tiles = np.log(sums.reshape(3, -1) * (_TILES**2 / grid[0].size) + _DARKEST)
        return cls(correction, tiles.astype(np.float32))


def check_span(span: Any) -> int:
    if not isinstance(span, int) or isinstance(span, bool) or span < 1:
        raise Error(f"smooth must be a whole number of frames from 1 up, but is {span!r}")
    return span


def smoothed(frames: Sequence[Frame | None], span: int) -> list[Correction | None]:
    """A correction for each frame, smoothed over `span` of them. A missing frame stays missing."""
    check_span(span)
    present = [frame for frame in frames if frame is not None]
    steady: list[Correction] = []
    for start, end in pairwise([0, *_cuts(present), len(present)] if present else []):
        steady += _smoothed_shot([frame.correction for frame in present[start:end]], span)
    in_order = iter(steady)
    return [None if frame is None else next(in_order) for frame in frames]


def _cuts(frames: list[Frame]) -> list[int]:
    """Where most of the picture changes at once, and does not come back."""
    steps = [_change(before, after) for before, after in pairwise(frames)]
    cuts = []
    for at, step in enumerate(steps, 1):
        others = steps[max(at - 1 - _NEARBY, 0) : at - 1] + steps[at : at + _NEARBY]
        least = max(_LEAST_CUT, _TIMES_USUAL * float(np.median(others or [0])))
        reach = _LONGEST_INTERRUPTION + 1
        across = (_change(a, b) for a in frames[max(at - reach, 0) : at] for b in frames[at : at + reach])
        other_space = frames[at - 1].correction.space != frames[at].correction.space
        if other_space or (step > least and min(across) > step / 2):
            cuts.append(at)
    return cuts


def _change(first: Frame, second: Frame) -> float:
    """By the median tile, so that a thing which covers less than half of the frame does not count."""
    change = first.tiles - second.tiles
    exposure = np.median(change[1])
    return float(np.median(np.abs(change - exposure).max(axis=0)))


def _smoothed_shot(corrections: list[Correction], span: int) -> list[Correction]:
    reach, count = span // 2, len(corrections)
    if reach == 0 or count == 1:
        return corrections
    windows = [np.arange(max(at - reach, 0), min(at + reach + 1, count)) for at in range(count)]
    trust = _trust(corrections, windows)
    return [
        _mean_correction(
            own, [corrections[each] for each in window], _weights(window - at, span, trust[window])
        )
        for at, (own, window) in enumerate(zip(corrections, windows, strict=True))
    ]


def _trust(corrections: list[Correction], windows: list[np.ndarray]) -> np.ndarray:
    """Near 0 for an estimate far from its neighbours' median, as when a red bus passes."""
    gains = np.log(np.abs([each.gains for each in corrections]) + 1e-6)
    strays = np.abs(gains - [np.median(gains[window], axis=0) for window in windows]).max(axis=1)
    usual = max(_TIMES_USUAL * float(np.median(strays)), _LEAST_OUTLIER)
    return 1 / (1 + (strays / usual) ** 4)


def _weights(offsets: np.ndarray, span: int, trust: np.ndarray) -> np.ndarray:
    """Those of a straight line fitted to the window, so that the ends of a shot do not lag behind."""
    taper = trust * (1 - (offsets / ((span + 1) / 2)) ** 2)
    taper /= taper.sum()
    centre = taper @ offsets
    spread = taper @ (offsets - centre) ** 2 + 0.25  # the constant tempers a slope that rests on few frames
    # A negative weight could make a curve that falls.
    weights = (taper * (1 - centre * (offsets - centre) / spread)).clip(0)
    return weights / weights.sum()


def _mean_correction(own: Correction, window: list[Correction], weights: np.ndarray) -> Correction:
    light = _mean([each.illuminant for each in window], weights)
    kelvin, tint = temperature_and_tint(own.space.to_xyz @ light)
    return replace(
        own,
        illuminant=light,
        gains=_mean([each.gains for each in window], weights),
        temperature=kelvin,
        tint=tint,
        formula=_mean_formula(window, weights),
        _details=(),  # they spoke of the frame alone
    )


def _mean_formula(window: list[Correction], weights: np.ndarray) -> Any:
    formulas = [each.formula for each in window]
    active = [each for each in formulas if not each.is_identity]
    if not active:
        return formulas[0]
    # "No change" can be written with any curve, so it takes the form of a frame that has one.
    formulas = [
        replace(active[0], matrix=each.matrix, levels=None) if each.is_identity else each for each in formulas
    ]
    if any(each.levels for each in formulas):
        formulas = [replace(each, levels=each.levels or (_NO_LEVELS,) * 3) for each in formulas]
    return _mean(formulas, weights)


def _mean(values: list[Any], weights: np.ndarray) -> Any:
    """Of numbers, or of tuples and dataclasses of them. Those unlike the weightiest are left out."""
    leader = values[int(weights.argmax())]
    alike = [at for at, each in enumerate(values) if _shape(each) == _shape(leader)]
    values, weights = [values[at] for at in alike], weights[alike] / weights[alike].sum()
    if all(each == leader for each in values):
        return leader
    if is_dataclass(leader) and not isinstance(leader, type):
        names = [each.name for each in fields(leader)]
        return replace(
            leader, **{name: _mean([getattr(each, name) for each in values], weights) for name in names}
        )
    if isinstance(leader, tuple):
        return tuple(_mean(list(column), weights) for column in zip(*values, strict=True))
    return float(weights @ values) if isinstance(leader, float) else leader


def _shape(value: Any) -> Any:
    return len(value) if isinstance(value, tuple) else float if isinstance(value, float) else type(value)
