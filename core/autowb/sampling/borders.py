"""Finds the photo inside a scan's border, mount or mat.

A border has one plain colour and leaves a rectangle, which may be skewed. Sky, snow and a studio
backdrop are plain too, but what they leave has no straight sides at right angles.
"""

import numpy as np

from ..colour.curves import SRGB_CURVE
from .rectangle import Rectangle
from .rectangle_fit import fitted_rectangles

_CELLS_ACROSS = 128  # enough to find a border of 1% of the picture
_FEWEST_CELLS = 24
_MOST_LAYERS = 3  # the scanner's lid, a mount, and the print's own margin
# Encoded values this near the border's colour belong to it: clean paper first, then stained or grainy.
_TOLERANCES = (0.03, 0.08)
_LEAST_PLAIN_RIM = 0.4  # a print in the scanner's corner has a border along half of the rim
_PLAIN_ALL_ROUND = 0.75
_CANDIDATES = 12  # cells of the rim that are tried as the border's colour
_MARGIN = 1.5  # cells inside the edge that blur has mixed with the border


def photo_cells(light: np.ndarray, visible: np.ndarray) -> np.ndarray | None:
    """Which cells of a (3, H, W) grid show the photo itself, or the photos. None if there is no border."""
    whole = Rectangle.around(*visible.shape)
    step = max(visible.size**0.5 / _CELLS_ACROSS, 1)
    photos = _innermost(light, visible, whole, step, _MOST_LAYERS)
    return None if photos == [whole] else np.any([each.covers(*visible.shape) for each in photos], axis=0)


def _innermost(
    light: np.ndarray, visible: np.ndarray, frame: Rectangle, step: float, layers: int
) -> list[Rectangle]:
    inner = _inside_border(light, visible, frame, step) if layers else []
    return [photo for each in inner for photo in _innermost(light, visible, each, step, layers - 1)] or [
        frame
    ]


def _inside_border(light: np.ndarray, visible: np.ndarray, frame: Rectangle, step: float) -> list[Rectangle]:
    down, across = frame.steps(step)
    if min(len(down), len(across)) < _FEWEST_CELLS:
        return []

    def look(down: np.ndarray, across: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        cells = frame.cells_at(down, across, visible.shape)
        colours = light.reshape(3, -1).take(cells, axis=1)
        return SRGB_CURVE.encode(colours), visible.take(cells)

    rim = np.array(_rim(down, across))
    values, seen = look(*rim)
    shading = _shading(values[:, seen], rim[:, seen])
    if shading is None:
        return []
    values, seen = look(down[:, None], across)
    base, downward, sideways = shading.astype(values.dtype)[..., None, None]
    values -= base + downward * down[:, None].astype(values.dtype)
    values -= sideways * across.astype(values.dtype)
    distances = np.abs(values).max(axis=0) * seen
    for tolerance in _TOLERANCES:
        if inner := fitted_rectangles(distances > tolerance):
            return [frame.part(each.inset(_MARGIN), step) for each in inner]
    return []


def _rim(down: np.ndarray, across: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The places of the outermost cells."""
    return (
        np.concatenate([down, down, np.repeat(down[[0, -1]], len(across))]),
        np.concatenate([np.repeat(across[[0, -1]], len(down)), across, across]),
    )


def _shading(values: np.ndarray, places: np.ndarray) -> np.ndarray | None:
    """The border's colour and its change down and across, as age stains unevenly. None if it has none."""
    if values.shape[1] < _FEWEST_CELLS:
        return None
    candidates = values[:, :: values.shape[1] // _CANDIDATES]
    distances = np.abs(values[:, None] - candidates[:, :, None]).max(axis=0)
    from_commonest = distances[(distances < _TOLERANCES[0]).sum(axis=1).argmax()]
    plain = from_commonest < _TOLERANCES[-1]
    if plain.mean() < _LEAST_PLAIN_RIM:
        return None
    if plain.mean() < _PLAIN_ALL_ROUND:  # the photo reaches the rim, and would tilt a fit
        return np.outer([1, 0, 0], values[:, from_commonest < _TOLERANCES[0]].mean(axis=1))
    terms = np.vstack([np.ones(len(plain)), places])
    return np.linalg.lstsq(terms[:, plain].T, values[:, plain].T, rcond=None)[0]
