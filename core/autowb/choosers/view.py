"""A file's picture as a chooser sees it, whichever front end decoded it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..capture import Capture
from ..colour.space import Space
from ..errors import Error
from ..sampling.sample import Sample

Region = tuple[int, int, int, int]  # left, top, width and height in the upright picture


@dataclass(frozen=True, eq=False)
class View:
    pixels: np.ndarray  # upright; all of them, or an even grid
    size: tuple[int, int]  # the upright picture's width and height
    space: Space
    capture: Capture

    @cached_property
    def whole(self) -> Sample:
        return Sample.of(self.pixels, None, self.space, self.capture)

    def sample(self, region: Region | None) -> Sample:
        if region is None:
            return self.whole
        return Sample.of(self.pixels, self.mask(region), self.space, self.capture)

    def mask(self, region: Region) -> np.ndarray:
        """A region that reaches past the edge is clipped."""
        left, top, across, down = region
        (width, height), (rows, columns) = self.size, self.pixels.shape[:2]
        xs, ys = range(max(left, 0), min(left + across, width)), range(max(top, 0), min(top + down, height))
        if not (xs and ys):
            raise Error(
                "the region {region} lies outside the picture of {width}x{height}; "
                "give its left, top, width and height in pixels",
                region=",".join(map(str, region)),
                width=width,
                height=height,
            )
        mask = np.zeros((rows, columns), bool)
        mask[_cells(ys, rows / height), _cells(xs, columns / width)] = True
        return mask


def _cells(pixels: range, scale: float) -> slice:
    """Those of the grid that lie wholly on these pixels, or else the one at their middle."""
    first, end = math.ceil(pixels.start * scale), math.floor(pixels.stop * scale)
    middle = math.floor((pixels.start + pixels.stop) / 2 * scale)
    return slice(first, end) if end > first else slice(middle, middle + 1)
