"""Keeps a correction within `max_gain`."""

from dataclasses import replace

import numpy as np

from ..applying.float_path import Transform
from ..applying.formula import Formula
from ..colour.colorimetry import frozen, is_diagonal
from ..colour.curves import SRGB_CURVE, Curve, Tone
from ..colour.gains import ANY_GAIN
from ..sampling.sample import Sample
from .strength import at_strength

_LARGEST_BRIGHTENING = 256
_EMPTIEST = 1 / 100  # the least that a channel is taken to hold, as a share of the fullest
# Under a camera's tone curve an emptied channel is refilled from the others. That amplifies nothing, and
# bounding it would leave a strong cast in. So it is forgiven, the more so the looser the bound.
_REFILL_PER_GAIN, _LARGEST_REFILL = 1 / 200, 1 / 12


def bounded_light(light: np.ndarray, max_gain: float) -> np.ndarray:
    """The light with green at 1, and the others within `max_gain` of it."""
    light = np.nan_to_num(np.asarray(light, float), posinf=0).clip(0)
    if not light.any():
        return np.ones(3)
    return (light / max(light[1], light.max() / ANY_GAIN)).clip(1 / max_gain, max_gain) ** [1, 0, 1]


def mean_gains(formula: Formula, sample: Sample, max_gain: float) -> np.ndarray:
    """What the formula multiplies the picture's average colour by, in linear light. A refill is no gain."""
    refill = min(max_gain * _REFILL_PER_GAIN, _LARGEST_REFILL) if isinstance(formula.curve, Tone) else 0
    mean = sample.mean.clip(max(sample.mean.max() * max(refill, _EMPTIEST), 1e-6))
    if formula.curves is None:
        return Transform(formula, sample.space).on_light(mean[:, None])[:, 0] / mean
    # Curves treat the average colour unlike the picture. What hinges take from another channel is no gain.
    light = sample.few_voters + (mean - sample.mean)[:, None]
    corrected = Transform(replace(formula, hinges=None), sample.space).on_light(light)
    return np.maximum(corrected.mean(axis=1) / mean, 1 / ANY_GAIN)


def bounded(formula: Formula, sample: Sample, max_gain: float) -> Formula:
    # A gain on encoded values acts on light about as its 2.4th power.
    exponent = 1 / 2.4 if formula.curve == SRGB_CURVE else 1
    bounds = max_gain**exponent, _LARGEST_BRIGHTENING**exponent
    if formula.levels is not None:
        levels = np.array(formula.levels)
        at_top = levels[:, 0] * levels[:, 3] + levels[:, 1]
        # Scaled as a whole, a curve still rises and keeps its black point.
        levels[:, :3] *= (_bounded_gains(at_top, *bounds) / at_top)[:, None]
        return replace(formula, levels=frozen(_unbent(levels, formula.curve, max_gain)))
    matrix = np.array(formula.matrix)
    if is_diagonal(matrix) and not formula.bends:
        return replace(formula, matrix=frozen(np.diag(_bounded_gains(matrix.diagonal(), *bounds))))

    def fits(candidate: Formula) -> bool:
        gains = mean_gains(candidate, sample, max_gain)
        upright = np.diagonal(candidate.matrix).min() > 0 and np.linalg.det(candidate.matrix) > 0
        within = (gains * max_gain >= gains[1] * 0.999999) & (gains * 0.999999 <= gains[1] * max_gain)
        return bool(upright and gains[1] > 0 and within.all())

    if fits(formula):
        return formula
    low, high = 0.0, 1.0
    for _ in range(12):
        middle = (low + high) / 2
        low, high = (middle, high) if fits(at_strength(formula, middle)) else (low, middle)
    return at_strength(formula, low)


def _bounded_gains(gains: np.ndarray, bound: float, brightening: float) -> np.ndarray:
    if gains[1] > gains.min() * bound and gains[1] > 1:
        # Green is the empty channel. Lower its gain; raising the others to it would blow them out.
        gains = np.array([gains[0], max(gains.min() * bound, 1), gains[2]])
    gains = gains.clip(gains[1] / bound, gains[1] * bound)
    return gains * min(brightening / gains.min(), 1)


def _unbent(levels: np.ndarray, curve: Curve, max_gain: float) -> np.ndarray:
    """Straightens each parabola, with its top held, until it is within `max_gain` of green everywhere."""
    a, b, c, top = levels.T
    shares = np.linspace(0.001, 0.95, 20)
    inputs, at_top = top[:, None] * shares, a * top + b
    green = curve.decode(b[1] * inputs)
    least, most = (
        (curve.encode(green * gain) / inputs - at_top[:, None] * shares) / (1 - shares)
        for gain in (1 / max_gain, max_gain)
    )
    at_black = np.where(a != 0, b.clip(least.max(axis=1), most.min(axis=1)), b)
    return np.column_stack([np.where(a != 0, (at_top - at_black) / top, 0), at_black, c, top])
