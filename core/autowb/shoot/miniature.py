"""The few pixels that are kept of a photo: enough to shape a correction, and to know the scene again."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..colour.space import Space
from ..sampling.grid import centres
from ..sampling.sample import Sample

_SIDE = 24
_BRIGHTEST = 6e4  # times white; half precision ends a little further on
_PALETTE_PIXELS = 4096
_PERCENTILES = (10, 30, 50, 70, 90)
_DARKEST = 0.01  # linear light; the colour of anything darker is noise


@dataclass(frozen=True, eq=False, slots=True)
class Miniature:
    colours: np.ndarray  # (3, N) visible pixels, in linear sRGB with white at 1
    white: float
    space: Space
    domain: str
    exclude_clipped: bool
    palette: np.ndarray  # how brightness and colour are spread; it hardly changes when the camera moves

    @classmethod
    def of(cls, sample: Sample) -> "Miniature":
        visible = sample.linear_grid.reshape(3, -1).compress(sample.visible.ravel(), axis=1)
        # An odd step does not fall in with the grid's columns.
        some = visible[:, :: visible.shape[1] // _PALETTE_PIXELS | 1]
        some = (np.array(sample.space.to_srgb) @ some / sample.white).clip(-_BRIGHTEST, _BRIGHTEST)
        few = some[:, centres(some.shape[1], min(some.shape[1], _SIDE**2 + 1))].astype(np.float16)
        return cls(few, sample.white, sample.space, sample.domain, sample.exclude_clipped, _palette(some))

    @property
    def light(self) -> np.ndarray:
        """The colours in the photo's own range."""
        return self.colours.astype(float) * self.white


def joined(miniatures: Sequence[Miniature]) -> Sample:
    """One sample of them all, in the space of the first. Like a selection, it is a part of the photos."""
    first = miniatures[0]
    light = np.linalg.solve(first.space.to_srgb, np.hstack([each.light for each in miniatures]))
    grid = light.clip(0).astype(np.float32)[:, None]
    count = grid.shape[2]
    places = np.array([0.5]), (np.arange(count) + 0.5) / count
    visible = np.ones((1, count), bool)
    return Sample(grid, visible, first.space, True, places, first.domain, first.exclude_clipped)


def _palette(colours: np.ndarray) -> np.ndarray:
    red, green, blue = np.log(colours.clip(0) + _DARKEST)
    brightness = (red + green + blue) / 9  # a third, as shadows differ far more than colours do
    spread = np.percentile([brightness - brightness.mean(), red - green, blue - green], _PERCENTILES, axis=1)
    return spread.ravel().astype(np.float32)
