"""How much each photo counts: a burst as little more than one photo, and an odd frame hardly at all."""

from collections.abc import Sequence

import numpy as np

from .miniature import Miniature

_SAME_SCENE = 0.06  # between palettes; a shift by a tenth of the frame stays below, and 1 other scene in 500
_SAME_VIEW = 0.03  # and here 1 in 5,000
_SCENES_REMEMBERED = 64  # which keeps the time linear
_BURST_POWER = 0.1  # ten frames of one scene count as 1.26 photos
_TINT_SCALE = np.array([1.0, 2.0])  # scenes differ less in tint than in warmth
_REACH = 4.0  # times the median distance from the consensus; a photo that far off counts a quarter
_LEAST_REACH = 0.05
_ROUNDS = 5


def is_burst(first: Miniature, second: Miniature, are_related: bool) -> bool:
    """Photos that are not known to be related must be more alike."""
    return bool(np.abs(first.palette - second.palette).mean() < (_SAME_SCENE if are_related else _SAME_VIEW))


def scene_weights(miniatures: Sequence[Miniature]) -> np.ndarray:
    """1 for a scene that was taken once. The frames of a burst share little more than that."""
    palettes = np.array([each.palette for each in miniatures])
    firsts: list[int] = []
    scenes = []
    for at, palette in enumerate(palettes):
        recent = firsts[-_SCENES_REMEMBERED:]
        distances = np.abs(palettes[recent] - palette).mean(axis=1)
        if recent and distances.min() < _SAME_SCENE:
            scenes.append(recent[distances.argmin()])
        else:
            firsts.append(at)
            scenes.append(at)
    return np.bincount(scenes)[scenes] ** (_BURST_POWER - 1)


def agreement(casts: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """From 0 to 1 for each of (N, 2) casts: Geman and McClure's weights (1987), from the median on."""
    casts = casts * _TINT_SCALE
    centre = np.array([_median(axis, weights) for axis in casts.T])
    reach = max(_REACH * _median(np.linalg.norm(casts - centre, axis=1), weights), _LEAST_REACH)
    for _ in range(_ROUNDS):
        shares = 1 / np.square(1 + np.square((casts - centre) / reach).sum(axis=1))
        centre = np.average(casts, axis=0, weights=weights * shares)
    return shares


def spread(casts: np.ndarray, weights: np.ndarray) -> float:
    """The mean distance of the casts from their median."""
    centre = np.array([_median(axis, weights) for axis in casts.T])
    return float(np.average(np.linalg.norm((casts - centre) * _TINT_SCALE, axis=1), weights=weights))


def _median(values: np.ndarray, weights: np.ndarray) -> float:
    order = np.argsort(values, kind="stable")
    middles = np.cumsum(weights[order]) - weights[order] / 2
    return float(np.interp(weights.sum() / 2, middles, values[order]))
