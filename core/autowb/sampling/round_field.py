"""Finds a round or oval picture on black, as through an eyepiece, an endoscope or a fisheye lens."""

import numpy as np

from ..colour.curves import SRGB_CURVE

_CELLS_ACROSS = 96
_FEWEST_POINTS = 60
# In encoded values.
_DARK = 0.14  # the most that flare and noise leave in the surround
_ABOVE_THE_SURROUND = 0.05
_LEAST_DARK_CORNERS = 3  # a phone is seldom held straight to an eyepiece
_LEAST_AREA = 0.12  # of the picture
_MOST_OVAL = 1.6  # the long axis against the short one
_REFITS = 4
# Against the field's radius.
_ON_THE_LINE, _INSIDE_THE_FRINGE = 0.03, 0.94
_LEAST_ON_THE_LINE = 0.7  # of the outline: dark things in the picture break it


def field_cells(light: np.ndarray) -> np.ndarray | None:
    """Which cells of a (3, H, W) grid lie in the round field. None if there is none."""
    corners = np.sort(SRGB_CURVE.encode(light[:, [0, 0, -1, -1], [0, -1, 0, -1]].max(axis=0)))
    surround = corners[_LEAST_DARK_CORNERS - 1]
    if surround > _DARK:
        return None
    height, width = light.shape[1:]
    step = max(round((height * width) ** 0.5 / _CELLS_ACROSS), 1)
    lit = SRGB_CURVE.encode(light[:, ::step, ::step].max(axis=0)) > surround + _ABOVE_THE_SURROUND
    outline = step * _outline(lit)
    if (
        lit.mean() < _LEAST_AREA
        or outline.shape[1] < _FEWEST_POINTS
        or (ellipse := _ellipse(outline)) is None
    ):
        return None
    middle, radii = ellipse
    down, across = ((np.arange(length) - middle[at]) / radii[at] for at, length in enumerate((height, width)))
    return np.square(down)[:, None] + np.square(across) < _INSIDE_THE_FRINGE**2


def _outline(lit: np.ndarray) -> np.ndarray:
    """(2, N): where the first lit cell is met from each side, unless that is at the picture's own edge."""
    points = []
    for cells, order in ((lit, 1), (lit.T, -1)):
        first, last = cells.argmax(axis=0), cells[::-1].argmax(axis=0)
        for depth, row in ((first, first), (last, len(cells) - 1 - last)):
            points.append(np.array([row[depth > 0], np.flatnonzero(depth)])[::order])
    return np.hstack(points)


def _ellipse(points: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """The middle and the radii, each (2, 1), of the upright ellipse that most points lie on, if they do."""
    origin = points.mean(axis=1, keepdims=True)
    offsets = points - origin
    terms = np.vstack([np.square(offsets), offsets]).T
    outer = np.ones(len(terms), bool)
    for _ in range(_REFITS):
        fit = np.linalg.lstsq(terms[outer], np.ones(np.count_nonzero(outer)), rcond=None)[0]
        squares, slopes = fit.reshape(2, 2, 1)
        if squares.min() <= 0:
            return None
        middle = -slopes / (2 * squares)
        radii = np.sqrt((1 + np.sum(squares * np.square(middle))) / squares)
        away = np.linalg.norm((offsets - middle) / radii, axis=0) - 1
        outer = away > -_ON_THE_LINE
    is_round = radii.max() < _MOST_OVAL * radii.min()
    is_clean = np.mean(np.abs(away) < _ON_THE_LINE) >= _LEAST_ON_THE_LINE
    return (origin + middle, radii) if is_round and is_clean else None
