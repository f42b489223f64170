"""Rescales a correction so that the picture's mean luminance stays."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..applying.float_path import Transform
from ..applying.formula import Formula
from ..colour.colorimetry import frozen
from ..sampling.sample import Sample

_NO_LIGHT = 1e-12  # keeps the logarithm of black finite
_MOST_STEPS, _NEAR_ENOUGH = 6, 1e-5
# Where a curve is flat or steep, an unbounded secant would leap away.
_LONGEST_STEP, _SLOPES = 3, (0.2, 5)


def with_brightness_kept(formula: Formula, sample: Sample, light: np.ndarray | None = None) -> Formula:
    """With `light`, those colours keep theirs instead."""
    if light is None:
        light = sample.linear if formula.is_matrix else sample.few_voters
    transform = Transform(formula, sample.space)
    working = transform.matrix.astype(light.dtype) @ transform.from_light(light)

    def luminance(colours: np.ndarray) -> float:
        return float(sample.space.luminance @ colours.mean(axis=1, dtype=float)) + _NO_LIGHT

    wanted = luminance(light)

    def log_excess(log_scale: float) -> float:
        result = transform.to_light(working * float(np.exp(log_scale)))
        return float(np.log(luminance(result.clip(0)) / wanted))

    scale = np.exp(_root(log_excess))
    return replace(formula, matrix=frozen(scale * np.array(formula.matrix)))


def _root(rising: Callable[[float], float]) -> float:
    """By secants. Brightness is close to a power of the scale, so on logarithms a few steps do."""
    place, value, slope = 0.0, rising(0), 1.0
    for _ in range(_MOST_STEPS):
        if abs(value) < _NEAR_ENOUGH:
            break
        step = float(np.clip(-value / slope, -_LONGEST_STEP, _LONGEST_STEP))
        place += step
        previous, value = value, rising(place)
        slope = float(np.clip((value - previous) / step, *_SLOPES))
    return place
