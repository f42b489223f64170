"""The warmth of the light on each cell, from three signs: its drift, the casts of tiles, and an edge."""

import numpy as np

from ..learned import weights
from ..learned.network import glance
from ..learned.sensor import SENSOR_TO_SRGB
from ..learned.thumbnail import Thumbnail
from .light_cells import WARMTH, Cells
from .light_drift import drift
from .smoothing import steps_to_neighbours
from .spreading import spread

# The two err in different places, so together they err least. By least squares on simulated lights.
_DRIFT_WEIGHT, _TILES_WEIGHT = 0.85, 0.35
_TILE_CENTRES = (0.25, 0.5, 0.75)  # each tile is half as wide as the picture
_FEWEST_CELLS, _ENOUGH_CELLS = 48, 256  # for the model to judge a part by
_EMPTIEST = 0.02  # a light's channel, against gray

# An edge between lights, such as a window frame.
_LEAST_JUMP = 0.55  # in warmth; a lamp and daylight differ by about 1
_EDGE_TRUST = 0.002  # the tiles' casts spread over half of the picture, unless an edge stops them
_SPLITS = np.linspace(0.12, 0.88, 20)  # the shares of the picture that one side may have
_MOST_OF_THE_EDGE = 25  # the percentile of its steps that must still be a jump
_LEAST_STEADY = 0.55  # of the jump
_DETAIL, _LEAST_DETAILED = 0.15, 0.3  # a step of level, and the share of cells that have one
_LEAST_VARIETY = 0.03  # of the colours that no light explains


def warmth_field(thumbnail: Thumbnail) -> np.ndarray:
    """(H, W), about a mean of 0."""
    cells = Cells.of(thumbnail)
    judge = _Judge(thumbnail)
    slow, tiles = drift(cells), _tile_casts(judge)
    jump = _jump(cells, slow, tiles, judge)
    field = _DRIFT_WEIGHT * slow + (_TILES_WEIGHT * tiles if jump is None else jump)
    return field - field[thumbnail.voters].mean()


class _Judge:
    """Asks the model's quick first stage how warm the light on some cells is."""

    def __init__(self, thumbnail: Thumbnail) -> None:
        self.voters = thumbnail.voters
        self._weights = weights.load(weights.WEIGHTS_FILE)
        self._pixels, self._neighbours = thumbnail.voters_and_neighbours()

    def __call__(self, part: np.ndarray) -> float:
        """NaN if too few of the cells vote."""
        chosen = np.flatnonzero(part[self.voters])
        if len(chosen) < _FEWEST_CELLS:
            return np.nan
        chosen = chosen[np.linspace(0, len(chosen) - 1, min(len(chosen), _ENOUGH_CELLS)).astype(int)]
        matrix = glance(self._weights, self._pixels[:, chosen], self._neighbours[:, chosen]).matrix()
        light = np.linalg.solve(matrix @ SENSOR_TO_SRGB, np.ones(3))
        return float(WARMTH @ np.log(light.clip(_EMPTIEST)))


def _tile_casts(judge: _Judge) -> np.ndarray:
    places = (np.arange(len(judge.voters)) + 0.5) / len(judge.voters)
    bands = [np.abs(places - centre) < _TILE_CENTRES[0] for centre in _TILE_CENTRES]
    casts = np.array([[judge(np.outer(rows, columns)) for columns in bands] for rows in bands])
    known = np.isfinite(casts)
    casts = np.where(known, casts - casts[known].sum() / max(known.sum(), 1), 0)
    blend = np.array([np.interp(places, _TILE_CENTRES, unit) for unit in np.eye(len(bands))])
    return blend.T @ casts @ blend


def _jump(cells: Cells, slow: np.ndarray, tiles: np.ndarray, judge: _Judge) -> np.ndarray | None:
    """A field of two levels, if one edge parts two whole scenes that have different casts."""
    if np.ptp(tiles - slow) < _LEAST_JUMP:
        return None
    rest = cells.along - slow
    evidence = spread(tiles - slow, _EDGE_TRUST * judge.voters, rest)
    splits = [evidence > threshold for threshold in np.quantile(evidence[judge.voters], _SPLITS)]
    edges = [_steps_into(each, rest, judge.voters) for each in splits]
    steadiness = [np.percentile(each, _MOST_OF_THE_EDGE) if each.size else 0 for each in edges]
    best = int(np.argmax(steadiness))
    warm = splits[best]
    if steadiness[best] < _LEAST_STEADY * _LEAST_JUMP:
        return None
    if not all(_is_a_scene(cells, side & judge.voters) for side in (warm, ~warm)):
        return None
    by_the_model = judge(warm) - judge(~warm) - (slow[warm].mean() - slow[~warm].mean())
    at_the_edge = float(np.median(edges[best]))
    if not min(by_the_model, at_the_edge) >= _LEAST_JUMP or np.isnan(by_the_model):
        return None
    return warm * min(at_the_edge, (at_the_edge + by_the_model) / 2)


def _steps_into(part: np.ndarray, plane: np.ndarray, voters: np.ndarray) -> np.ndarray:
    """How much `plane` rises into the part, all along its edge. The cells beside it may straddle it."""
    rises = []
    for inside, values, known in ((part, plane, voters), (part.T, plane.T, voters.T)):
        entering = np.diff(inside.astype(int), axis=0)[1:-1] * (known[3:] & known[:-3])
        rises.append((entering * (values[3:] - values[:-3]))[entering != 0])
    return np.concatenate(rises)


def _is_a_scene(cells: Cells, part: np.ndarray) -> bool:
    """False for a wall, a lawn or the sky, whose own colour would pass for a cast."""
    if np.count_nonzero(part) < _FEWEST_CELLS:
        return False
    detailed = np.mean(steps_to_neighbours(cells.level, part)[part] > _DETAIL)
    return bool(detailed >= _LEAST_DETAILED and cells.across[part].std() >= _LEAST_VARIETY)
