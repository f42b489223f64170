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

# How many cells are averaged each way, the step in encoded values that parts two blobs, and if they are tiny.
_VIEWS = (
    *((1, 0.05, False), (2, 0.04, False), (1, 0.06, True), (1, 0.025, False), (1, 0.1, False)),
    *((1, 0.035, True), (2, 0.08, False), (4, 0.05, False), (2, 0.02, False)),
)
_SMALLEST_SIDE = 12
_BRIGHT_PERCENTILE, _DIMMEST = 99, 0.1
_LEAST_LIKENESS, _MOST_UNEVENNESS = 0.85, 0.3
_CLEAR_LIKENESS, _CLEAR_PATCHES = 0.92, 22  # with these, the search ends at once
_FEWEST_SHOWN, _FEWEST_BLOBS = 14, 6
_PLACINGS_READ, _PROMISING, _WORTH_ADJUSTING = 2, 0.45, 0.75
_ADJUSTMENTS = (0.3, 0.3, 0.2, 0.2, 0.15, 0.1, 0.05)  # in patches
_PROBES = CENTRES[:, None] + (geometry.cell_centres((3, 3)) - 1) * 0.27


def find_chart(sample: Sample) -> Chart | None:
    found = []
    for chart in _candidates(sample):
        is_alike = chart.likeness >= _LEAST_LIKENESS and chart.unevenness <= _MOST_UNEVENNESS
        if is_alike and chart.shown.sum() >= _FEWEST_SHOWN:
            found.append(chart)
            if _is_clear(chart):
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


def _is_clear(chart: Chart) -> bool:
    return bool(chart.likeness >= _CLEAR_LIKENESS and chart.shown.sum() >= _CLEAR_PATCHES)


def _merit(chart: Chart) -> float:
    return float(chart.likeness**4 * chart.shown.sum() * (1 - min(chart.unevenness, 0.5)))


def _candidates(sample: Sample) -> Iterator[Chart]:
    values = SRGB_CURVE.encode(in_srgb(sample, sample.linear_grid).clip(0) / sample.white).astype(np.float32)
    values /= max(float(np.percentile(values[:, sample.visible], _BRIGHT_PERCENTILE)), _DIMMEST)
    for factor, tolerance, tiny in _VIEWS:
        if min(sample.visible.shape) < _SMALLEST_SIDE * factor:
            continue
        planes, visible = geometry.binned(values, sample.visible, factor)
        to_sample = geometry.shift(np.full(2, (factor - 1) / 2)) @ geometry.scaling(factor)
        for lattice in find_lattices(find_blobs(planes, visible, tolerance, tiny)):
            for placing in _placings(lattice, planes, visible):
                chart = Chart.read(sample, to_sample @ placing)
                if chart.likeness > _WORTH_ADJUSTING:
                    chart = max(chart, Chart.read(sample, _adjusted(values, chart)), key=_merit)
                yield chart


def _adjusted(values: np.ndarray, chart: Chart) -> np.ndarray:
    """A better homography. Each corner moves while that makes the patches more even and true."""

    def scores(tried: np.ndarray) -> np.ndarray:
        points = [geometry.projected(geometry.homography_between(CORNERS, each), _PROBES) for each in tried]
        spots = geometry.bilinear(values, np.array(points))
        means = spots.mean(axis=-1)
        unevenness = spots.std(axis=-1).mean(axis=(0, 2)) / means.std(axis=-1).mean(axis=0)
        return np.nan_to_num(likeness(means, np.ones(len(CENTRES))) - unevenness, nan=-np.inf)

    corners = geometry.projected(chart.homography, CORNERS)
    pitch = np.linalg.norm(corners[1] - corners[0]) / COLUMNS
    moves = np.vstack([np.zeros(8), np.eye(8), -np.eye(8)]).reshape(-1, 4, 2) * pitch
    for step in _ADJUSTMENTS:
        stay, forth, back = np.split(scores(corners + step * moves), [1, 9])
        corners = corners + step * pitch * (np.sign(forth - back) * (np.maximum(forth, back) > stay)).reshape(
            4, 2
        )
    return geometry.homography_between(CORNERS, corners)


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
