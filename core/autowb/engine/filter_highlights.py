"""Keeps blown highlights white after filters that tint them, and cannot see what a pixel was.

The filters take white to a tinted colour. Near that colour, a gray floor rises to white:

    rgb = max(rgb, 1 − slopes · (tinted white − rgb))

A mixer in the mode Lighten Only is such a floor. It has no offset, so it stands between two shifts.
"""

from itertools import product

import numpy as np

from .filter_goal import Goal
from .filter_steps import MIXER_LIMIT, Step, mixer, shift, through

_STEEPNESSES = (0.25, 0.5, 1, 2)  # tried for each channel, against its value in the tinted white
_DARKEST = 0.01  # stands in for a channel that the correction empties
_LEAST_SLOPES = 1.5  # in sum; toward 1 the shift grows without bound


def with_white_kept(steps: list[Step], goal: Goal) -> list[Step]:
    white = through(steps, np.ones((3, 1)))[:, 0]
    slopes = _best_slopes(white, through(steps, goal.light), goal)
    offset = float((slopes @ white - 1) / (slopes.sum() - 1))
    return [*steps, shift(-offset), {**mixer(np.tile(slopes, (3, 1))), "lighten": True}, shift(offset)]


def _best_slopes(white: np.ndarray, result: np.ndarray, goal: Goal) -> np.ndarray:
    tried = (np.array([*product(_STEEPNESSES, repeat=3)]) / white.clip(_DARKEST)).clip(0, MIXER_LIMIT)
    tried = np.vstack([tried[tried.sum(axis=1) >= _LEAST_SLOPES], np.full(3, MIXER_LIMIT)])
    floors = 1 - tried @ (white[:, None] - result)
    errors = np.maximum(_as_seen(result), _as_seen(floors)[:, None]) - _as_seen(goal.wanted)
    return tried[(np.square(errors).sum(axis=1) @ goal.weights).argmin()]


def _as_seen(light: np.ndarray) -> np.ndarray:
    return np.sqrt(light.clip(0, 1), dtype=np.float32)
