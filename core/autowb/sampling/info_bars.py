"""Finds the strip that a trail camera, a dash camera or a phone adds along an edge, with a date or a logo."""

import numpy as np

from ..colour.curves import SRGB_CURVE
from .grid import centres

_CELLS_ALONG = 128
_FEWEST_CELLS = 48
_THICKEST = 0.22  # of the picture
# Distances are in encoded values.
_SAME, _INK = 0.04, 0.25  # from the bar's colour
_GRAY = 0.008  # between its channels
# Shares of a line of cells that have the bar's colour.
_BLANK, _WRITTEN_ON, _PHOTO = 0.85, 0.3, 0.25
_LEAST_INK = 0.005  # of the bar
_SOFT_LINES = 4  # that blur and JPEG mix with the bar


def without_bars(light: np.ndarray) -> np.ndarray | None:
    """Which cells of a (3, H, W) grid lie outside such strips. None if there is none."""
    if min(light.shape[1:]) < _FEWEST_CELLS:
        return None
    photo = np.ones(light.shape[1:], bool)
    for colours, kept in ((light, photo), (light.swapaxes(1, 2), photo.T)):
        for way in (1, -1):
            kept[::way][: _thickness(colours[:, ::way])] = False
    return None if photo.all() else photo


def _thickness(light: np.ndarray) -> int:
    """How many of the first rows are a bar: one exact colour up to a straight edge, and gray or written on.

    A clear sky over the sea has a straight edge too, but its colour drifts, and nothing is written on it.
    """
    height, width = light.shape[1:]
    columns = centres(width, min(width, _CELLS_ALONG))
    rim = SRGB_CURVE.encode(light[:, 0, columns])
    colour = np.sort(rim, axis=1)[:, len(columns) // 2]
    if np.mean(np.abs(rim - colour[:, None]).max(axis=0) < _SAME) < _BLANK:
        return 0
    values = SRGB_CURVE.encode(light[:, : round(_THICKEST * height) + _SOFT_LINES, columns])
    distances = np.abs(values - colour[:, None, None]).max(axis=0)
    plain = np.mean(distances < _SAME, axis=1)
    end = np.flatnonzero(plain >= _BLANK)[-1] + 1
    is_photo = plain[end : end + _SOFT_LINES] < _PHOTO
    if not is_photo.any():
        return 0
    if np.mean(distances[:end] < 2 * _SAME, axis=1).min() < _WRITTEN_ON:
        return 0
    is_added = np.ptp(colour) < _GRAY or np.mean(distances[:end] > _INK) > _LEAST_INK
    return int(end + is_photo.argmax()) + 1 if is_added else 0
