"""A channel mixer and curves after it, fitted to a correction's result.

Each channel is a single-index model, `curve(row · rgb)`, fitted by Gauss-Newton in encoded values. The
curves can end in white, so blown highlights need no filters of their own.
"""

import numpy as np

from .filter_goal import Goal
from .filter_steps import CURVE_PLACES, Step, curves, encoded, mixer

_KNOTS = np.linspace(0, 1, 33)
_BENDS = np.diff(np.eye(len(_KNOTS)), 2, axis=0)
_SMOOTHNESS, _DAMPING = 2e-3, 1e-5  # against squared errors whose weights sum to 1
_WHITE_WEIGHT = 10
_ROUNDS = 4
_NUDGE = 1e-4  # of light, for a slope by differences


def fitted(goal: Goal, light: np.ndarray, mixes: bool = True) -> list[Step]:
    """`light` is the goal's colours as they reach these filters. Curves alone, unless it `mixes`."""
    rounds = _ROUNDS if mixes else 0
    rows, tables = zip(*(_channel(goal, light, channel, rounds) for channel in range(3)), strict=True)
    return [mixer(np.array(rows)), curves(np.array(tables))] if mixes else [curves(np.array(tables))]


def _channel(goal: Goal, light: np.ndarray, channel: int, rounds: int) -> tuple[np.ndarray, np.ndarray]:
    """The channel's row of the mixer, and its curve."""
    row, others, wanted = np.eye(3)[channel], np.arange(3) != channel, encoded(goal.wanted[channel])
    values, _ = _solved(goal, row @ light, wanted, light[:0])
    for _round in range(rounds):
        mixed = row @ light
        here, there = (np.interp(encoded(each), _KNOTS, values) for each in (mixed, mixed + _NUDGE))
        row[others] += _solved(goal, mixed, wanted, light[others] * (there - here) / _NUDGE)[1]
        row /= row.clip(0).sum()  # no colour then passes 1, where the curves would clip it
        values, _ = _solved(goal, row @ light, wanted, light[:0])
    table = np.interp(CURVE_PLACES, _KNOTS, np.maximum.accumulate(values))
    return row, table.clip(0, 1)


def _solved(
    goal: Goal, mixed: np.ndarray, wanted: np.ndarray, slopes: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The curve's values at the knots, and a step for each parameter whose `slopes` are given."""
    knots, weights = len(_KNOTS), goal.weights.copy()
    weights[-1] += _WHITE_WEIGHT * goal.keeps_white
    design = np.vstack([(1 - np.abs(encoded(mixed) - _KNOTS[:, None]) / _KNOTS[1]).clip(0), slopes])
    penalty = _DAMPING * np.eye(len(design))
    penalty[:knots, :knots] = _SMOOTHNESS * _BENDS.T @ _BENDS
    weighted = design * weights
    solution = np.linalg.solve(weighted @ design.T + penalty, weighted @ wanted)
    return solution[:knots], solution[knots:]
