"""The arithmetic of a correction: a curve for each channel, a matrix, and a curve again."""

from dataclasses import dataclass

import numpy as np

from ..colour.colorimetry import IDENTITY, Matrix, mix
from ..colour.curves import LINEAR, Curve


@dataclass(frozen=True)
class Formula:
    """light → `curve.encode` → `levels` → `matrix` → `curve.decode` → light, all in `primaries`."""

    primaries: Matrix = IDENTITY  # to linear sRGB
    curve: Curve = LINEAR
    levels: Matrix | None = None  # for each channel a, b, c, top
    matrix: Matrix = IDENTITY
    knee: float | None = None  # the linear value above which highlights are protected

    @property
    def is_identity(self) -> bool:
        return self.matrix == IDENTITY and self.levels is None

    @property
    def is_matrix(self) -> bool:
        """True if it is one matrix in linear light."""
        return self.is_identity or (self.curve == LINEAR and self.levels is None)

    def before_matrix(self, light: np.ndarray) -> np.ndarray:
        values = self.curve.encode(light)
        if self.levels is None:
            return values
        a, b, c, top = np.array(self.levels, values.dtype).T[..., None]
        inside = np.minimum(np.maximum(values, 0), top)
        return (a * inside + b) * inside + c + (2 * a * inside + b) * (values - inside)

    def on(self, light: np.ndarray) -> np.ndarray:
        """Correct planar linear light that is in `primaries`; no clipping and no highlight care."""
        return self.curve.decode(mix(np.array(self.matrix), self.before_matrix(light)))
