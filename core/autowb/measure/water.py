"""Tells the water from the subject: water is smooth and lacks red; a subject has detail and differs."""

from dataclasses import dataclass

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..sampling.sample import Sample
from ..sampling.specks import without_specks
from .ranking import weighted_quantile
from .smoothing import smoothed, steps_to_neighbours

LEVEL = np.array([0, 0.5, 0.5])  # brightness, from the channels that water lets through

# All values are sRGB-encoded.
_END_PERCENT = 0.3
_LEAST_RANGE = 0.01
_DARKEST = 0.06  # the colour of anything darker is noise
_SMOOTH, _DETAILED = 0.008, 0.06  # steps between cells
_NEAR_AND_WIDE = (3, 11)  # cells over which steps are averaged
_CALM = 0.05  # steps against the level, over a wide area of open water
_UNLIKE_WATER = 0.2  # in relative colour
_BRIGHTER_THAN_WATER = (1.1, 1.4)  # times its level; a white subject has the colour of the water too
_OPEN_WATER = (0.06, 0.16)  # of the picture: from a few smooth patches to plainly some
_SHARP_EDGE, _EDGES_IN_WATER, _MORE_CALM = 0.2, (0.05, 0.07), 0.16
_MOST_RED_IN_WATER = 0.95
_PLAINLY_RED = 1.2  # what has more is red itself, and no gray near the flash
_NEAREST_SHARE = 0.06  # of the subject
_PALENESS = 4  # a power of the level; a dark thing with as much red as green is brown or orange


@dataclass(frozen=True, eq=False)
class Sea:
    """Encoded colours."""

    water: np.ndarray
    subject: np.ndarray  # the colour that a gray one has
    darkest: np.ndarray  # of each channel
    brightest: np.ndarray
    warmest_gray: float  # red against green in the nearest things, which have lost least
    redness: float  # of the whole picture, against its level
    openness: float  # 1 with open water in sight; 0 if all that has its colour is subject

    @classmethod
    def of(cls, sample: Sample) -> "Sea | None":
        """None if the picture is all one colour."""
        light, counted = without_specks(sample)
        grid = SRGB_CURVE.encode(np.minimum(light, 1))
        darkest, brightest = np.percentile(grid[:, counted], [_END_PERCENT, 100 - _END_PERCENT], axis=1)
        lit = counted & (grid[1:].mean(axis=0) > min(_DARKEST, LEVEL @ brightest / 2))
        if (brightest - darkest).max() < _LEAST_RANGE or not lit.any():
            return None
        steps = steps_to_neighbours(grid[1], counted)[None]
        detail, wide_detail = (smoothed(steps, counted, np.ones(cells))[0, lit] for cells in _NEAR_AND_WIDE)
        values = grid[:, lit].astype(float)
        water = _water(values, detail)
        unlikeness = np.square(relative(values) - relative(water)[:, None]).sum(axis=0) / _UNLIKE_WATER**2
        like_water = 1 / (1 + unlikeness)
        openness = _openness(like_water, steps[0, lit], wide_detail < _CALM * values[1])
        outshines = np.interp(LEVEL @ values / (LEVEL @ water), _BRIGHTER_THAN_WATER, (0, 1))
        is_water = openness * like_water * (1 - outshines)
        subject, warmest_gray = _subject(values, np.minimum(detail, _DETAILED) * (1 - is_water))
        redness = float(relative(values.mean(axis=1))[0])
        return cls(water, subject, darkest, brightest, warmest_gray, redness, openness)

    @property
    def has_water(self) -> bool:
        return bool(self.redness < _MOST_RED_IN_WATER)


def relative(values: np.ndarray) -> np.ndarray:
    """Colours divided by their level: gray is 1, 1, 1."""
    return values / np.maximum(LEVEL @ values, 1e-6)


def _smoothness(detail: np.ndarray) -> np.ndarray:
    return 1 / np.square(1 + np.square(detail / _SMOOTH))


def _water(values: np.ndarray, detail: np.ndarray) -> np.ndarray:
    levels, colours = LEVEL @ values, relative(values)
    missing_red = (1 - colours[0]).clip(0.01)
    weights = levels * _smoothness(detail) * np.square(missing_red)
    *colour, level = (weighted_quantile(each, weights, 0.5) for each in (*colours, levels))
    return np.array(colour) * level


def _openness(like_water: np.ndarray, steps: np.ndarray, is_calm: np.ndarray) -> float:
    """Where things with sharp edges have the water's colour too, it takes more calm to believe in it."""
    closely_alike = like_water**4 + 1e-12
    edges = np.sqrt(np.average(np.square(np.minimum(steps, _SHARP_EDGE)), weights=closely_alike))
    more_calm = np.interp(edges, _EDGES_IN_WATER, (0, _MORE_CALM))
    return float(np.interp(np.mean(like_water * is_calm) - more_calm, _OPEN_WATER, (0, 1)))


def _subject(values: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, float]:
    """The mean of what has lost red, and how much red the nearest things have kept."""
    redness = values[0] / np.maximum(values[1], 1e-6)
    levels = LEVEL @ values
    mean = np.average(values, axis=1, weights=weights * levels * (redness < 1) + 1e-12)
    grays = weights * levels**_PALENESS * (redness < _PLAINLY_RED)
    return mean, weighted_quantile(redness, grays, 1 - _NEAREST_SHARE)
