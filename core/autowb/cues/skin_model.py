"""Where skin lies, and how likely each hypothesis about a photo is once a colour is known to be skin.

A chroma is warmth and tint, in natural logarithms of a sensor's channels. `python -m tools.training.skin`
fits the numbers, which depend on the network.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from ..colour.space import SRGB
from ..learned import sensor, weights

MODEL_FILE = weights.WEIGHTS_FILE.with_name("skin.npz")
EMPTIEST = 0.02  # the least that a channel is taken to hold, as a share of the fullest

_CHROMA_AXES = np.array([[1, 0, -1], [1, -2, 1]]) / np.sqrt([[2], [6]])
_MID_GRAY, _LEVELS = 0.18, (-2.5, 1.5)
_DEGREES_OF_FREEDOM = 5  # of Student's t: make-up, flush and gloss give the range long tails
# The palest and the deepest skin have little colour, at any level: CIELAB chromas of about 15 and 9.
_LEAST_WARMTH = 0.2
# In spreads from the usual skin. From the first to the second, skin is ever more surely wrong. It is then
# taken well into the range, since skin at its edge still looks wrong.
_DOUBTFUL, _WELL_WITHIN = (1.0, 1.7), 0.5


class Evidence(NamedTuple):
    """Of one click, or with a leading axis, of many."""

    level: np.ndarray  # see `level_of`
    chromas: np.ndarray  # (4, 2): the skin as each hypothesis leaves it
    share: np.ndarray  # of the best guess that `auto` applies
    log_errors: (
        np.ndarray
    )  # (2,): as the network expects them, for the photo and under the usual skin's light


class SkinModel(NamedTuple):
    """The hypotheses: the photo is right; the network is; it is well off; a coloured lamp misled it."""

    mean: np.ndarray  # the chroma of skin that is as bright as mid-gray
    per_level: np.ndarray  # a camera's curve makes dark colours more vivid
    tint_per_warmth: np.ndarray  # skin varies along its own hue
    spread: np.ndarray  # of the warmth, and of the tint beside that line
    errors: np.ndarray  # (4, 2): how far off each hypothesis may be; the second's, for each ΔE expected
    log_odds: np.ndarray  # (4,)
    trust: np.ndarray  # (2,): in the network's gate, and in the errors that it expects

    def usual(self, level: np.ndarray) -> np.ndarray:
        return self.mean + level[..., None] * self.per_level

    def posterior(self, evidence: Evidence) -> tuple[np.ndarray, np.ndarray]:
        """Each hypothesis's chance, and the chroma by which a Kalman filter draws it toward usual skin."""
        first, second = np.moveaxis(evidence.log_errors, -1, 0)
        gate, error = self.trust
        one, zero = np.ones_like(first), np.zeros_like(first)
        hints = (
            gate * np.log(1 - evidence.share),
            gate * np.log(evidence.share),
            zero,
            error * (first - second),
        )
        own = np.square(self.errors * np.stack([one, np.expm1(first), one, one], axis=-1)[..., None])
        variance = self.spread**2 + own
        off = self.usual(evidence.level)[..., None, :] - evidence.chromas
        misfit = (_DEGREES_OF_FREEDOM + 2) / 2 * np.log1p((off**2 / variance).sum(-1) / _DEGREES_OF_FREEDOM)
        log_odds = self.log_odds + np.stack(hints, axis=-1) - misfit - np.log(variance).sum(-1) / 2
        odds = np.exp(log_odds - log_odds.max(axis=-1, keepdims=True))
        return odds / odds.sum(axis=-1, keepdims=True), off * own / variance

    def place_in_range(self, chroma: np.ndarray, level: np.ndarray) -> np.ndarray:
        """Warmth and tint from the usual skin, each ±1 at the edge of the range of real skin."""
        usual = self.usual(level)
        warmth, tint = chroma - usual
        reach = self.spread[0] if warmth > 0 else max(usual[0] - _LEAST_WARMTH, self.spread[0])
        return np.array([warmth / reach, (tint - self.tint_per_warmth * warmth) / self.spread[1]])

    def into_range(self, chroma: np.ndarray, level: np.ndarray) -> np.ndarray:
        """The change of chroma that leaves real skin. None for skin that is well within the range."""
        outside = np.abs(self.place_in_range(chroma, level))
        shares = np.interp(outside, _DOUBTFUL, (0, 1)) * (1 - _WELL_WITHIN / outside.clip(_WELL_WITHIN))
        warmth, tint = self.usual(level) - chroma
        along = self.tint_per_warmth * warmth
        return np.array([shares[0] * warmth, shares[0] * along + shares[1] * (tint - along)])


@cache
def skin_model() -> SkinModel:
    with np.load(MODEL_FILE) as stored:
        return SkinModel(**stored)


def level_of(colour: np.ndarray) -> np.ndarray:
    """The natural logarithm of a linear sRGB colour's luminance, against mid-gray."""
    return np.log(np.clip(SRGB.luminance @ colour / _MID_GRAY, *np.exp(_LEVELS)))


def chroma_of(colour: np.ndarray) -> np.ndarray:
    """Of linear sRGB, shaped (3,) or (3, N)."""
    sensed = np.linalg.solve(sensor.SENSOR_TO_SRGB, colour)
    return _CHROMA_AXES @ np.log(sensed.clip(EMPTIEST * sensed.max(axis=0).clip(0) + 1e-12))


def sensor_gains(chroma: np.ndarray) -> np.ndarray:
    return np.exp(chroma @ _CHROMA_AXES)
