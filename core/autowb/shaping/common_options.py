"""Turns a method's finding into a correction, by the options that every method takes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..applying.float_path import Transform
from ..applying.formula import Formula
from ..applying.highlights import KNEE
from ..colour.adaptation import adaptation_matrix
from ..colour.colorimetry import IDENTITY, frozen
from ..colour.gains import ANY_GAIN
from ..colour.space import Space
from ..colour.temperature import shifted_white
from ..declaration import Finding
from ..sampling.sample import BLOWN, NEAR_WHITE, Sample
from . import limits
from .as_found import DARKEST_LEVEL, formula_of, light_of
from .kept_brightness import with_brightness_kept
from .strength import at_strength

_MID_GRAY = 0.18  # a bias is exact at this level, whatever the formula's curve
_ROUNDING = 1e-7  # a matrix this near the identity changes no 16-bit value
_LEAST_CHANNEL = 0.02  # of a bias's colour; candlelight lies outside sRGB
_COOLEST = -100  # mireds from daylight; the black-body curve ends a little further on
_LOWEST_KNEE = 0.4
_STRONG_CASTS = (2, 4)  # a light's fullest channel over its emptiest; between these the knee comes down


def compose(finding: Finding, sample: Sample, settings: Mapping[str, Any]) -> tuple[Formula, np.ndarray]:
    """The formula, and the light that was found."""
    as_found = formula_of(finding, sample)
    light = light_of(as_found, sample) if finding.light is None else finding.light
    light = limits.bounded_light(light, ANY_GAIN)
    removal = _removal(as_found, light, sample, settings)
    removal = replace(removal, keep_hue=finding.tone is not None)
    return _finished(removal, light, finding, sample, settings), light


def _removal(formula: Formula, light: np.ndarray, sample: Sample, settings: Mapping[str, Any]) -> Formula:
    """How the light is taken out, and how far."""
    if settings["adaptation"] != "rgb" and not formula.is_identity:
        formula = _adapted(formula, light, sample, settings["adaptation"], settings["max_gain"])
    formula = limits.bounded(formula, sample, settings["max_gain"])
    formula = at_strength(formula, settings["strength"])
    return Formula(sample.space.to_srgb) if _changes_nothing(formula) else formula


def _finished(
    formula: Formula,
    light: np.ndarray,
    finding: Finding,
    sample: Sample,
    settings: Mapping[str, Any],
) -> Formula:
    """With what holds at any strength: the user's bias, the brightness and the care of highlights."""
    if settings["warmth"] or settings["tint"]:
        formula = biased(formula, settings["warmth"], settings["tint"])
    if (settings["keep_brightness"] or finding.anchor is not None) and not formula.is_identity:
        formula = with_brightness_kept(formula, sample, finding.anchor)
    if settings["protect_highlights"] and not sample.beyond_white:
        is_picked = settings.get("color") is not None
        knee = _knee_after_a_pick(sample, light) if is_picked else _knee(sample)
        formula = replace(formula, knee=max(knee, finding.knee))
    return formula


def _adapted(formula: Formula, light: np.ndarray, sample: Sample, name: str, max_gain: float) -> Formula:
    """The light removed by the adaptation `name`, in place of the method's own way."""
    light = limits.bounded_light(light, max_gain)
    matrix = adaptation_matrix(name, light, sample.space)
    if name != "opponent":  # which keeps luminance by itself
        matrix *= _brightening_of_gray(limits.bounded(formula, sample, max_gain), light, sample)
    return Formula(sample.space.to_srgb, matrix=frozen(matrix))


def _brightening_of_gray(formula: Formula, light: np.ndarray, sample: Sample) -> float:
    """What the formula multiplies the green of a gray surface by, at the picture's mean level."""
    level = max(float(sample.mean[1]), DARKEST_LEVEL)
    corrected = Transform(formula, sample.space).on_light(level * light[:, None])
    return float(corrected[1, 0]) / level


def _changes_nothing(formula: Formula) -> bool:
    return not formula.bends and np.allclose(formula.matrix, IDENTITY, rtol=0, atol=_ROUNDING)


def biased(formula: Formula, warmth: float, tint: float) -> Formula:
    """Gains on the formula's output, which give mid-gray the bias's colour."""
    colour = _bias_colour(warmth, tint, Space(formula.primaries))
    tinted = formula.curve.encode(_MID_GRAY * colour[:, None])
    plain = formula.curve.encode(np.full((3, 1), _MID_GRAY))
    return replace(formula, matrix=frozen(tinted / plain * formula.matrix))


def _bias_colour(warmth: float, tint: float, space: Space) -> np.ndarray:
    def white(mireds: float, tint: float = 0) -> np.ndarray:
        rgb = np.linalg.solve(space.to_xyz, shifted_white(mireds, tint))
        return rgb.clip(_LEAST_CHANNEL)

    if warmth >= _COOLEST:
        return white(warmth, tint)
    # No light is that blue, so go on by undoing a light that is as much warmer.
    further_cooling = white(-_COOLEST) / white(-warmth)
    colour = white(_COOLEST, tint) * further_cooling
    return colour / (space.luminance @ colour)


def _knee(sample: Sample) -> float:
    """With nothing clipped, the fade starts above every value seen, so the method's result stands."""
    may_hold_clipping = sample.peak >= BLOWN or sample.masked  # outside a mask, anything may lie
    return KNEE if may_hold_clipping else max(KNEE, sample.peak)


def _knee_after_a_pick(sample: Sample, light: np.ndarray) -> float:
    """Under a strong cast that is known, what is even nearly white is blown: no surface there looks white."""
    strength = light.max() / light.min()
    may_hold_white = sample.masked or sample.linear_grid.min(axis=0).max() >= NEAR_WHITE
    if strength <= _STRONG_CASTS[0] or not may_hold_white:
        return _knee(sample)
    return float(np.interp(strength, _STRONG_CASTS, (KNEE, _LOWEST_KNEE)))
