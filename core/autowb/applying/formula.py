"""The arithmetic of a correction, stage by stage. docs/reference/correction-format.md defines each."""

from dataclasses import dataclass

import numpy as np

from ..colour.colorimetry import IDENTITY, Matrix, mix
from ..colour.curves import LINEAR, Curve


@dataclass(frozen=True)
class Formula:
    """light → `curve.encode` → `levels` → `curves` → `hinges` → `matrix` → `curve.decode` → light."""

    primaries: Matrix = IDENTITY  # of that light, to linear sRGB
    curve: Curve = LINEAR
    levels: Matrix | None = None  # for each channel a, b, c, top
    matrix: Matrix = IDENTITY
    knee: float | None = None  # the linear value above which highlights are protected
    curves: Matrix | None = None  # for each channel, its results at evenly spaced values from 0 to 1
    hinges: Matrix | None = None  # each a gate and a push: rgb += push · max(gate · rgb, 0)
    keep_hue: bool = False  # protected highlights keep the hue of skin and sky; see `highlights.protect`

    @property
    def bends(self) -> bool:
        """True if anything comes between `curve.encode` and the matrix."""
        return self.levels is not None or self.curves is not None or self.hinges is not None

    @property
    def is_identity(self) -> bool:
        return self.matrix == IDENTITY and not self.bends

    @property
    def is_matrix(self) -> bool:
        """True if it is one matrix in linear light."""
        return self.is_identity or (self.curve == LINEAR and not self.bends)

    def before_matrix(self, light: np.ndarray) -> np.ndarray:
        """Planar linear light, taken through every stage that comes before the matrix."""
        values = self.curve.encode(light)
        if self.levels is not None:
            values = _through_levels(values, self.levels)
        if self.curves is not None:
            values = through_curves(values, self.curves)
        if self.hinges is not None:
            values = through_hinges(values, self.hinges)
        return values

    def on(self, light: np.ndarray) -> np.ndarray:
        """Correct planar linear light that is in `primaries`; no clipping and no highlight care."""
        mixed = mix(np.array(self.matrix), self.before_matrix(light))
        return self.curve.decode(mixed)


def _through_levels(values: np.ndarray, levels: Matrix) -> np.ndarray:
    """The parabola ax² + bx + c from 0 to `top`, and its tangents beyond."""
    a, b, c, top = np.array(levels, values.dtype).T[..., None]
    inside = np.minimum(np.maximum(values, 0), top)
    parabola = (a * inside + b) * inside + c
    slope = 2 * a * inside + b
    return parabola + slope * (values - inside)


def through_curves(values: np.ndarray, curves: Matrix | np.ndarray) -> np.ndarray:
    """Straight between the points of each table. What lies beyond 0 or 1 is added as it is."""
    tables = np.array(curves, values.dtype)
    rises = np.diff(tables, append=tables[:, -1:])
    inside = values.clip(0, 1)
    inside[np.isnan(inside)] = 0  # which gives it an index
    result = values - inside
    last_point = tables.shape[1] - 1
    inside *= last_point
    for channel, places in enumerate(inside):
        below = np.floor(places)
        index = below.astype(np.int32).astype(np.intp)  # two casts are faster than the one
        places -= below
        places *= rises[channel].take(index, mode="wrap")
        places += tables[channel].take(index, mode="wrap")
        result[channel] += places
    return result


def through_hinges(values: np.ndarray, hinges: Matrix | np.ndarray) -> np.ndarray:
    """Each leaves the colours on one side of a plane alone, and moves the others by their distance."""
    result = values.copy()
    for gate, push in np.array(hinges, values.dtype).reshape(-1, 2, 3):
        if push.any():
            beyond = gate[0] * values[0]
            beyond += gate[1] * values[1]
            beyond += gate[2] * values[2]
            beyond.clip(0, np.inf, out=beyond)  # faster than `maximum`
            for channel in np.flatnonzero(push):
                result[channel] += push[channel] * beyond
    return result
