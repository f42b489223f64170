"""Weakens or strengthens a correction."""

from dataclasses import replace

import numpy as np

from ..applying.formula import Formula
from ..colour.colorimetry import IDENTITY, frozen, is_diagonal

_NO_LEVELS = np.array([0.0, 1.0, 0.0])


def at_strength(formula: Formula, strength: float) -> Formula:
    """Gains go by their power, so that half strength twice is full strength."""
    if strength == 1:
        return formula
    if strength == 0:
        return replace(formula, matrix=IDENTITY, levels=None, curves=None, hinges=None)
    if formula.hinges is not None:
        gates_and_pushes = np.repeat([1, strength], 3)
        formula = replace(formula, hinges=frozen(gates_and_pushes * formula.hinges))
    if formula.curves is not None:
        formula = replace(formula, curves=frozen(_curves_at_strength(np.array(formula.curves), strength)))
    if formula.levels is not None:
        return replace(formula, levels=frozen(_levels_at_strength(np.array(formula.levels), strength)))
    return replace(formula, matrix=frozen(_matrix_power(np.array(formula.matrix), strength)))


def _levels_at_strength(levels: np.ndarray, strength: float) -> np.ndarray:
    a, b, _, top = levels.T
    flattest = np.minimum(b, 2 * a * top + b)
    # Overdone, a flat part of a curve would turn back; stop where it is half as steep as it was.
    most = np.where(flattest < 1, (1 - flattest / 2) / np.maximum(1 - flattest, 1e-9), np.inf)
    moved = _NO_LEVELS + np.minimum(strength, most)[:, None] * (levels[:, :3] - _NO_LEVELS)
    return np.column_stack([moved, top])


def _curves_at_strength(curves: np.ndarray, strength: float) -> np.ndarray:
    unchanged = np.linspace(0, 1, curves.shape[1])
    moved = unchanged + strength * (curves - unchanged)
    # Overdone, a curve would leave the range and its flat ends would turn back.
    return np.maximum.accumulate(moved.clip(0, 1), axis=1)


def _matrix_power(matrix: np.ndarray, power: float) -> np.ndarray:
    if is_diagonal(matrix):
        return np.diag(matrix.diagonal() ** power)
    values, vectors = np.linalg.eig(matrix)
    if values.real.min() > 0 and np.linalg.cond(vectors) < 1e5:
        return (vectors * values**power @ np.linalg.inv(vectors)).real
    return np.eye(3) + power * (matrix - np.eye(3))  # exact for opponent shifts, which have no eigenbasis
