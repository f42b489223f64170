"""The fast path for single-precision floats: curves as short straight lines, looked up by a float's bits.

The leading bits of a float count through 1,024 steps in each octave. On steps so short a line is as
near to the curve as single precision itself, and takes a third of the time of a logarithm and a power.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from ..colour.curves import LINEAR, SRGB_CURVE, Curve
from .float_path import Transform

Function = Callable[[np.ndarray], np.ndarray]

_BITS_WITHIN_STEP = 13
_BOTTOM, _TOP = 2.0**-32, 2.0**6  # one line runs from 0 to the bottom; the top is far above white
_FIRST, _LAST = (np.array([_BOTTOM, _TOP], np.float32).view(np.int32) >> _BITS_WITHIN_STEP).tolist()


class Interpolated:
    """Stands for a `function` that treats each of three planes alone."""

    def __init__(self, function: Function) -> None:
        self._function = function
        knots = (
            (np.arange(_FIRST, _LAST + 1, dtype=np.int32) << _BITS_WITHIN_STEP).view(np.float32).astype(float)
        )
        knots[0] = 0
        results = function(np.tile(knots, (3, 1)))
        if (results == results[0]).all():
            results = results[:1]
        slopes = (np.diff(results) / np.diff(knots)).astype(np.float32)
        bases = (results[:, :-1] - slopes * knots[:-1]).astype(np.float32)
        self._bases, self._slopes = (np.broadcast_to(each, (3, each.shape[1])) for each in (bases, slopes))

    def __call__(self, values: np.ndarray) -> np.ndarray:
        result = np.empty_like(values)
        for plane, bases, slopes, out in zip(values, self._bases, self._slopes, result, strict=True):
            steps = plane.view(np.int32) >> _BITS_WITHIN_STEP
            steps -= _FIRST
            places = steps.clip(0, len(bases) - 1, out=steps).astype(np.intp)
            slopes.take(places, out=out, mode="wrap")
            out *= plane
            out += bases.take(places, mode="wrap")
        # Read so, whatever is negative or no number lies above the top too.
        if values.view(np.uint32).max() >= _LAST << _BITS_WITHIN_STEP:
            inside = (values >= 0) & (values < _TOP)
            if (some := np.flatnonzero(~inside.all(axis=0))).size:
                worked_out = self._function(values.take(some, axis=1))
                result[:, some] = np.where(inside[:, some], result[:, some], worked_out)
        return result


class _InterpolatedCurve(Curve):
    def __init__(self, curve: Curve) -> None:
        self._decoding, self._encoding = Interpolated(curve.decode), Interpolated(curve.encode)

    def decode(self, values: np.ndarray) -> np.ndarray:
        return self._decoding(values)

    def encode(self, light: np.ndarray) -> np.ndarray:
        return self._encoding(light)


@cache
def _interpolated_srgb() -> Curve:
    return _InterpolatedCurve(SRGB_CURVE)


class InterpolatedTransform(Transform):
    """A transform that `has_channel_curves`, for half and single precision."""

    def __init__(self, plain: Transform) -> None:
        super().__init__(plain.formula, plain.space)
        if self.blend_curve == SRGB_CURVE:
            self.blend_curve = _interpolated_srgb()
        self._ends: tuple[Interpolated, Interpolated] | None = None  # before and after the matrix
        self._whole: Function = plain.on_values
        if plain.space.curve == LINEAR and plain.formula.is_matrix:
            return
        if plain.formula.is_matrix and not plain.mixes_channels:
            self._whole = Interpolated(plain.on_values)
        else:
            self._ends = Interpolated(plain.before), Interpolated(plain.after)
            self._keeps_black = not plain.after(np.zeros((3, 1))).any()

    def on_values(self, values: np.ndarray, from_zero: bool = False) -> np.ndarray:
        if self._ends is None:
            return self._whole(values)
        before, after = self._ends
        working = self.mixed(before(values))
        if from_zero and self._keeps_black:  # spares the colours outside the gamut their slow way
            working.clip(0, np.inf, out=working)
        return after(working)
