"""Finds a ColorChecker: blobs of one colour, a lattice through them, and the chart's colours on it."""

from collections.abc import Iterator
from functools import cache
from itertools import product

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..sampling.sample import Sample
from . import geometry
from .blobs import find_blobs
from .color_checker import CENTRES, COLUMNS, CORNERS, FEWEST_PATCHES, ROWS, Chart, likeness
from .colour_map import in_srgb
from .lattice import Lattice, find_lattices

# How many cells are averaged each way, and the step in encoded values that parts two blobs.
_VIEWS = ((1, 0.05), (2, 0.04), (1, 0.025), (1, 0.1), (2, 0.08), (4, 0.05), (2, 0.02))
_SMALLEST_SIDE = 12
_BRIGHT_PERCENTILE, _DIMMEST = 99, 0.1
_LEAST_LIKENESS, _MOST_UNEVENNESS = 0.85, 0.25
_CLEAR_LIKENESS, _CLEAR_PATCHES = 0.92, 22  # with these, the search ends at once
_FEWEST_SHOWN, _FEWEST_BLOBS = 14, 6
_PLACINGS_READ, _PROMISING = 2, 0.45


def find_chart(sample: Sample) -> Chart | None:
    found = []
    for chart in _candidates(sample):
        is_alike = chart.likeness >= _LEAST_LIKENESS and chart.unevenness <= _MOST_UNEVENNESS
        if is_alike and chart.shown.sum() >= _FEWEST_SHOWN:
            found.append(chart)
            if chart.likeness >= _CLEAR_LIKENESS and chart.shown.sum() >= _CLEAR_PATCHES:
                break
    return max(found, key=_merit, default=None)


def chart_between(sample: Sample, corners: np.ndarray) -> Chart:
    """The chart with these corners, in the sample's cells. They may come in any order."""
    x, y = (corners - corners.mean(axis=0)).T
    corners = corners[np.argsort(np.arctan2(y, x))]
    orders = (np.roll(corners[::way], start, axis=0) for way in (1, -1) for start in range(len(corners)))
    return max(
        (Chart.read(sample, geometry.homography_between(CORNERS, each)) for each in orders), key=_merit
    )


def _merit(chart: Chart) -> float:
    return float(chart.likeness**4 * chart.shown.sum() * (1 - min(chart.unevenness, 0.5)))


def _candidates(sample: Sample) -> Iterator[Chart]:
    values = SRGB_CURVE.encode(in_srgb(sample, sample.linear_grid).clip(0) / sample.white).astype(np.float32)
    values /= max(np.percentile(values[:, sample.visible], _BRIGHT_PERCENTILE), _DIMMEST)
    for factor, tolerance in _VIEWS:
        if min(sample.visible.shape) < _SMALLEST_SIDE * factor:
            continue
        planes, visible = geometry.binned(values, sample.visible, factor)
        to_sample = geometry.shift(np.full(2, (factor - 1) / 2)) @ geometry.scaling(factor)
        for lattice in find_lattices(find_blobs(planes, visible, tolerance)):
            for placing in _placings(lattice, planes, visible):
                yield Chart.read(sample, to_sample @ placing)


@cache
def _every_placing() -> np.ndarray:
    """The moves from the chart to a lattice: turned, mirrored as in a selfie, and shifted."""
    turns = [np.diag(signs)[::way] for signs in product((1, -1), repeat=2) for way in (1, -1)]
    seeds = product(range(-1, COLUMNS + 1), range(-1, ROWS + 1))  # on the chart, or just beside it
    return np.array(
        [[*np.column_stack([turn, -turn @ seed]), (0, 0, 1)] for seed in seeds for turn in turns], float
    )


def _placings(lattice: Lattice, planes: np.ndarray, visible: np.ndarray) -> Iterator[np.ndarray]:
    """Homographies that lay the chart on the lattice where its colours fit best."""
    moves = _every_placing()
    on_chart = (lattice.nodes - moves[:, None, :2, 2]) @ moves[:, :2, :2]
    moves = moves[geometry.is_inside(on_chart, (ROWS, COLUMNS)).sum(axis=1) >= _FEWEST_BLOBS]
    nodes = CENTRES @ moves[:, :2, :2].swapaxes(1, 2) + moves[:, None, :2, 2]
    points = geometry.projected(lattice.homography, nodes)
    shown = geometry.is_inside(points, visible.shape) & geometry.nearest(visible, points)
    scores = likeness(geometry.nearest(planes, points), shown) * (shown.sum(axis=1) >= FEWEST_PATCHES)
    for best in np.argsort(-scores * np.sqrt(shown.mean(axis=1)))[:_PLACINGS_READ]:
        if scores[best] > _PROMISING:
            yield lattice.homography @ moves[best]
