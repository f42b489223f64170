"""A matrix under a tone curve, and the one that best takes some colours to others."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..applying.formula import Formula
from ..colour.colorimetry import frozen
from ..colour.curves import LINEAR, SRGB_CURVE, Curve, Tone
from ..declaration import Finding
from ..sampling.sample import Sample

# Contrast and shoulder, from a raw converter's gentle curve to a phone's hard one.
_CAMERA_TONES = ((0.85, 1.0), (1.0, 2.0), (0.85, 2.0), (0.7, 1.5), (0.85, 4.0), (0.7, 3.0), (0.55, 2.0))
_PULL = 1e-4  # toward plain gains, since few colours leave the fit open
_SMALL_STEP = 1e-3
_SHADOW = 0.01  # linear light; errors in what is darker weigh no more than here
_NO_LIGHT = 1e-9
_NEGLIGIBLE = 0.3 / 255  # a tone curve must fit better than linear light by this much


@dataclass(frozen=True, eq=False)
class ColourMap:
    """Takes and gives linear sRGB, shaped (3, N)."""

    matrix: np.ndarray
    tone: Curve = LINEAR
    curves: np.ndarray | None = None  # as in `Formula`: a touch before the matrix, which `inverse` leaves out

    def __call__(self, colours: np.ndarray) -> np.ndarray:
        curves = None if self.curves is None else frozen(self.curves)
        return Formula(curve=self.tone, matrix=frozen(self.matrix), curves=curves).on(colours)

    @property
    def inverse(self) -> "ColourMap":
        return ColourMap(np.linalg.pinv(self.matrix), self.tone)

    def finding(self, sample: Sample, details: Mapping[str, Any]) -> Finding:
        """For a sample in the linear domain."""
        to_srgb = np.array(sample.space.to_srgb)
        level = max(float(self(to_srgb @ sample.mean[:, None])[1, 0]), _SHADOW * sample.white)
        light = np.linalg.solve(to_srgb, self.inverse(np.full((3, 1), level))[:, 0]).clip(0)
        if self.tone == LINEAR and self.curves is None:
            in_own_primaries = np.linalg.solve(to_srgb, self.matrix @ to_srgb)
            return Finding(matrix=in_own_primaries, light=light, details=details)
        return Finding(matrix=self.matrix, tone=self.tone, curves=self.curves, light=light, details=details)


def in_srgb(sample: Sample, colours: np.ndarray) -> np.ndarray:
    """Some of the sample's planar colours, in linear sRGB."""
    return np.tensordot(sample.space.to_srgb, colours, 1)


def usual_tones(white: float) -> list[Curve]:
    return [LINEAR, *(Tone(contrast, shoulder, white) for contrast, shoulder in _CAMERA_TONES)]


def fitted(
    source: np.ndarray, target: np.ndarray, tones: Iterable[Curve], weights: np.ndarray | None = None
) -> ColourMap:
    """The map under one of `tones` that takes `source` nearest to `target`, as a display shows them."""
    counts = np.ones(source.shape[1]) if weights is None else weights

    def cost(each: ColourMap) -> float:
        mean = np.average(distances(each(source), target), weights=counts)
        return float(mean if each.tone == LINEAR else mean + _NEGLIGIBLE)

    return min((_fitted_under(tone, source, target, counts) for tone in tones), key=cost)


def distances(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Between planar linear colours, in encoded values."""
    apart = SRGB_CURVE.encode(first.clip(0)) - SRGB_CURVE.encode(second.clip(0))
    return np.asarray(np.linalg.norm(apart, axis=0))


def _fitted_under(tone: Curve, source: np.ndarray, target: np.ndarray, counts: np.ndarray) -> ColourMap:
    given, wanted = tone.encode(source), tone.encode(target)
    plain_gains = np.diag((wanted @ counts + _NO_LIGHT) / (given @ counts + _NO_LIGHT))
    rows = []
    for channel, slopes, plain in zip(wanted, _slopes(tone, target), plain_gains, strict=True):
        weighted = given * counts * slopes**2
        pull = _PULL * np.sum(weighted * given) + _NO_LIGHT**2
        rows.append(np.linalg.solve(weighted @ given.T + pull * np.eye(3), weighted @ channel + pull * plain))
    return ColourMap(np.array(rows), tone)


def _slopes(tone: Curve, light: np.ndarray) -> np.ndarray:
    """How fast what a display shows changes with a value under the tone curve."""
    low = light.clip(_SHADOW)
    high = low * (1 + _SMALL_STEP)
    return (SRGB_CURVE.encode(high) - SRGB_CURVE.encode(low)) / (tone.encode(high) - tone.encode(low))
