"""Score how neutral the six gray patches of a ColorChecker come out."""

import os
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from ... import Correction, Error
from ...colour.differences import angular_error
from ...colour.pixels import full_scale
from ...files import Picture
from ...files.picture import Pixels
from ..arguments import UsageError
from ..matching import ByName
from ..tables import read_table
from .base import Scoring

_PATCHES = 6
# The chart's corners, in patch spacings from the centre of the white patch: along its row, and up.
_OUTLINE = ((-1, -1), (6, -1), (6, 4), (-1, 4))
_TOO_DARK, _BLOWN = 0.02, 0.995


class Charts:
    measure = "angle of the gray patches from neutral, in degrees"

    def __init__(self, place: str) -> None:
        """`place` is "x1,y1,x2,y2", the centres of the white and the black patch, or a table of those."""
        self._table = None
        if os.path.lexists(place):
            self._table = ByName(read_table(Path(place), ("x1", "y1", "x2", "y2")), place)
            return
        try:
            self._ends = np.array(place.split(","), float).reshape(2, 2)
        except ValueError:
            raise UsageError(f"--chart {place} is neither a table's file nor X1,Y1,X2,Y2") from None

    def prepare(self, path: Path, picture: Picture) -> Scoring:
        white, black = np.reshape(self._table.find(path), (2, 2)) if self._table else self._ends
        pixels = picture.upright
        height, width = pixels.shape[:2]
        if not all(0 <= x < width and 0 <= y < height for x, y in (white, black)):
            raise Error(f"the chart lies outside its {width}x{height} pixels; check --chart")
        along = (black - white) / (_PATCHES - 1)
        if (spacing := float(np.hypot(*along))) < 2:
            raise Error("the white and the black patch are too close together; check --chart")

        patches = [_patch(pixels, white + index * along, int(spacing / 5)) for index in range(_PATCHES)]
        if patches[0].mean() <= patches[-1].mean():
            raise Error("the chart's first point is not the brighter one; give white first, then black")
        patches = [patch for patch in patches if _is_well_exposed(patch)]
        if not patches:
            raise Error("all its gray patches are blown or black; check --chart, or leave the photo out")

        def error(correction: Correction | None) -> float:
            results = patches if correction is None else map(correction.apply, patches)
            grays = [picture.space.to_linear_srgb(patch).mean(axis=(0, 1)) for patch in results]
            return float(angular_error(grays, (1, 1, 1)).mean())

        return Scoring(error, _outside_chart(width, height, white, along))


def _patch(pixels: Pixels, centre: Pixels, radius: int) -> Pixels:
    x, y = centre.astype(int)
    return pixels[max(0, y - radius) : y + radius + 1, max(0, x - radius) : x + radius + 1, :3]


def _is_well_exposed(patch: Pixels) -> bool:
    level = patch.mean(axis=(0, 1), dtype=np.float64) / full_scale(patch.dtype)
    return bool(level.max() > _TOO_DARK and (level.max() < _BLOWN or patch.dtype.kind == "f"))


def _outside_chart(width: int, height: int, white: Pixels, along: Pixels) -> Pixels | None:
    """Hide the chart, which would hand the methods their answer, unless it is most of the picture."""
    up = np.array([along[1], -along[0]])
    mask = Image.new("1", (width, height), 1)
    ImageDraw.Draw(mask).polygon([tuple(white + u * along + v * up) for u, v in _OUTLINE], fill=0)
    outside = np.asarray(mask.convert("L")) > 0
    return outside if np.count_nonzero(outside) > outside.size / 2 else None
