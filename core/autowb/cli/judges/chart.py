"""Score how neutral the six gray patches of a ColorChecker come out."""

import os
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw

from ... import Correction, Error
from ...colour.differences import angular_error
from ...colour.pixels import full_scale
from ...cues.chart_search import find_chart
from ...cues.color_checker import CENTRES, IS_GRAY, WHITE
from ...files import Picture
from ...files.samples import Pixels
from ...sampling.sample import Sample
from ..arguments import UsageError
from ..matching import ByName
from ..tables import read_table
from .base import Scoring

FIND = "find"
_PATCHES = 6
# The chart's corners, in patch spacings from the centre of the white patch: along its row, and up.
_OUTLINE = ((-1, -1), (6, -1), (6, 4), (-1, 4))
_TOO_DARK, _BLOWN = 0.02, 0.995


class _Place(NamedTuple):
    """In pixels."""

    grays: Pixels  # their centres
    spacing: float
    outline: Pixels


class Charts:
    measure = "angle of the gray patches from neutral, in degrees"

    def __init__(self, place: str) -> None:
        """`place` is `FIND`, the centres of white and black as "x1,y1,x2,y2", or a table of those."""
        self._table, self._ends = None, None
        if place == FIND:
            return
        if os.path.lexists(place):
            self._table = ByName(read_table(Path(place), ("x1", "y1", "x2", "y2")), place)
            return
        try:
            self._ends = np.array(place.split(","), float).reshape(2, 2)
        except ValueError:
            raise UsageError(f"--chart {place} is neither a table's file nor X1,Y1,X2,Y2") from None

    def prepare(self, path: Path, picture: Picture) -> Scoring:
        ends = np.reshape(self._table.find(path), (2, 2)) if self._table else self._ends
        pixels = picture.upright
        place = _found(picture) if ends is None else _between(ends[0], ends[1], pixels)
        patches = [_patch(pixels, centre, int(place.spacing / 5)) for centre in place.grays]
        patches = [patch for patch in patches if _is_well_exposed(patch)]
        if not patches:
            raise Error("all its gray patches are blown or black; check --chart, or leave the photo out")

        def error(correction: Correction | None) -> float:
            results = patches if correction is None else map(correction.apply, patches)
            grays = [picture.space.to_linear_srgb(patch).mean(axis=(0, 1)) for patch in results]
            return float(angular_error(grays, (1, 1, 1)).mean())

        return Scoring(error, _outside(place.outline, pixels))


def _found(picture: Picture) -> _Place:
    sample = Sample.of(picture.upright, None, picture.space)
    with np.errstate(all="ignore"):
        chart = find_chart(sample)
    if chart is None:
        raise Error("no colour chart is found in it; give its place as --chart X1,Y1,X2,Y2, or leave it out")

    def in_pixels(on_chart: Pixels) -> Pixels:
        return np.asarray(chart.in_picture(sample, on_chart) * picture.upright.shape[1::-1])

    row = in_pixels(CENTRES[IS_GRAY])
    spacing = float(np.linalg.norm(np.diff(row, axis=0), axis=1).min())
    outline = in_pixels(CENTRES[WHITE] + np.multiply(_OUTLINE, (1, -1)))
    return _Place(row[chart.shown[IS_GRAY]], spacing, outline)


def _between(white: Pixels, black: Pixels, pixels: Pixels) -> _Place:
    height, width = pixels.shape[:2]
    if not all(0 <= x < width and 0 <= y < height for x, y in (white, black)):
        raise Error(f"the chart lies outside its {width}x{height} pixels; check --chart")
    along = (black - white) / (_PATCHES - 1)
    if (spacing := float(np.hypot(*along))) < 2:
        raise Error("the white and the black patch are too close together; check --chart")
    if _patch(pixels, white, int(spacing / 5)).mean() <= _patch(pixels, black, int(spacing / 5)).mean():
        raise Error("the chart's first point is not the brighter one; give white first, then black")
    up = np.array([along[1], -along[0]])
    return _Place(
        white + np.arange(_PATCHES)[:, None] * along, spacing, white + np.dot(_OUTLINE, [along, up])
    )


def _patch(pixels: Pixels, centre: Pixels, radius: int) -> Pixels:
    x, y = centre.astype(int)
    return pixels[max(0, y - radius) : y + radius + 1, max(0, x - radius) : x + radius + 1, :3]


def _is_well_exposed(patch: Pixels) -> bool:
    level = patch.mean(axis=(0, 1), dtype=np.float64) / full_scale(patch.dtype)
    return bool(level.max() > _TOO_DARK and (level.max() < _BLOWN or patch.dtype.kind == "f"))


def _outside(outline: Pixels, pixels: Pixels) -> Pixels | None:
    """Hide the chart, which would hand the methods their answer, unless it is most of the picture."""
    mask = Image.new("1", pixels.shape[1::-1], 1)
    ImageDraw.Draw(mask).polygon([tuple(corner) for corner in outline], fill=0)
    outside = np.asarray(mask.convert("L")) > 0
    return outside if np.count_nonzero(outside) > outside.size / 2 else None
