"""Where one shot of a series ends and the next begins."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..brightening import Brightness
from ..correction import Correction
from ..sampling.sample import Sample

_TILES = 8  # along each side of a frame
_DARKEST = 0.004  # linear light; the colour of anything darker is noise
_LEAST_CUT = 0.08  # a natural logarithm, so about 8%
_TIMES_USUAL = 3  # a cut stands out this far from the changes around it
_NEARBY = 8  # frames to each side that say how fast the picture usually changes
_LONGEST_INTERRUPTION = 2  # frames; someone who walks past the lens makes no cut


@dataclass(frozen=True, eq=False)
class Frame:
    """What smoothing needs to know of a picture. It is small, and can travel between processes."""

    correction: Correction
    tiles: np.ndarray  # (3, N): the logarithm of each tile's colour
    brightness: Brightness | None = None  # what it is to get after the correction

    @classmethod
    def of(cls, correction: Correction, sample: Sample, brightness: Brightness | None = None) -> "Frame":
        """`sample` is of the whole picture, or at least of the same part in every frame."""
        grid = sample.linear_grid
        rows, columns = (np.arange(_TILES) * length // _TILES for length in grid.shape[1:])
        sums = np.add.reduceat(np.add.reduceat(grid, rows, axis=1), columns, axis=2)
        tiles = np.log(sums.reshape(3, -1) * (_TILES**2 / grid[0].size) + _DARKEST)
        return cls(correction, tiles.astype(np.float32), brightness)


def find_cuts(frames: list[Frame]) -> list[int]:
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
