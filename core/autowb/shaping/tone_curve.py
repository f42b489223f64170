"""The curve that `brighten` applies, and how it is folded into a formula's own curves."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..applying.formula import Formula, through_curves, through_hinges
from ..colour.colorimetry import frozen
from ..colour.curves import SRGB_CURVE

_TOE = 0.03  # encoded; below this the shadows ease into black
_CEILING = 0.956  # linear light, code 250; nothing is lifted past it, so nothing is newly blown
_FIRST_NODE = 0.0015  # linear light, code 5; a table has a point at least this near to black
_STEPS, _MOST_STEPS = 255, 4080
_DIGITS = 6
_GRAY_ROUNDS = 8


class Brightness(NamedTuple):
    """What a picture needs: a black point, then a gain, with a shoulder that keeps white where it is."""

    black: float = 0.0  # encoded as in sRGB
    stops: float = 0.0
    knee: float = 0.75  # the linear result at which the shoulder begins
    white: float = 1.0  # above 1 in a picture of high dynamic range

    @classmethod
    def mean(cls, each: Sequence["Brightness"], weights: np.ndarray) -> "Brightness":
        return cls(*np.average(each, axis=0, weights=weights).tolist())

    def scaled(self, amount: float) -> "Brightness":
        return self._replace(black=amount * self.black, stops=amount * self.stops)

    def on(self, light: np.ndarray) -> np.ndarray:
        """Linear light of any shape, from 0 up."""
        relative = light / self.white
        return self.white * np.where(
            relative < _CEILING, self._lifted(self._without_veil(relative)), relative
        )

    def _without_veil(self, light: np.ndarray) -> np.ndarray:
        values, ceiling = SRGB_CURVE.encode(light), SRGB_CURVE.encode(np.array([_CEILING]))[0]
        joint = self.black + _TOE
        toe = _TOE * (values / joint).clip(0, 1) ** (joint / _TOE)
        lowered = np.where(values < joint, toe, values - self.black)
        return SRGB_CURVE.decode(lowered * ceiling / (ceiling - self.black))

    def _lifted(self, light: np.ndarray) -> np.ndarray:
        """The shoulder is a hyperbola in logarithms, which leaves more of a window than one in light."""
        gain = 2**self.stops
        above = np.log((gain * light / self.knee).clip(1))
        room = np.log(_CEILING / self.knee)
        bend = 1 / room - 1 / (room + np.log(gain))
        return np.minimum(gain * light, self.knee) * np.exp(above / (1 + bend * above))


def folded_in(formula: Formula, brightness: Brightness) -> Formula:
    """The formula followed by the brightness, in the stages that a formula has.

    Curves come before the matrix. So each channel's curve is scaled by that channel's share of the
    colour that comes out gray: exact for gains, and for grays under any matrix.
    """
    if formula.is_identity and brightness.white == 1:
        formula = replace(formula, curve=SRGB_CURVE)
    tables = np.tile(np.linspace(0, 1, _steps(formula) + 1), (3, 1))
    if formula.curves is not None:
        tables = through_curves(tables, formula.curves)
    gray = _becoming_gray(formula)[:, None]
    tables = gray * formula.curve.encode(brightness.on(formula.curve.decode(tables / gray)))
    top = max(tables.max(), 1)  # a table ends by 1
    curves = frozen((tables / top).round(_DIGITS))
    return replace(formula, curves=curves, matrix=frozen(top * np.array(formula.matrix)))


def _steps(formula: Formula) -> int:
    """Enough for the shadows, and a multiple of the formula's own, whose points then stay."""
    own = _STEPS if formula.curves is None else len(formula.curves[0]) - 1
    needed = np.clip(1 / formula.curve.encode(np.full((3, 1), _FIRST_NODE)).min(), _STEPS, _MOST_STEPS)
    return own * int(np.ceil(needed / own))


def _becoming_gray(formula: Formula) -> np.ndarray:
    """What the hinges and the matrix take to (1, 1, 1). Ones, if that is no colour."""
    wanted = np.linalg.lstsq(np.array(formula.matrix), np.ones((3, 1)), rcond=None)[0]
    gray = wanted
    for _ in range(_GRAY_ROUNDS if formula.hinges else 0):
        gray = gray + (wanted - through_hinges(gray, formula.hinges or ())) / 2
    return gray[:, 0] if gray.min() > 0 else np.ones(3)
