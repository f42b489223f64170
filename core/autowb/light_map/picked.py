"""Where each of two lights falls, when the user has picked a gray under each."""

import numpy as np

from ..learned.thumbnail import Thumbnail
from ..measure.smoothing import gaussian, smoothed
from .cells import Cells, coordinates
from .drift import drift
from .spreading import spread

# Colours are in the units of `Cells`.
_LEAST_APART = 0.05  # nearer picks are one light
_NEAR_GRAY = 0.05  # from the line between the picks
_SAME_COLOUR, _SAME_LEVEL = 0.03, 0.12  # as a pick
_SURROUNDINGS = 5  # cells
_AGREEMENT = 0.3  # with them, as a share of the way between the lights
_TRUST, _LEAST_TRUST = 0.1, 1e-4


def shares_between(thumbnail: Thumbnail, picks: np.ndarray) -> np.ndarray | None:
    """Each cell's share of the second light, for the (3, 2) `sensed` picks. None if they are alike."""
    direction = picks[:, 1] - picks[:, 0]
    if np.ptp(direction) < _LEAST_APART:
        return None
    cells = Cells.of(thumbnail, direction)
    (start, end), (line, _) = coordinates(picks, direction)
    if_gray = cells.along.clip(start, end)
    grayness = _near(np.hypot(cells.along - if_gray, cells.across - line), _NEAR_GRAY)
    like_a_pick = sum(
        _near(np.hypot(cells.along - place, cells.across - line), _SAME_COLOUR)
        * _near(cells.level - level, _SAME_LEVEL)
        for place, level in zip((start, end), picks[1], strict=True)
    )

    # Skin by the window has the colour of gray by the lamp. What lies around it tells them apart.
    slow = drift(cells)
    rest, trust = if_gray - slow, cells.trust * (grayness + _LEAST_TRUST)
    usual = smoothed(rest[None], trust, gaussian(_SURROUNDINGS))[0]
    agreement = _near(rest - usual, _AGREEMENT * (end - start))
    trust = _TRUST * (trust * agreement + thumbnail.voters * like_a_pick)
    field = slow + spread(rest, trust, cells.along - slow)
    return (field - start) / (end - start)


def _near(distances: np.ndarray, width: float) -> np.ndarray:
    return 1 / np.square(1 + np.square(distances / width))
