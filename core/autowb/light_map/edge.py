"""Finds an edge at which the light changes, such as a window frame."""

from collections.abc import Callable

import numpy as np

from ..measure.ranking import weighted_quantile
from ..measure.smoothing import gaussian, smoothed, steps_to_neighbours
from .cells import Cells
from .spreading import spread

_LEAST_JUMP = 0.55  # in warmth; a lamp and daylight differ by about 1
_TILES_TRUST = 0.002  # their casts spread over half of the picture, unless an edge stops them
_SPLITS = np.linspace(0.12, 0.88, 20)  # the shares of the picture that one side may have
_STEADY_PERCENTILE, _LEAST_STEADY = 25, 0.3  # three quarters of the edge must jump by this much
_LEAST_TRUST = 0.3  # darker cells show no light, so an edge through them proves nothing
_MOST_ACROSS = 0.2  # a colour that also jumps this far across warmth is an object's
_DETAIL, _LEAST_DETAILED = 0.15, 0.3  # a step of level, and the share of cells that have one
_LEAST_VARIETY = 0.03  # of the colours that no light explains
_ROUGHNESS, _CELL_TRUST = 5, 0.1  # cells by which an edge may be off, and how firmly one holds its side
_COLOUR_WEIGHT = 0.95  # under 1, so that colour alone changes nothing far from the edge


def jump_of_warmth(
    cells: Cells, slow: np.ndarray, tiles: np.ndarray, cast_of: Callable[[np.ndarray], float]
) -> np.ndarray | None:
    """A field of two levels, if one edge parts two whole scenes that have different casts.

    `slow` is the warmth's drift and `tiles` its rough field. `cast_of` judges any part of the cells.
    """
    well_lit = cells.trust > _LEAST_TRUST
    if np.ptp(tiles - slow) < _LEAST_JUMP or not well_lit.any():
        return None
    voters, rest = cells.trust > 0, cells.along - slow
    evidence = spread(tiles - slow, _TILES_TRUST * cells.trust, rest)
    warm = _warm_side(evidence, rest, well_lit)
    if warm is None or not all(_is_a_scene(cells, side & voters) for side in (warm, ~warm)):
        return None
    at_the_edge, across = (np.median(_steps_into(warm, each, voters)) for each in (rest, cells.across))
    by_the_model = cast_of(warm) - cast_of(~warm) - (slow[warm].mean() - slow[~warm].mean())
    if at_the_edge >= _LEAST_JUMP and by_the_model >= _LEAST_JUMP and abs(across) <= _MOST_ACROSS:
        return _redrawn(warm, rest, cells.trust) * min(at_the_edge, (at_the_edge + by_the_model) / 2)
    return None


def _warm_side(evidence: np.ndarray, warmth: np.ndarray, voters: np.ndarray) -> np.ndarray | None:
    """Of the contours of `evidence`, the one along which `warmth` jumps most steadily."""
    sides = [evidence > threshold for threshold in np.quantile(evidence[voters], _SPLITS)]
    edges = [_steps_into(each, warmth, voters) for each in sides]
    steadiness = [np.percentile(each, _STEADY_PERCENTILE) if each.size else 0 for each in edges]
    return sides[int(np.argmax(steadiness))] if max(steadiness) >= _LEAST_STEADY else None


def _redrawn(warm: np.ndarray, warmth: np.ndarray, trust: np.ndarray) -> np.ndarray:
    """The tiles place an edge only roughly. Near it, each surface joins the side whose colour it has."""
    cooler, warmer = (weighted_quantile(warmth[side], trust[side], 0.5) for side in (~warm, warm))
    if warmer <= cooler:
        return warm
    by_colour = np.interp(warmth, (cooler, warmer), (0, 1))
    by_place = smoothed(warm[None].astype(float), np.ones_like(warm), gaussian(_ROUGHNESS))[0]
    return spread(by_place + _COLOUR_WEIGHT * (by_colour - 0.5), _CELL_TRUST * trust, warmth) > 0.5


def _steps_into(part: np.ndarray, plane: np.ndarray, voters: np.ndarray) -> np.ndarray:
    """How much `plane` rises into the part, all along its edge. The cells beside it may straddle it."""
    rises = []
    for inside, values, known in ((part, plane, voters), (part.T, plane.T, voters.T)):
        entering = np.diff(inside.astype(int), axis=0)[1:-1] * (known[3:] & known[:-3])
        rises.append((entering * (values[3:] - values[:-3]))[entering != 0])
    return np.concatenate(rises)


def _is_a_scene(cells: Cells, part: np.ndarray) -> bool:
    """False for a wall, a lawn or the sky, whose own colour would pass for a cast."""
    if not part.any():
        return False
    detailed = np.mean(steps_to_neighbours(cells.level, part)[part] > _DETAIL)
    return bool(detailed >= _LEAST_DETAILED and cells.across[part].std() >= _LEAST_VARIETY)
