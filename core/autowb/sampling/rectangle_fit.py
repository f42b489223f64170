"""Tells whether marked cells form rectangles, though they be skewed, dusty or partly missing."""

import numpy as np

from .rectangle import Rectangle, turned

Outline = tuple[np.ndarray, np.ndarray]  # rows and columns

_LARGEST_SLOPE = 0.6  # about 30 degrees
_ON_THE_LINE = 1.2  # cells that a side may waver by: coarse sampling, or a deckled edge
_LEAST_SIDE = 12  # cells
_LEAST_AREA = 0.04  # of the picture
_ROUND_CORNER = 0.06  # of a side, at each end
# The share of a side that is straight. Pale parts of a photo merge with a white border.
_MOSTLY, _WHOLLY = 0.6, 0.92
_MOST_MARKS = 0.08  # of the border: dust, a caption, a date
_MOST_PHOTOS = 9  # on one scanner's glass
_LEAST_FILL = 0.5  # of the rectangle


def fitted_rectangles(marked: np.ndarray) -> list[Rectangle]:
    """The rectangles that the marked cells fill, if that is all they do and they leave a border."""
    solid = _without_specks(marked)
    patches = _patches(solid)
    if 1 < len(patches) <= _MOST_PHOTOS and (several := _each_fitted(patches)):
        return several
    return _each_fitted([solid])


def _each_fitted(patches: list[np.ndarray]) -> list[Rectangle]:
    """Empty unless every patch is a rectangle."""
    found = []
    for patch in patches:
        if (rectangle := _fitted(patch)) is None:
            return []
        found.append(rectangle)
    return found


def _patches(solid: np.ndarray) -> list[np.ndarray]:
    """The large parts that empty rows and columns set apart, each in a grid of its own."""
    if np.count_nonzero(solid) < _LEAST_AREA * solid.size:
        return []
    for axis in (0, 1):
        filled = solid.any(axis=axis, keepdims=True)
        starts = np.diff(filled.astype(int), axis=1 - axis, prepend=0) > 0
        runs = starts.cumsum(axis=1 - axis)
        if runs.max() > 1:
            return [patch for run in range(runs.max()) for patch in _patches(solid & (runs == run + 1))]
    return [solid]


def _fitted(solid: np.ndarray) -> Rectangle | None:
    outlines = _outlines(solid)
    if min(len(rows) for rows, _ in outlines) < _LEAST_SIDE:
        return None
    angle = _skew(outlines, solid.shape)
    if abs(np.tan(angle)) > _LARGEST_SLOPE:
        return None
    (tops, _), (bottoms, _), (_, lefts), (_, rights) = (turned(*each, angle) for each in outlines)
    found = Rectangle(-_line(-tops), _line(bottoms), -_line(-lefts), _line(rights), angle)
    shorter_side = min(found.bottom - found.top, found.right - found.left)
    if shorter_side < _LEAST_SIDE or not _has_straight_sides(found, outlines, solid.shape):
        return None
    inside = found.covers(*solid.shape)
    area, filled = np.count_nonzero(inside), np.count_nonzero(solid & inside)
    marks = np.count_nonzero(solid & ~found.inset(-_ON_THE_LINE).covers(*solid.shape))
    is_clean = marks <= _MOST_MARKS * (solid.size - area)
    return found if is_clean and area >= _LEAST_AREA * solid.size and filled >= _LEAST_FILL * area else None


def _without_specks(marked: np.ndarray) -> np.ndarray:
    """Only the cells that are part of a marked block of 3 × 3: no dust, hairs or handwriting."""
    cores = marked[:-2] & marked[1:-1] & marked[2:]
    cores = cores[:, :-2] & cores[:, 1:-1] & cores[:, 2:]
    solid = np.zeros_like(marked)
    solid[1:-1, 1:-1] = cores
    for view in (solid, solid.T):
        view[1:] |= view[:-1]
        view[:-1] |= view[1:]
    return solid


def _outlines(solid: np.ndarray) -> list[Outline]:
    """Where the first solid cell is met from the top, the bottom, the left and the right."""
    height, width = solid.shape
    columns, rows = np.flatnonzero(solid.any(axis=0)), np.flatnonzero(solid.any(axis=1))
    return [
        (solid.argmax(axis=0)[columns], columns + 0.5),
        (height - solid[::-1].argmax(axis=0)[columns], columns + 0.5),
        (rows + 0.5, solid.argmax(axis=1)[rows]),
        (rows + 0.5, width - solid[:, ::-1].argmax(axis=1)[rows]),
    ]


def _is_free(outline: Outline, shape: tuple[int, ...]) -> np.ndarray:
    """False where an outline runs along the picture's own edge, which is straight in any photo."""
    rows, columns = outline
    return (rows > 0) & (rows < shape[0]) & (columns > 0) & (columns < shape[1])


def _skew(outlines: list[Outline], shape: tuple[int, ...]) -> float:
    """The angle that most chords of the outlines agree on."""
    slopes = []
    for side, (rows, columns) in enumerate(outlines):
        reach, free = len(rows) // 3, _is_free((rows, columns), shape)
        down, across = rows[reach:] - rows[:-reach], columns[reach:] - columns[:-reach]
        slopes.append((down / across if side < 2 else -across / down)[free[reach:] & free[:-reach]])
    angles = np.arctan(np.concatenate(slopes))
    return float(_densest(angles, width=2 * _ON_THE_LINE / reach).mean()) if angles.size else 0.0


def _line(distances: np.ndarray) -> float:
    """How far out a side lies: at the outermost distance that a fair part of its outline has."""
    ordered = np.sort(distances)
    counts = np.searchsorted(ordered, ordered + _ON_THE_LINE, side="right") - np.arange(len(ordered))
    start = np.flatnonzero(2 * counts >= counts.max())[-1]
    return float(ordered[np.abs(ordered - ordered[start]) <= _ON_THE_LINE].mean())


def _densest(values: np.ndarray, width: float) -> np.ndarray:
    """The most values that lie within `width` of each other."""
    ordered = np.sort(values)
    ends = np.searchsorted(ordered, ordered + width, side="right")
    start = (ends - np.arange(len(ordered))).argmax()
    return ordered[start : ends[start]]


def _has_straight_sides(found: Rectangle, outlines: list[Outline], shape: tuple[int, ...]) -> bool:
    """One straight side may be a horizon, so it takes two flawless ones or three good ones."""
    lines = (found.top, found.bottom, found.left, found.right)
    straight, bordered = [], 0
    for side, outline in enumerate(outlines):
        down, across = turned(*outline, found.angle)
        out, along, (start, end) = (down, across, lines[2:]) if side < 2 else (across, down, lines[:2])
        corner = _ROUND_CORNER * (end - start)
        counted = (along > start + corner) & (along < end - corner) & _is_free(outline, shape)
        if np.count_nonzero(counted) > (end - start) / 4:
            bordered += 1
            straight.append(np.mean(np.abs(out[counted] - lines[side]) <= _ON_THE_LINE))
    if bordered == len(lines):
        return sum(share >= _MOSTLY for share in straight) >= 3
    return bordered >= 2 and min(straight) >= _WHOLLY
