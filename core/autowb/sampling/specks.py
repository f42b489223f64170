"""A sample without its dust and scratches, which would pass for the picture's black or white."""

import numpy as np

from .grid import centres, grid_shape
from .sample import BLACK, BLOWN, NEAR_WHITE, Sample, grown

_CELLS = 128 * 128
_SOME_BLOWN = 0.02  # of the cells; less may be dust
_TOO_FEW = 0.05  # of the visible cells


def without_specks(sample: Sample) -> tuple[np.ndarray, np.ndarray]:
    """A smaller (3, H, W) grid of linear light, and which of its cells count."""
    light, counted = sample.linear_grid, sample.visible
    if sample.exclude_clipped and not sample.beyond_white:
        # One clipped channel is common in a red slide, and the other two still say where white is.
        lowest = light.min(axis=0)
        blind = NEAR_WHITE if np.mean(lowest >= BLOWN) > _SOME_BLOWN else BLOWN  # with JPEG's ringing
        counted = counted & (lowest < blind) & (light.max(axis=0) > BLACK)
    inner = ~grown(grown(~counted))  # clear of the soft rim, and of what the medians mix in
    enough = _TOO_FEW * np.count_nonzero(sample.visible)
    if np.count_nonzero(inner) <= enough:
        return light, counted if np.count_nonzero(counted) > enough else sample.visible
    height, width = inner.shape
    light, shape = _median(light), grid_shape(height, width, _CELLS)
    rows, columns = centres(height, shape[0]), centres(width, shape[1])
    fewer = inner[rows][:, columns]
    if shape == inner.shape or not fewer.any():
        return light, inner
    return _median(light.take(rows, axis=1).take(columns, axis=2)), fewer


def _median(planes: np.ndarray) -> np.ndarray:
    """Of three cells down, then of three across."""
    result = planes.copy()
    for view in (result, result.swapaxes(1, 2)):
        before, own, after = view[:, :-2], view[:, 1:-1], view[:, 2:]
        view[:, 1:-1] = np.maximum(np.minimum(before, own), np.minimum(np.maximum(before, own), after))
        if view.shape[1] > 2:
            view[:, 0], view[:, -1] = view[:, 1], view[:, -2]
    return result
