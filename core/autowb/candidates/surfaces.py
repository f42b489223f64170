"""A few hundred of a photo's surfaces, which stand for it while corrections are compared.

A shift is a change of colour along warmth and tint, in about the CIELAB units that it makes on white things.
"""

import numpy as np

from ..colour.differences import ciede2000, lab_from_linear_srgb
from ..colour.space import SRGB
from ..colour.temperature import shifted_white
from ..correction import Correction
from ..measure.blocks import Blocks
from ..sampling.sample import Sample

SHIFT_PER_BIAS = np.array([0.3, 0.6])  # for a mired of `warmth`, and a unit of `tint`

_CELLS = 20  # along each side
_FLARE = 0.002  # linear light; keeps the colour of what is nearly black from counting
_NEUTRAL = 4.0  # the shift within which a surface looks gray


def _log_gains(warmth: float, tint: float) -> np.ndarray:
    return np.log(np.linalg.solve(SRGB.to_xyz, shifted_white(warmth, tint)))


# From the logarithms of linear sRGB to a shift, and back. The third column stands for brightness.
_FROM_SHIFT = np.column_stack(
    [
        (_log_gains(20, 0) - _log_gains(-20, 0)) / 40 / SHIFT_PER_BIAS[0],
        (_log_gains(0, 5) - _log_gains(0, -5)) / 10 / SHIFT_PER_BIAS[1],
        np.ones(3),
    ]
)
_TO_SHIFT = np.linalg.inv(_FROM_SHIFT)[:2]


class Surfaces:
    """Colours are linear sRGB with white at 1, shaped (N, 3)."""

    def __init__(self, sample: Sample) -> None:
        blocks = Blocks(sample.usable, _CELLS, _CELLS)
        self._space, self._white, self._voting = sample.space, sample.white, blocks.shares > 0
        self._cells = np.moveaxis(blocks.mean(sample.linear_grid), 0, -1)
        self.as_shot = self._colours(self._cells)
        # Bright things are the likeliest to be white, and show a cast most.
        weights = blocks.shares[self._voting] * (self.as_shot @ SRGB.luminance + _FLARE)
        self.weights = weights / weights.sum()

    def after(self, correction: Correction) -> np.ndarray:
        return self._colours(correction.apply(self._cells, linear=True, space=self._space, threads=1))

    def place(self, colours: np.ndarray, origin: np.ndarray) -> np.ndarray:
        """The mean shift from `origin` to `colours`, and as a third number, how much they differ besides."""
        shifts = casts(colours) - casts(origin)
        mean = self.weights @ shifts
        lightness = 100 * (np.cbrt(colours @ SRGB.luminance) - np.cbrt(origin @ SRGB.luminance))
        return np.append(mean, self.weights @ np.hypot(np.linalg.norm(shifts - mean, axis=1), lightness) / 2)

    def neutral_share(self, colours: np.ndarray) -> float:
        return float(self.weights @ np.exp(-np.square(casts(colours) / _NEUTRAL).sum(axis=1) / 2))

    def _colours(self, cells: np.ndarray) -> np.ndarray:
        return (cells[self._voting] @ np.transpose(self._space.to_srgb) / self._white).clip(0, 1)


def casts(colours: np.ndarray) -> np.ndarray:
    """Each colour's shift from gray, shaped (N, 2)."""
    return np.log(colours + _FLARE) @ _TO_SHIFT.T


def shifted(colours: np.ndarray, shift: np.ndarray) -> np.ndarray:
    gains = np.exp(_FROM_SHIFT[:, :2] @ shift)
    return colours * gains / (gains @ SRGB.luminance)


def difference(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Mean CIEDE2000. Either may be a stack of results."""
    return ciede2000(lab_from_linear_srgb(first), lab_from_linear_srgb(second)).mean(axis=-1)
