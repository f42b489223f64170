"""The plain path: a formula applied to the stored values of one colour space, in floats."""

import numpy as np

from ..colour.colorimetry import is_diagonal, mix
from ..colour.curves import LINEAR, SRGB_CURVE, Curve
from ..colour.pixels import to_planes, to_stored
from ..colour.space import Space, same_primaries
from . import highlights
from .formula import Formula


class Transform:
    """`after(matrix @ before(values))`, on planar floats."""

    def __init__(self, formula: Formula, space: Space) -> None:
        self.formula, self.space = formula, space
        self.matrix = np.array(formula.matrix)
        self._detour: tuple[np.ndarray, np.ndarray] | None = None  # to the formula's primaries and back
        if not same_primaries(formula.primaries, space.to_srgb):
            there = np.linalg.solve(formula.primaries, space.to_srgb)
            if formula.is_matrix:
                self.matrix = np.linalg.solve(there, self.matrix @ there)
            else:
                self._detour = there, np.linalg.inv(there)
        # Highlights blend in encoded values, so that a linear picture gets the same result.
        self.blend_curve: Curve = SRGB_CURVE if space.curve == LINEAR else LINEAR
        self.knee: float | None = None
        self.stored_knee = 1.0
        if formula.knee is not None:
            stored = space.curve.encode(np.full((3, 1), formula.knee)).max(keepdims=True)
            self.stored_knee, self.knee = stored.item(), self.blend_curve.encode(stored).item()

    @property
    def changes_primaries(self) -> bool:
        return self._detour is not None

    @property
    def has_channel_curves(self) -> bool:
        """True if `before` and `after` treat each channel alone, so that tables can stand for them."""
        return not self.changes_primaries and self.formula.hinges is None

    @property
    def mixes_channels(self) -> bool:
        return not (self.has_channel_curves and is_diagonal(self.matrix))

    @property
    def is_three_tables(self) -> bool:
        """True if one table for each channel can stand for it, followed by the plain care for highlights."""
        return not self.mixes_channels and not self.keeps_hue

    @property
    def keeps_hue(self) -> bool:
        return self.knee is not None and self.formula.keep_hue

    def before(self, values: np.ndarray) -> np.ndarray:
        return self.from_light(self.space.curve.decode(values))

    def after(self, working: np.ndarray) -> np.ndarray:
        return self.space.curve.encode(self.to_light(working))

    def from_light(self, light: np.ndarray) -> np.ndarray:
        return self.formula.before_matrix(mix(self._detour[0], light) if self._detour else light)

    def to_light(self, working: np.ndarray) -> np.ndarray:
        light = self.formula.curve.decode(working)
        return mix(self._detour[1], light) if self._detour else light

    def mixed(self, working: np.ndarray) -> np.ndarray:
        return mix(self.matrix, working)

    def on_light(self, light: np.ndarray) -> np.ndarray:
        """Linear light in the picture's primaries, with no clipping and no highlight care."""
        return self.to_light(self.mixed(self.from_light(light)))

    def on_values(self, values: np.ndarray, from_zero: bool = False) -> np.ndarray:
        """The picture's own values, with no highlight care. With `from_zero`, a negative one may become 0."""
        return self.after(self.mixed(self.before(values)))

    def __call__(self, source: np.ndarray, target: np.ndarray) -> None:
        """Correct N×3 or N×4 pixels into `target`."""
        values = to_planes(source)
        lowest = values.min()
        result = self.on_values(values, from_zero=lowest >= 0)
        # No value is made negative, or more so than it was.
        result.clip(0 if lowest >= 0 else np.minimum(values, 0), np.inf, out=result)
        if self.knee is not None:
            self._protect(values, result, self.knee)
        for channel, plane in enumerate(to_stored(result, source.dtype)):
            target[:, channel] = plane
        target[:, 3:] = source[:, 3:]
        if source.dtype.kind == "f" and not np.isfinite([lowest, values.max(), result.max()]).all():
            broken = ~(np.isfinite(result) & np.isfinite(values)).all(axis=0)
            target[broken] = source[broken]

    def _protect(self, values: np.ndarray, result: np.ndarray, knee: float) -> None:
        bright = highlights.at_risk(values, result, self.stored_knee, self.formula.keep_hue)
        if not bright.size:
            return
        old, new = (self.blend_curve.encode(highlights.taken(each, bright)) for each in (values, result))
        protected = self.blend_curve.decode(highlights.protect(old, new, knee, self.formula.keep_hue))
        for plane, kept in zip(result, protected, strict=True):
            plane[bright] = kept
