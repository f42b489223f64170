"""A finding as a formula, before any option is applied, and the light that the formula removes."""

from dataclasses import replace

import numpy as np

from ..applying.formula import Formula
from ..colour.colorimetry import IDENTITY, frozen
from ..colour.curves import LINEAR, SRGB_CURVE
from ..colour.gains import proper_gains
from ..declaration import Finding
from ..sampling.sample import Sample

DARKEST_LEVEL = 1e-3  # stands in for the mean of a picture that is all but black
_INVERSE_STEPS = 1024


def formula_of(finding: Finding, sample: Sample) -> Formula:
    if finding.curves is not None:
        hinges = None if finding.hinges is None else frozen(finding.hinges)
        curves, matrix = (
            frozen(finding.curves),
            IDENTITY if finding.matrix is None else frozen(finding.matrix),
        )
        primaries, curve = (IDENTITY, finding.tone) if finding.tone else (sample.space.to_srgb, SRGB_CURVE)
        return Formula(primaries, curve, matrix=matrix, curves=curves, hinges=hinges)
    formula = Formula(sample.space.to_srgb, sample.curve)
    if finding.tone is not None:
        formula = Formula(IDENTITY, finding.tone)
    if finding.levels is not None:
        return replace(formula, levels=frozen(finding.levels))
    if finding.gains is not None:
        return replace(formula, matrix=frozen(np.diag(proper_gains(finding.gains))))
    return formula if finding.matrix is None else replace(formula, matrix=frozen(finding.matrix))


def light_of(formula: Formula, sample: Sample) -> np.ndarray:
    """The colour that comes out gray, at the picture's own mean level: the formula run backwards."""
    if formula.is_identity:
        return np.ones(3)
    matrix = np.array(formula.matrix)
    mean = formula.before_matrix(sample.few_voters).mean(axis=1, dtype=float)
    gray = np.full(3, max(matrix[1] @ mean, DARKEST_LEVEL))
    values = np.linalg.lstsq(matrix, gray, rcond=None)[0]
    if formula.levels is not None:
        values = _before_levels(formula, values)
    return formula.curve.decode(values[:, None])[:, 0].clip(0)


def _before_levels(formula: Formula, results: np.ndarray) -> np.ndarray:
    """The values of which the formula's levels make `results`."""
    highest_top = np.array(formula.levels)[:, 3].max()
    tried = np.linspace(0, 2 * highest_top, _INVERSE_STEPS)  # well into the straight part
    outcomes = replace(formula, curve=LINEAR).before_matrix(np.tile(tried, (3, 1)))
    return np.array([np.interp(results[channel], outcomes[channel], tried) for channel in range(3)])
