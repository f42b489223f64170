"""What the network says of a picture: a matrix, and the tone curve under which it works."""

from dataclasses import dataclass

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import SRGB_CURVE, Tone

CONTRAST_RANGE = (0.4, 1.2)
SHOULDER_RANGE = (0.8, 10.0)
SIZE = 11  # the matrix's logarithm, then where contrast and shoulder lie in their ranges, as logits

_LUMINANCE = np.array([0.2126, 0.7152, 0.0722], np.float32)
_SQUARINGS = 6


@dataclass(frozen=True)
class Answer:
    logarithm: np.ndarray  # of the matrix, so that a share of the correction is a product
    contrast: float
    shoulder: float

    @classmethod
    def of(cls, outputs: np.ndarray) -> "Answer":
        logarithm = outputs[:9].reshape(3, 3).astype(float)
        contrast, shoulder = (
            float(low * (high / low) ** share)
            for (low, high), share in zip((CONTRAST_RANGE, SHOULDER_RANGE), sigmoid(outputs[9:]), strict=True)
        )
        return cls(logarithm - np.eye(3) * np.trace(logarithm) / 3, contrast, shoulder)

    @property
    def cast_size(self) -> float:
        """How far gray is moved, in natural logarithms of the gains."""
        on_gray = self.logarithm.sum(axis=1)
        return float(np.linalg.norm(on_gray - on_gray.mean()))

    def matrix(self, share: float = 1) -> np.ndarray:
        """The exponential, by scaling and squaring."""
        small, eye = share * self.logarithm / 2**_SQUARINGS, np.eye(3)
        return np.linalg.matrix_power(eye + small @ (eye + small @ (eye + small / 3) / 2), 2**_SQUARINGS)

    def mended(self, colours: np.ndarray, counted: np.ndarray) -> np.ndarray:
        """Encoded `colours` (3, N) corrected. Those that are `counted` keep their mean brightness."""
        tone = Tone(self.contrast, self.shoulder)
        flat = tone.encode(SRGB_CURVE.decode(colours))
        mixed = mix(self.matrix(), flat)
        before, after = (max(float((_LUMINANCE @ each)[counted].mean()), 1e-4) for each in (flat, mixed))
        return SRGB_CURVE.encode(tone.decode((mixed * (before / after)).clip(0, 1)))


def sigmoid(x: np.ndarray) -> np.ndarray:
    return 0.5 + 0.5 * np.tanh(x / 2)
