"""What the network says of a picture: a matrix, and the tone curve under which it works."""

from dataclasses import dataclass, replace

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import SRGB_CURVE, Tone

CONTRAST_RANGE = (0.4, 1.2)
SHOULDER_RANGE = (0.8, 10.0)
SIZE = 11  # the matrix's logarithm, then where contrast and shoulder lie in their ranges, as logits

_LUMINANCE = np.array([0.2126, 0.7152, 0.0722], np.float32)
_SQUARINGS = 6
_DARKEST = 1e-4  # keeps black from dividing by zero


@dataclass(frozen=True)
class Answer:
    logarithm: np.ndarray  # of the matrix, so that a share of the correction is a product
    contrast: float
    shoulder: float

    @classmethod
    def of(cls, outputs: np.ndarray) -> "Answer":
        *entries, contrast, shoulder = outputs.astype(float)
        logarithm = np.reshape(entries, (3, 3))
        brightening = np.eye(3) * np.trace(logarithm) / 3  # which training never judges
        return cls(
            logarithm - brightening, _within(CONTRAST_RANGE, contrast), _within(SHOULDER_RANGE, shoulder)
        )

    @property
    def log_gains(self) -> np.ndarray:
        """What it does to gray, about a mean of 0."""
        on_gray = self.logarithm.sum(axis=1)
        return on_gray - on_gray.mean()

    @property
    def cast_size(self) -> float:
        """How far gray is moved, in natural logarithms of the gains."""
        return float(np.linalg.norm(self.log_gains))

    def matrix(self, share: float = 1) -> np.ndarray:
        """The exponential, by scaling and squaring."""
        small, eye = share * self.logarithm / 2**_SQUARINGS, np.eye(3)
        taylor_series = eye + small @ (eye + small @ (eye + small / 3) / 2)
        return np.linalg.matrix_power(taylor_series, 2**_SQUARINGS)

    def for_exposure(self, exposure: float, level: float) -> "Answer":
        """The answer for the same picture times `exposure`, whose typical linear `level` it moves alike.

        A gain acts through the tone curve, whose slope differs from level to level.
        """
        light = level * np.array([[1, 1.1], [exposure, 1.1 * exposure]])
        slope, new_slope = np.diff(np.log(Tone(self.contrast, self.shoulder).encode(light)))[:, 0]
        return replace(self, logarithm=self.logarithm * new_slope / slope)

    def corrected(self, colours: np.ndarray, counted: np.ndarray) -> np.ndarray:
        """Encoded `colours` (3, N) corrected. Those that are `counted` keep their mean brightness."""
        tone = Tone(self.contrast, self.shoulder)
        flat = tone.encode(SRGB_CURVE.decode(colours))
        mixed = mix(self.matrix(), flat)
        as_bright = mixed * (_brightness(flat, counted) / _brightness(mixed, counted))
        return SRGB_CURVE.encode(tone.decode(as_bright.clip(0, 1)))


def _brightness(colours: np.ndarray, counted: np.ndarray) -> float:
    return max(float((_LUMINANCE @ colours)[counted].mean()), _DARKEST)


def _within(limits: tuple[float, float], logit: float) -> float:
    low, high = limits
    return float(low * (high / low) ** sigmoid(logit))


def sigmoid(x: np.ndarray | float) -> np.ndarray:
    return 0.5 + 0.5 * np.tanh(x / 2)
