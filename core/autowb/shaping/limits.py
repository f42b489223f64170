"""Keeps a correction within `max_gain`, and weakens or strengthens it."""

from dataclasses import replace

import numpy as np

from ..applying.float_path import Transform
from ..applying.formula import Formula
from ..colour.colorimetry import IDENTITY, frozen, is_diagonal
from ..colour.curves import SRGB_CURVE, Curve
from ..colour.gains import ANY_GAIN
from ..looking.sample import Sample

_LARGEST_BRIGHTENING = 256
_NO_LEVELS = np.array([0.0, 1.0, 0.0])


def bounded_light(light: np.ndarray, max_gain: float) -> np.ndarray:
    """The light with green at 1, and the others within `max_gain` of it."""
    light = np.nan_to_num(np.asarray(light, float), posinf=0).clip(0)
    if not light.any():
        return np.ones(3)
    return (light / max(light[1], light.max() / ANY_GAIN)).clip(1 / max_gain, max_gain) ** [1, 0, 1]


def mean_gains(formula: Formula, sample: Sample) -> np.ndarray:
    """What the formula multiplies the picture's average colour by, in linear light."""
    mean = sample.mean.clip(max(sample.mean.max() / 100, 1e-6))
    return Transform(formula, sample.space).on_light(mean[:, None])[:, 0] / mean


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
    if is_diagonal(matrix):
        return replace(formula, matrix=frozen(np.diag(_bounded_gains(matrix.diagonal(), *bounds))))

    def fits(candidate: Formula) -> bool:
        gains = mean_gains(candidate, sample)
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


def at_strength(formula: Formula, strength: float) -> Formula:
    """Gains go by their power, so that half strength twice is full strength."""
    if strength == 1:
        return formula
    if strength == 0:
        return replace(formula, matrix=IDENTITY, levels=None)
    if formula.levels is not None:
        return replace(formula, levels=frozen(_levels_at_strength(np.array(formula.levels), strength)))
    return replace(formula, matrix=frozen(_matrix_power(np.array(formula.matrix), strength)))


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


def _levels_at_strength(levels: np.ndarray, strength: float) -> np.ndarray:
    a, b, _, top = levels.T
    flattest = np.minimum(b, 2 * a * top + b)
    # Overdone, a flat part of a curve would turn back; stop where it is half as steep as it was.
    most = np.where(flattest < 1, (1 - flattest / 2) / np.maximum(1 - flattest, 1e-9), np.inf)
    moved = _NO_LEVELS + np.minimum(strength, most)[:, None] * (levels[:, :3] - _NO_LEVELS)
    return np.column_stack([moved, top])


def _matrix_power(matrix: np.ndarray, power: float) -> np.ndarray:
    if is_diagonal(matrix):
        return np.diag(matrix.diagonal() ** power)
    values, vectors = np.linalg.eig(matrix)
    if values.real.min() > 0 and np.linalg.cond(vectors) < 1e5:
        return (vectors * values**power @ np.linalg.inv(vectors)).real
    return np.eye(3) + power * (matrix - np.eye(3))  # exact for opponent shifts, which have no eigenbasis
