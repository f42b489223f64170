"""The thumbnail that the network sees of a sample: the picture squeezed to a square.

It is always well exposed. It holds averages, which look the same at any size and JPEG quality.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import SRGB_CURVE
from ..sampling.sample import BLACK, NEAR_WHITE, Sample, grown
from .features import BLOWN, CELLS, SIDE, standardised, unclipped_mask

_TOO_FEW = 0.02  # with a smaller share of unclipped cells, the blown and black ones vote too
_LEAST_COVER = 1e-4  # of a cell; less is rounding
_RINGING = 10  # how many times as far as the rim near-white counts as blown: JPEG moves it in and out
_STEPS_TO_NEIGHBOURS = np.array([[1, 0, -1, 0], [0, 1, 0, -1]])  # down, right, up, left


@dataclass(frozen=True)
class Thumbnail:
    gray: np.ndarray  # (SIDE, SIDE), standardised
    colours: np.ndarray  # (3, CELLS, CELLS) in encoded sRGB; black where nothing is visible
    voters: np.ndarray  # (CELLS, CELLS)

    @classmethod
    def of(cls, sample: Sample) -> "Thumbnail":
        roots = _roots_of_srgb(sample)
        visible = sample.visible.astype(np.float32)
        seen = _shrunk(visible, CELLS) > _LEAST_COVER

        # Blown white would pale the rest of a cell. A cell with nothing else is white.
        sound = _without_blown(roots, sample.visible)
        means, has_sound = _means(roots, sound, CELLS)
        colours = SRGB_CURVE.encode(np.square(np.where(has_sound, means, seen)))

        voters = seen & unclipped_mask(colours.reshape(3, -1)).reshape(seen.shape)
        if not sample.exclude_clipped or voters.sum() <= _TOO_FEW * seen.sum():
            voters, sound = seen, sample.visible
        gray, has_gray = _means(roots.mean(axis=0), sound, SIDE)
        return cls(standardised(gray, has_gray), colours, voters)

    @cached_property
    def level(self) -> float:
        """The voters' mean in linear light, in which the bright ones, whose colour shows, count most."""
        light = SRGB_CURVE.decode(self.colours[:, self.voters]).mean(axis=0) + BLACK
        return float(np.average(light, weights=np.sqrt(light)))

    def voters_and_neighbours(self) -> tuple[np.ndarray, np.ndarray]:
        """The voters' colours (3, N), and for each the colour of the cell to one of its four sides."""
        places = np.array(np.nonzero(self.voters))
        sides = places.sum(axis=0) % 4  # each in turn
        beside = (places + _STEPS_TO_NEIGHBOURS[:, sides]).clip(0, CELLS - 1)
        return self.colours[:, places[0], places[1]], self.colours[:, beside[0], beside[1]]


def _roots_of_srgb(sample: Sample) -> np.ndarray:
    """Square roots of linear sRGB: they average much as encoded values do, at a fraction of the cost."""
    to_srgb = np.array(sample.space.to_srgb) / sample.exposed_white
    light = mix(to_srgb, sample.linear_grid.reshape(3, -1)).astype(np.float32, copy=False)
    return np.sqrt(light.clip(0, 1)).reshape(sample.linear_grid.shape)


def _without_blown(roots: np.ndarray, visible: np.ndarray) -> np.ndarray:
    """The visible pixels that are neither blown white nor in its soft rim."""
    lowest = roots.min(axis=0)
    blown = lowest >= BLOWN
    if not blown.any():
        return visible
    with_rim = blown
    third_of_a_cell = min(visible.shape) // CELLS // 3
    near_white = np.square(lowest) >= NEAR_WHITE
    for _ in range(_RINGING * third_of_a_cell):
        with_rim = grown(with_rim) & near_white
    for _ in range(third_of_a_cell):
        with_rim = grown(with_rim)
    return visible & ~with_rim


def _means(planes: np.ndarray, counted: np.ndarray, side: int) -> tuple[np.ndarray, np.ndarray]:
    """The mean of the `counted` pixels in each of `side`² cells, and which cells have any."""
    if counted.all():
        return _shrunk(planes, side), np.ones((side, side), bool)
    cover = _shrunk(counted.astype(np.float32), side)
    return _shrunk(planes * counted, side) / np.maximum(cover, _LEAST_COVER), cover > _LEAST_COVER


def _shrunk(planes: np.ndarray, side: int) -> np.ndarray:
    height, width = planes.shape[-2:]
    if height < width:  # the long way first, so that a panorama makes no large array
        return _shares(height, side) @ (planes @ _shares(width, side).T)
    return _shares(height, side) @ planes @ _shares(width, side).T


def _shares(pixels: int, cells: int) -> np.ndarray:
    """(cells, pixels): how much of each cell each pixel covers."""
    edges = np.arange(pixels + 1, dtype=np.float32) * np.float32(cells / pixels)
    return np.diff((edges - np.arange(cells, dtype=np.float32)[:, None]).clip(0, 1), axis=1)
