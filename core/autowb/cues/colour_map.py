"""A matrix under a tone curve, and the one that best takes some colours to others."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..applying.formula import Formula
from ..colour.colorimetry import frozen
from ..colour.curves import LINEAR, SRGB_CURVE, Curve, Tone
from ..declaration import Finding
from ..sampling.sample import Sample

# Contrast and shoulder, from a raw converter's gentle curve to a phone's hard one.
_CAMERA_TONES = ((0.85, 1.0), (1.0, 2.0), (0.85, 2.0), (0.7, 1.5), (0.85, 4.0), (0.7, 3.0), (0.55, 2.0))
# Toward plain gains, since few colours leave the fit open. The weakest that turns no channel round is taken.
_PULLS = (1e-5, 1e-4, 1e-3, 1e-2, 1)
_CURVE_KNOTS, _CURVE_STIFFNESS = 9, 2e-5
CURVE_STEPS = np.linspace(0, 1, 256)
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

    def with_curves(self, curves: np.ndarray) -> "ColourMap":
        """`curves` gives each channel's results at `CURVE_STEPS`. They are made to rise, and to end by 1."""
        rising = np.maximum.accumulate(curves.clip(0), axis=1)
        top = max(rising.max(), 1)
        return ColourMap(self.matrix * top, self.tone, rising / top)

    @property
    def inverse(self) -> "ColourMap":
        return ColourMap(np.linalg.pinv(self.matrix), self.tone)

    def finding(self, sample: Sample) -> Finding:
        """For a sample in the linear domain."""
        to_srgb = np.array(sample.space.to_srgb)
        level = max(float(self(to_srgb @ sample.mean[:, None])[1, 0]), _SHADOW * sample.white)
        light = np.linalg.solve(to_srgb, self.inverse(np.full((3, 1), level))[:, 0]).clip(0)
        if self.tone == LINEAR and self.curves is None:
            in_own_primaries = np.linalg.solve(to_srgb, self.matrix @ to_srgb)
            return Finding(matrix=in_own_primaries, light=light)
        return Finding(matrix=self.matrix, tone=self.tone, curves=self.curves, light=light)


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


def with_fitted_curves(
    found: ColourMap, source: np.ndarray, target: np.ndarray, weights: np.ndarray
) -> ColourMap:
    """With the gentle curves, straight between a few knots, that take up most of what the matrix leaves."""
    tone = found.tone
    given = tone.encode(source)
    knots = tone.encode(SRGB_CURVE.decode(np.linspace(0, 1, _CURVE_KNOTS)) * getattr(tone, "white", 1))
    free = np.eye(_CURVE_KNOTS)[1:]  # black stays
    nearness = np.array([np.interp(given, knots, each) for each in free])
    slopes = _slopes(tone, target) * np.sqrt(weights)
    effects = np.einsum("on,oc,kcn->onck", slopes, found.matrix, nearness).reshape(source.size, -1)
    left = (slopes * (tone.encode(target) - found.matrix @ given)).ravel()
    bends = np.kron(np.eye(3), (np.diff(free) / np.diff(knots)).T)
    normal = effects.T @ effects + _CURVE_STIFFNESS * source.size * bends.T @ bends
    lifts = np.linalg.solve(normal, effects.T @ left).reshape(3, -1) @ free
    return found.with_curves(CURVE_STEPS + np.array([np.interp(CURVE_STEPS, knots, each) for each in lifts]))


def distances(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Between planar linear colours, in encoded values."""
    apart = SRGB_CURVE.encode(first.clip(0)) - SRGB_CURVE.encode(second.clip(0))
    return np.asarray(np.linalg.norm(apart, axis=0))


def _fitted_under(tone: Curve, source: np.ndarray, target: np.ndarray, counts: np.ndarray) -> ColourMap:
    given, wanted = tone.encode(source), tone.encode(target)
    plain_gains = np.diag((wanted @ counts + _NO_LIGHT) / (given @ counts + _NO_LIGHT))
    weighted = given * (counts * _slopes(tone, target) ** 2)[:, None]  # for each row of the matrix
    normal, sums = weighted @ given.T, weighted @ wanted[..., None]
    for pull in _PULLS:
        pulls = pull * np.trace(normal, axis1=1, axis2=2)[:, None, None] + _NO_LIGHT**2
        matrix = np.linalg.solve(normal + pulls * np.eye(3), sums + pulls * plain_gains[..., None])[..., 0]
        if matrix.diagonal().min() > 0 and np.linalg.det(matrix) > 0:
            break
    return ColourMap(matrix, tone)


def _slopes(tone: Curve, light: np.ndarray) -> np.ndarray:
    """How fast what a display shows changes with a value under the tone curve."""
    low = light.clip(_SHADOW)
    high = low * (1 + _SMALL_STEP)
    return (SRGB_CURVE.encode(high) - SRGB_CURVE.encode(low)) / (tone.encode(high) - tone.encode(low))
