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
_DARK_PERCENT, _VEIL_PERCENT = 1, 30  # of the cells, and then of those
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
_GREEN_AND_BLUE = (0.8, 1.05)  # the water's blue against its green
_TRUST_IN_GREEN, _SMOOTH_GREEN = 0.3, 0.02  # the latter is the detail that smooth green counts as having
_RED_OF_FLASH, _BLUE_OF_FLASH = 0.9, 0.55  # the least, against green
_DAYLIT_PERCENT, _BEYOND_DAYLIGHT = 97, 1.1
_FLASH_SHARES = (0.003, 0.01)  # of the picture


@dataclass(frozen=True, eq=False)
class Sea:
    """Encoded colours."""

    colours: np.ndarray  # (3, N): the cells that are not black
    detail: np.ndarray  # of each cell
    wateriness: np.ndarray  # of each cell: 1 for open water, 0 for a subject
    water: np.ndarray
    darkest: np.ndarray
    brightest: np.ndarray  # of each channel
    openness: float  # 1 with open water in sight; 0 if all that has its colour is subject

    @classmethod
    def of(cls, sample: Sample) -> "Sea | None":
        """None if the picture is all one colour."""
        light, counted = without_specks(sample)
        grid = SRGB_CURVE.encode(np.minimum(light, 1))
        darkest, brightest = _ends(grid[:, counted])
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
        wateriness = openness * like_water * (1 - outshines)
        detail = np.minimum(detail, _DETAILED)
        return cls(values, detail, wateriness, water, darkest, brightest, openness)

    @property
    def has_water(self) -> bool:
        return bool(relative(self.colours.mean(axis=1))[0] < _MOST_RED_IN_WATER)

    @property
    def blueness(self) -> float:
        """1 for blue water, 0 for green."""
        return float(np.interp(self.water[2] / max(self.water[1], 1e-6), _GREEN_AND_BLUE, (0, 1)))

    @property
    def flash(self) -> float:
        """1 if something pale is lit by a flash or a lamp: it has more red than daylight leaves to white."""
        red, green, blue = self.colours
        has_red = red > _RED_OF_FLASH * green
        if has_red.all():
            return 0.0
        outshines = red > _BEYOND_DAYLIGHT * np.percentile(red[~has_red], _DAYLIT_PERCENT)
        is_pale = blue - self.darkest[2] > _BLUE_OF_FLASH * (green - self.darkest[1])
        return float(np.interp(np.mean(has_red & outshines & is_pale), _FLASH_SHARES, (0, 1)))

    @property
    def subject_weights(self) -> np.ndarray:
        """How much each cell counts as subject. What passes for green water is as often a hazy sea bed."""
        trust = _TRUST_IN_GREEN + (1 - _TRUST_IN_GREEN) * self.blueness
        return (self.detail + _SMOOTH_GREEN * (1 - self.blueness)) * (1 - trust * self.wateriness) + 1e-9


def relative(values: np.ndarray) -> np.ndarray:
    """Colours divided by their level: gray is 1, 1, 1."""
    return values / np.maximum(LEVEL @ values, 1e-6)


def _ends(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The veil, as it lies on the darkest things, and each channel's top. Open water has less red still."""
    levels = LEVEL @ values
    dark = values[:, levels <= np.percentile(levels, _DARK_PERCENT)]
    return np.percentile(dark, _VEIL_PERCENT, axis=1), np.percentile(values, 100 - _END_PERCENT, axis=1)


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
