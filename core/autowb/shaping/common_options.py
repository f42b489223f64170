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
from ..colour.curves import LINEAR
from ..colour.gains import ANY_GAIN, proper_gains
from ..colour.space import Space
from ..colour.temperature import shifted_white
from ..declaration import Finding
from ..looking.sample import BLOWN, Sample
from . import limits

MID_GRAY = 0.18
_BRIGHTNESS_PIXELS = 8192


def compose(finding: Finding, sample: Sample, settings: Mapping[str, Any]) -> tuple[Formula, np.ndarray]:
    """The formula, and the light that was found."""
    formula = _as_found(finding, sample)
    light = _light(formula, sample) if finding.light is None else finding.light
    light = limits.bounded_light(light, ANY_GAIN)
    if settings["adaptation"] != "rgb" and not formula.is_identity:
        formula = _adapted(formula, light, sample, settings["adaptation"], settings["max_gain"])
    formula = limits.bounded(formula, sample, settings["max_gain"])
    formula = limits.at_strength(formula, settings["strength"])
    if np.allclose(formula.matrix, IDENTITY, rtol=0, atol=1e-7) and formula.levels is None:
        formula = Formula(sample.space.to_srgb)
    if settings["warmth"] or settings["tint"]:
        formula = _biased(formula, settings["warmth"], settings["tint"])
    if settings["keep_brightness"] and not formula.is_identity:
        formula = _with_brightness_kept(formula, sample)
    if settings["protect_highlights"] and not sample.beyond_white:
        # With nothing clipped, the fade starts above every value seen, and the method's result stands.
        unclipped = sample.peak < BLOWN and not sample.masked
        formula = replace(formula, knee=max(KNEE, sample.peak) if unclipped else KNEE)
    return formula, light


def _as_found(finding: Finding, sample: Sample) -> Formula:
    formula = Formula(sample.space.to_srgb, sample.curve)
    if finding.tone is not None:
        formula = Formula(IDENTITY, finding.tone)
    if finding.levels is not None:
        return replace(formula, levels=frozen(finding.levels))
    if finding.gains is not None:
        return replace(formula, matrix=frozen(np.diag(proper_gains(finding.gains))))
    return formula if finding.matrix is None else replace(formula, matrix=frozen(finding.matrix))


def _light(formula: Formula, sample: Sample) -> np.ndarray:
    """The colour that comes out gray, at the picture's own mean level."""
    if formula.is_identity:
        return np.ones(3)
    matrix = np.array(formula.matrix)
    mean = formula.before_matrix(_spread_voters(sample)).mean(axis=1, dtype=float)
    working = np.linalg.lstsq(matrix, np.full(3, max(matrix[1] @ mean, 1e-3)), rcond=None)[0]
    if formula.levels is not None:
        steps = np.tile(np.linspace(0, 2 * max(np.array(formula.levels)[:, 3]), 1024), (3, 1))
        results = replace(formula, curve=LINEAR).before_matrix(steps)
        working = np.array([np.interp(working[index], results[index], steps[index]) for index in range(3)])
    return formula.curve.decode(working[:, None])[:, 0].clip(0)


def _adapted(formula: Formula, light: np.ndarray, sample: Sample, name: str, max_gain: float) -> Formula:
    """The light removed by `name`. Gray comes out as bright as it would have by the method's own way."""
    light = limits.bounded_light(light, max_gain)
    matrix = adaptation_matrix(name, light, sample.space)
    if name != "opponent":
        formula = limits.bounded(formula, sample, max_gain)
        level = max(float(sample.mean[1]), 1e-3)
        matrix *= Transform(formula, sample.space).on_light(level * light[:, None])[1, 0] / level
    return Formula(sample.space.to_srgb, matrix=frozen(matrix))


def _biased(formula: Formula, warmth: float, tint: float) -> Formula:
    colour = np.linalg.solve(Space(formula.primaries).to_xyz, shifted_white(warmth, tint))
    wanted, gray = formula.curve.encode(MID_GRAY * np.stack([colour.clip(0.02), np.ones(3)], axis=1)).T
    return replace(formula, matrix=frozen((wanted / gray)[:, None] * formula.matrix))


def _with_brightness_kept(formula: Formula, sample: Sample) -> Formula:
    light = sample.linear if formula.is_matrix else _spread_voters(sample)
    wanted = sample.space.luminance @ light.mean(axis=1, dtype=float)
    transform = Transform(formula, sample.space)
    working = transform.matrix.astype(light.dtype) @ transform.from_light(light)

    def excess(log_scale: float) -> float:
        result = transform.to_light(working * float(np.exp(log_scale))).clip(0).mean(axis=1, dtype=float)
        return float(np.log((sample.space.luminance @ result + 1e-12) / (wanted + 1e-12)))

    # Brightness is close to a power of the scale, so secants on logarithms settle in a few steps.
    log_scale, error, slope = 0.0, excess(0), 1.0
    for _ in range(6):
        if abs(error) < 1e-5:
            break
        step = float(np.clip(-error / slope, -3, 3))
        log_scale, before, error = log_scale + step, error, excess(log_scale + step)
        slope = float(np.clip((error - before) / step, 0.2, 5))
    return replace(formula, matrix=frozen(np.exp(log_scale) * np.array(formula.matrix)))


def _spread_voters(sample: Sample) -> np.ndarray:
    return sample.linear[:, :: sample.linear.shape[1] // _BRIGHTNESS_PIXELS | 1]
