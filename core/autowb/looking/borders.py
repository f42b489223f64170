"""Finds the photo inside a scan's border, mount or mat.

A border has one plain colour and leaves a rectangle, which may be skewed. Sky, snow and a studio
backdrop are plain too, but what they leave has no straight sides at right angles.
"""

import numpy as np

from ..colour.curves import SRGB_CURVE
from .rectangle import Rectangle, fitted_rectangle

_CELLS_ACROSS = 128  # enough to find a border of 1% of the picture
_FEWEST_CELLS = 24
_MOST_LAYERS = 3  # the scanner's lid, a mount, and the print's own margin
# Encoded values this near the border's colour belong to it: clean paper first, then stained or grainy.
_TOLERANCES = (0.03, 0.08)
_LEAST_PLAIN_RIM = 0.4  # a print in the scanner's corner has a border along half of the rim
_MARGIN = 1.5  # cells inside the edge that blur has mixed with the border


def photo_cells(light: np.ndarray, visible: np.ndarray) -> np.ndarray | None:
    """Which cells of a (3, H, W) grid show the photo itself. None if there is no border."""
    height, width = visible.shape
    step = max((height * width) ** 0.5 / _CELLS_ACROSS, 1)
    frame, found = Rectangle.around(height, width), False
    for _ in range(_MOST_LAYERS):
        inner = _inside_border(light, visible, frame, step)
        if inner is None:
            break
        frame, found = inner, True
    return frame.covers(height, width) if found else None


def _inside_border(light: np.ndarray, visible: np.ndarray, frame: Rectangle, step: float) -> Rectangle | None:
    down, across = frame.steps(step)
    if min(len(down), len(across)) < _FEWEST_CELLS:
        return None

    def look(down: np.ndarray, across: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        cells = frame.cells_at(down, across, visible.shape)
        colours = light.reshape(3, -1).take(cells, axis=1)
        return SRGB_CURVE.encode(colours), visible.take(cells)

    colour = _rim_colour(*look(*_rim(down, across)))
    if colour is None:
        return None
    values, seen = look(down[:, None], across)
    distances = np.abs(values - colour[:, None, None]).max(axis=0) * seen
    for tolerance in _TOLERANCES:
        inner = fitted_rectangle(distances > tolerance)
        if inner is not None:
            return frame.part(inner.inset(_MARGIN), step)
    return None


def _rim(down: np.ndarray, across: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The places of the outermost cells."""
    return (
        np.concatenate([down, down, np.repeat(down[[0, -1]], len(across))]),
        np.concatenate([np.repeat(across[[0, -1]], len(down)), across, across]),
    )


def _rim_colour(values: np.ndarray, seen: np.ndarray) -> np.ndarray | None:
    """The rim's commonest colour, if enough of the rim has it."""
    values = values[:, seen]
    if values.shape[1] < _FEWEST_CELLS:
        return None
    candidates = values[:, :: values.shape[1] // _FEWEST_CELLS]
    distances = np.abs(values[:, None] - candidates[:, :, None]).max(axis=0)
    best = distances[(distances < _TOLERANCES[0]).sum(axis=1).argmax()]
    if (best < _TOLERANCES[-1]).mean() < _LEAST_PLAIN_RIM:
        return None
    return values[:, best < _TOLERANCES[0]].mean(axis=1)
