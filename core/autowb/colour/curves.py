"""Curves between linear light and encoded values.

Each works on planar (3, N) floats, rises everywhere, passes through zero, goes on beyond 1 and
is mirrored below 0, so that nothing outside the usual range is clipped.
"""

from dataclasses import dataclass

import numpy as np

TONE_TOE = 0.002  # keeps the slope of a tone curve finite at black


class Curve:
    """The identity, and the base of the others."""

    def decode(self, values: np.ndarray) -> np.ndarray:
        """Encoded values to linear light."""
        if values.size and values.min() >= 0:
            return self._decode(values)
        return np.copysign(self._decode(np.abs(values)), values)

    def encode(self, light: np.ndarray) -> np.ndarray:
        """Linear light to encoded values."""
        if light.size and light.min() >= 0:
            return self._encode(light)
        return np.copysign(self._encode(np.abs(light)), light)

    def _decode(self, values: np.ndarray) -> np.ndarray:
        return values

    def _encode(self, light: np.ndarray) -> np.ndarray:
        return light


@dataclass(frozen=True)
class Linear(Curve):
    def decode(self, values: np.ndarray) -> np.ndarray:
        return values

    def encode(self, light: np.ndarray) -> np.ndarray:
        return light


@dataclass(frozen=True)
class Power(Curve):
    """((x + offset) / (1 + offset)) ** gamma, with a straight toe below `toe`."""

    gamma: float
    offset: float = 0.0
    toe: float = 0.0

    @property
    def _light_at_toe(self) -> float:
        return float(((self.toe + self.offset) / (1 + self.offset)) ** self.gamma)

    def _decode(self, values: np.ndarray) -> np.ndarray:
        if not self.toe:
            return _power((values + self.offset) / (1 + self.offset), self.gamma)
        # Multiplying by masks is several times faster than choosing a formula for each value.
        light = _power((values.clip(self.toe, np.inf) + self.offset) / (1 + self.offset), self.gamma)
        light *= values >= self.toe
        light += values * (values < self.toe) * (self._light_at_toe / self.toe)
        return light

    def _encode(self, light: np.ndarray) -> np.ndarray:
        if not self.toe and not self.offset:
            return _power(light, 1 / self.gamma)
        knee = self._light_at_toe
        values = _power(light.clip(knee, np.inf), 1 / self.gamma)
        values += (values - 1) * self.offset  # written so that white stays exactly 1
        values *= light >= knee
        values += light * (light < knee) * (self.toe / knee)
        return values


@dataclass(frozen=True)
class Table(Curve):
    """For each channel, the light at evenly spaced encoded values from 0 to 1."""

    channels: tuple[tuple[float, ...], ...]

    def _decode(self, values: np.ndarray) -> np.ndarray:
        return self._interpolate(values, backwards=False)

    def _encode(self, light: np.ndarray) -> np.ndarray:
        return self._interpolate(light, backwards=True)

    def _interpolate(self, planes: np.ndarray, backwards: bool) -> np.ndarray:
        result = np.empty_like(planes)
        for index, channel in enumerate(self.channels):
            steps, light = np.linspace(0, 1, len(channel)), np.array(channel)
            known, wanted = (light, steps) if backwards else (steps, light)
            result[index] = np.interp(planes[index], known, wanted) + np.maximum(planes[index] - 1, 0)
        return result


@dataclass(frozen=True)
class Tone(Curve):
    """A camera's tone curve: `encode` undoes its contrast and shoulder, `decode` redoes them."""

    contrast: float
    shoulder: float
    white: float = 1.0

    @property
    def _shape(self) -> tuple[float, float, float]:
        floor = TONE_TOE**self.contrast
        span = (1 + TONE_TOE) ** self.contrast - floor
        slope_at_white = self.shoulder * self.contrast * (1 + TONE_TOE) ** (self.contrast - 1) / span
        return floor, span, slope_at_white

    def _encode(self, light: np.ndarray) -> np.ndarray:
        floor, span, slope = self._shape
        x = light if self.white == 1 else light / self.white
        inside = x.clip(0, 1)
        y = _power(inside + TONE_TOE, self.contrast)
        y -= floor
        y *= x > 0  # exactly black, whatever the rounding
        y /= y * (1 - self.shoulder) + self.shoulder * span
        return y + slope * (x - inside)

    def _decode(self, values: np.ndarray) -> np.ndarray:
        floor, span, slope = self._shape
        inside = values.clip(0, 1)
        y = inside * (self.shoulder * span) / (inside * (self.shoulder - 1) + 1)
        x = _power(y + floor, 1 / self.contrast).clip(TONE_TOE, np.inf)
        x -= TONE_TOE
        x *= values > 0
        x += (values - inside) / slope
        return x if self.white == 1 else x * self.white


def _power(base: np.ndarray, exponent: float) -> np.ndarray:
    if base.dtype != np.float32:
        return np.power(base, exponent)
    # NumPy has vector code for these two on every processor, but for `power` only on a few.
    with np.errstate(divide="ignore"):
        result = np.log(base)
    result *= exponent
    return np.exp(result, out=result)


LINEAR = Linear()
SRGB_CURVE = Power(2.4, 0.055, 0.04045)  # IEC 61966-2-1
