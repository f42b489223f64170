"""Chooses the shortest chain of layer filters that shows a correction faithfully."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..applying.float_path import Transform
from ..applying.formula import Formula
from ..colour.colorimetry import frozen
from ..colour.curves import SRGB_CURVE, Tone
from ..correction import Correction
from ..sampling.sample import Sample
from ..shaping.matrix_fit import nearest_matrix
from .filter_fit import fitted
from .filter_goal import Goal, Miss
from .filter_highlights import with_white_kept
from .filter_steps import CURVE_PLACES, Step, curves, encoded, matrix_steps, stops_in, through

# CIEDE2000. The mean is to stay below 1 on the whole picture, of which the goal holds only a sample.
_FAITHFUL, _WORST = 0.9, 10.0
_NEAR = 2.0  # where no chain is faithful, the best must be this near
_NEARLY_A_MATRIX = ("chart", "match", "white-background")
_WHITE = 1.001


class Plan(NamedTuple):
    steps: list[Step]
    miss: Miss
    shown: Formula  # what a preview should show in their place


def plan(correction: Correction, sample: Sample, has_curves: bool, limited: bool) -> Plan | None:
    """None if filters cannot follow the correction. They may be `limited` to a selection."""
    if correction.varies:
        return None
    formula = correction.formula
    has_curves = has_curves and sample.peak <= _WHITE  # they would clip what is brighter
    if not has_curves and not formula.is_matrix and _may_drop_curves(correction):
        matrix = frozen(nearest_matrix(formula, sample))
        formula = Formula(sample.space.to_srgb, matrix=matrix, knee=formula.knee, keep_hue=formula.keep_hue)
    goal, tried = Goal(formula, sample), []
    for steps in _chains(formula, sample, goal, has_curves, limited):
        miss = goal.missed_by(steps)
        tried.append(Plan(steps, miss, formula))
        if miss.mean <= _FAITHFUL and miss.worst <= _WORST and not miss.tints_white:
            return tried[-1]
    # Where filters carry out the formula itself, what they miss is the care for highlights.
    is_carried_out = has_curves and formula.hinges is None
    near = [each for each in tried if formula.is_matrix or (is_carried_out and each.miss.mean <= _NEAR)]
    return min(near, key=lambda each: (each.miss.tints_white, each.miss.mean), default=None)


def draft(correction: Correction, sample: Sample, limited: bool, last: list[Step]) -> Plan | None:
    """The nearest matrix, which GIMP draws quickest. It keeps the exposure of the `last` draft if it can."""
    if correction.varies:
        return None
    formula = correction.formula
    steps = matrix_steps(nearest_matrix(formula, sample), limited, stops_in(last))
    return Plan(steps, Goal(formula, sample).missed_by(steps), formula)


def _may_drop_curves(correction: Correction) -> bool:
    """Only a camera's tone curve, and curves that are only a last touch."""
    formula = correction.formula
    return correction.method in _NEARLY_A_MATRIX or (isinstance(formula.curve, Tone) and not formula.bends)


def _chains(
    formula: Formula, sample: Sample, goal: Goal, has_curves: bool, limited: bool
) -> Iterator[list[Step]]:
    """From short to long. Of two as short, the one that carries out the formula itself comes first."""
    own = matrix = matrix_steps(nearest_matrix(formula, sample), limited)
    if formula.is_matrix or not has_curves:
        yield matrix
    if has_curves:
        makers: list[tuple[int, Callable[[], list[Step]]]] = [
            (1, lambda: fitted(goal, goal.light, mixes=False)),
            (2, lambda: fitted(goal, goal.light)),
        ]
        if not formula.is_matrix:
            own = _around_the_matrix(formula, sample, goal, limited)
            makers = [(len(own), lambda: own), (len(matrix), lambda: matrix), *makers]
            makers.append((3, lambda: [own[0], *fitted(goal, through(own[:1], goal.light))]))
        yield from (make() for _length, make in sorted(makers, key=itemgetter(0)))  # a fit takes 15 ms
    if formula.knee is not None and not limited:  # along a soft edge, the three would show
        yield with_white_kept(own, goal)


def _around_the_matrix(formula: Formula, sample: Sample, goal: Goal, limited: bool) -> list[Step]:
    """The formula's own curves, and its matrix between them if that mixes channels."""
    transform = Transform(formula, sample.space)
    if not transform.has_channel_curves:
        transform = Transform(_in_own_primaries(formula, sample, goal.light), sample.space)
    ramp = SRGB_CURVE.decode(np.tile(CURVE_PLACES, (3, 1)))
    if not transform.mixes_channels:
        return [curves(encoded(transform.on_light(ramp)))]
    working = transform.from_light(ramp)
    top = max(float(working.max()), 1)
    first, last = curves(encoded(working / top)), curves(encoded(transform.to_light(ramp)))
    return [first, *matrix_steps(transform.matrix * top, limited), last]


def _in_own_primaries(formula: Formula, sample: Sample, light: np.ndarray) -> Formula:
    """GIMP's curves work on single channels in the picture's primaries, so the matrix is fitted anew."""
    after = formula.curve.encode(Transform(formula, sample.space).on_light(light))
    formula = replace(formula, primaries=sample.space.to_srgb, hinges=None)
    before, rows = formula.before_matrix(light), []
    for channel, prior in zip(after, np.array(formula.matrix), strict=True):
        weights = 1 / np.sqrt(channel.clip(0) + 0.03)  # errors then weigh about as in lightness
        # The small `rcond` leaves the row as it was in directions that the picture has no colours in.
        change = np.linalg.lstsq((before * weights).T, (channel - prior @ before) * weights, rcond=1e-3)[0]
        rows.append(prior + change)
    return replace(formula, matrix=frozen(np.array(rows)))
