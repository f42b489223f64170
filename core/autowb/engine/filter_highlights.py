"""Keeps blown highlights white under layer filters, which cannot see what a pixel was.

The correction takes white to a tinted colour. Near that colour, a gray floor rises to white:

    rgb = max(rgb, 1 − slopes · (tinted white − rgb))

A mixer in the mode Lighten Only is such a floor. It has no offset, so it stands between two shifts.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from ..applying.float_path import Transform
from ..applying.formula import Formula
from ..colour.curves import LINEAR
from ..sampling.sample import Sample
from .filter_steps import MIXER_LIMIT, Step, mixer

_PIXELS = 1024  # of the picture's highlights, and as many of the rest
_STEEPNESSES = (0.25, 0.5, 1, 2)  # tried for each channel, against its value in the tinted white
_WHITISH, _TINTED = 0.85, 0.1  # linear light: a protected pixel's lowest channel, and a filter's shortfall
_LEAST_BLOWN = 1e-4  # a share of the picture; less is not worth three more filters
_DARKEST = 0.01  # stands in for a channel that the correction empties
_LEAST_SLOPES = 1.5  # in sum; toward 1 the shift grows without bound
# Stands in for what lies outside a selection: any colour, and the fringe of a blown light.
_ANY_COLOUR = np.array([*product((0.03, 0.2, 0.5, 0.8), repeat=3), *product((0.9, 1.0), repeat=3)]).T


def with_white_kept(
    steps: list[Step], shown: Formula, wanted: Formula, sample: Sample
) -> tuple[list[Step], Formula]:
    """`steps` carry out the formula `shown`. They gain the care of `wanted`, if blown white needs it."""
    if wanted.knee is None:
        return steps, shown
    protected = replace(shown, knee=wanted.knee, keep_hue=wanted.keep_hue)
    ceiling = 1 if any("curves" in step for step in steps) else np.inf

    def filtered(light: np.ndarray) -> np.ndarray:
        return Transform(shown, sample.space).on_light(light).clip(0, ceiling)

    light, weights = _weighed_colours(sample, wanted.knee)
    goal, result = _with_protection(protected, sample, light), filtered(light)
    lowest, white = goal.min(axis=0), filtered(np.ones((3, 1)))[:, 0]
    is_tinted = (lowest > _WHITISH) & (result.min(axis=0) < lowest - _TINTED)
    if weights[is_tinted].sum() < _LEAST_BLOWN:
        return steps, shown
    slopes = _best_slopes(white, result, goal, weights)
    shift = float((slopes @ white - 1) / (slopes.sum() - 1))
    floor = {**mixer(np.tile(slopes, (3, 1))), "lighten": True}
    return [*steps, _shifted(-shift), floor, _shifted(shift)], protected


def _best_slopes(white: np.ndarray, result: np.ndarray, goal: np.ndarray, weights: np.ndarray) -> np.ndarray:
    tried = (np.array([*product(_STEEPNESSES, repeat=3)]) / white.clip(_DARKEST)).clip(0, MIXER_LIMIT)
    tried = np.vstack([tried[tried.sum(axis=1) >= _LEAST_SLOPES], np.full(3, MIXER_LIMIT)])
    floors = 1 - tried @ (white[:, None] - result)
    errors = np.maximum(_as_seen(result), _as_seen(floors)[:, None]) - _as_seen(goal)
    return tried[(np.square(errors).sum(axis=1) @ weights).argmin()]


def _shifted(offset: float) -> Step:
    return {"operation": "gegl:levels", "values": {"out-low": offset, "out-high": offset + 1}}


def _weighed_colours(sample: Sample, knee: float) -> tuple[np.ndarray, np.ndarray]:
    """Colours (3, N) to judge by, and the share of the picture that each stands for."""
    visible = sample.linear_grid[:, sample.visible]
    is_bright = visible.max(axis=0) > knee
    groups = [visible[:, is_bright], visible[:, ~is_bright]]
    shares = [each.shape[1] / visible.shape[1] for each in groups]
    if sample.masked:
        groups, shares = [*groups, _ANY_COLOUR], [*shares, 1.0]
    groups = [each[:, :: each.shape[1] // _PIXELS | 1] for each in groups]
    counts = np.array([each.shape[1] for each in groups])
    return np.hstack(groups).astype(float), np.repeat(shares / counts.clip(1), counts)


def _with_protection(formula: Formula, sample: Sample, light: np.ndarray) -> np.ndarray:
    result = np.empty(light.shape[::-1])
    Transform(formula, replace(sample.space, curve=LINEAR))(light.T.copy(), result)
    return result.T


def _as_seen(light: np.ndarray) -> np.ndarray:
    return np.sqrt(light.clip(0, 1), dtype=np.float32)
