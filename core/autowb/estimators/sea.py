"""Tells the water from the subject: water is smooth and lacks red; a subject has detail and differs."""

from dataclasses import dataclass

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..looking.sample import Sample
from ..looking.specks import without_specks
from .ranking import weighted_quantile
from .smoothing import smoothed, steps_to_neighbours

LEVEL = np.array([0, 0.5, 0.5])  # brightness, from the channels that water lets through

# All values are sRGB-encoded.
_END_PERCENT = 0.3
_LEAST_RANGE = 0.01
_DARKEST = 0.06  # the colour of anything darker is noise
_SMOOTH, _DETAILED = 0.008, 0.06  # steps between cells
_UNLIKE_WATER = 0.2  # in relative colour
_MOST_RED_IN_WATER = 0.85  # against the level
_PLAINLY_RED = 1.2  # what has more is red itself, and no gray near the flash
_NEAREST_SHARE = 0.1  # of the subject


@dataclass(frozen=True, eq=False)
class Sea:
    """Encoded colours."""

    water: np.ndarray
    subject: np.ndarray  # the colour that a gray one has
    darkest: np.ndarray  # of each channel
    brightest: np.ndarray
    warmest_gray: float  # the relative red of the nearest things, which have lost least

    @classmethod
    def of(cls, sample: Sample) -> "Sea | None":
        """None if the picture is all one colour."""
        light, counted = without_specks(sample)
        grid = SRGB_CURVE.encode(np.minimum(light, 1))
        darkest, brightest = np.percentile(grid[:, counted], [_END_PERCENT, 100 - _END_PERCENT], axis=1)
        lit = counted & (grid[1:].mean(axis=0) > min(_DARKEST, LEVEL @ brightest / 2))
        if (brightest - darkest).max() < _LEAST_RANGE or not lit.any():
            return None
        detail = smoothed(steps_to_neighbours(grid[1], counted)[None], counted, np.ones(3))[0, lit]
        values = grid[:, lit].astype(float)
        levels, colours = LEVEL @ values, relative(values)
        water = _water(colours, levels, detail)
        unlikeness = np.square(colours - relative(water)[:, None]).sum(axis=0) / _UNLIKE_WATER**2
        subjectness = levels * np.minimum(detail, _DETAILED) * unlikeness / (1 + unlikeness) + 1e-12
        subject = np.average(values, axis=1, weights=subjectness / levels * (colours[0] < 1) + 1e-12)
        warmest = weighted_quantile(colours[0], subjectness * (colours[0] < _PLAINLY_RED), 1 - _NEAREST_SHARE)
        return cls(water, subject, darkest, brightest, warmest)

    @property
    def has_water(self) -> bool:
        return bool(relative(self.water)[0] < _MOST_RED_IN_WATER)


def relative(values: np.ndarray) -> np.ndarray:
    """Colours divided by their level: gray is 1, 1, 1."""
    return values / np.maximum(LEVEL @ values, 1e-6)


def _water(colours: np.ndarray, levels: np.ndarray, detail: np.ndarray) -> np.ndarray:
    smoothness = 1 / np.square(1 + np.square(detail / _SMOOTH))
    weights = levels * smoothness * np.square((1 - colours[0]).clip(0.01))
    *colour, level = (weighted_quantile(each, weights, 0.5) for each in (*colours, levels))
    return np.array(colour) * level
