"""The warmth of the light on each cell, from four signs: drift, shading, the casts of tiles, and an edge."""

import numpy as np

from ..learned import weights
from ..learned.network import first_stage
from ..learned.sensor import SENSOR_TO_SRGB
from ..learned.thumbnail import Thumbnail
from .cells import WARMTH, Cells
from .drift import drift, with_shading
from .edge import jump_of_warmth

# The two err in different places, so together they err least. Chosen on simulated lights.
_DRIFT_WEIGHT, _TILES_WEIGHT = 0.85, 0.25
_SHADING_WEIGHT = 0.3
_LEAST_BELIEF = 0.6  # in a drift that no tile confirms: the user has said that there are two lights
_TILE_CENTRES = (0.25, 0.5, 0.75)  # each tile is half as wide as the picture
_FEWEST_CELLS, _ENOUGH_CELLS = 48, 256  # for the model to judge a part by
_EMPTIEST = 0.02  # a light's channel, against gray
# Where drift and tiles agree by this much warmth, one light turns into two. A sky shows a drift, and a
# coloured object misleads a tile, but few photos have both in the same place.
_AGREEMENT = (0.08, 0.13)


def warmth_field(thumbnail: Thumbnail) -> tuple[np.ndarray, float]:
    """The (H, W) warmth about a mean of 0, and how clearly, from 0 to 1, the picture shows two lights."""
    cells, judge, voters = Cells.of(thumbnail), _Judge(thumbnail), thumbnail.voters
    slow, tiles = drift(cells), _tile_casts(judge)
    jump = jump_of_warmth(cells, slow, tiles, judge)
    covariance = np.mean((slow[voters] - slow[voters].mean()) * tiles[voters])
    belief = np.interp(np.sqrt(max(covariance, 0)), _AGREEMENT, (0, 1)) if jump is None else 1
    field = np.interp(belief, (0, 1), (_LEAST_BELIEF, 1)) * _DRIFT_WEIGHT * slow
    field += _SHADING_WEIGHT * with_shading(cells) + (
        belief * _TILES_WEIGHT * tiles if jump is None else jump
    )
    return field - field[voters].mean(), float(belief)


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
        matrix = first_stage(self._weights, self._pixels[:, chosen], self._neighbours[:, chosen]).matrix()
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
