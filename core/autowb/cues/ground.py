"""Finds a white ground, and the colour that it has everywhere, also behind what stands on it.

It starts from the largest bright, even area. A smooth surface is fitted to that, takes in every cell
that it explains, and is fitted again. Objects, lines and shadows are too abrupt for it.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..sampling.sample import BLOWN, NEAR_WHITE, Sample, grown
from . import geometry
from .components import in_squares, labelled, links

_SIDE, _LONGEST_SIDE = 56, 224  # cells across a square picture, and about the most along a strip
_PAPER_RANK, _PAPER_RANGE = 0.75, 0.8  # within a cell: where the ground ranks, and how much darker it may be
_DARKEST = 0.004  # of the brightest; keeps logarithms finite and calm
_CHROMA_WEIGHT = 2  # a step in chroma counts as much as one of this many times its size in lightness
_EVEN_STEP = 0.07  # between neighbours, in natural logarithms like all that follow
_WHITENESS_POWER, _EDGE_BONUS = 4, 2
_REACHES = (0.15, 0.08, 0.06, 0.05, 0.04, 0.04)  # how far from the surface the ground may lie, fit by fit
_NOISES = 3
_STIFFNESS, _RIPPLE, _RIPPLE_SUPPORT = 2e-5, 1 / 9, 0.03  # the ripple's size is a share of the side
ALL_ROUND = 0.15  # of each edge
_LEAST_SEED, _LEAST_SHARE = 0.005, 0.015


@dataclass(frozen=True, eq=False)
class Ground:
    """On a coarse grid, in the sample's linear light."""

    surface: np.ndarray  # (3, H, W): the ground's colour
    cells: np.ndarray  # (H, W): where it shows
    seen: np.ndarray  # (3, H, W): the lighter part of what each cell holds
    visible: np.ndarray
    cell_size: tuple[int, int]  # down and across, in the sample's cells

    @property
    def share(self) -> float:
        return float(self.cells.sum() / self.visible.sum())

    @property
    def colours(self) -> np.ndarray:
        return self.surface[:, self.cells]

    @property
    def relative(self) -> np.ndarray:
        """For each visible cell, its brightest channel against the ground's."""
        return np.asarray((self.seen / self.surface).max(axis=0)[self.visible])

    @property
    def roughness(self) -> float:
        """How far the ground usually lies from its smooth surface, as a share of that."""
        return float(np.median(np.abs((self.seen / self.surface)[:, self.cells].mean(axis=0) - 1)))

    def over_picture(self, sample: Sample, nodes: int) -> np.ndarray:
        """The surface at (3, nodes, nodes) places, from edge to edge of the whole picture."""
        down, across = (
            (np.interp(np.linspace(0, 1, nodes), places, np.arange(len(places))) + 0.5) / size - 0.5
            for places, size in zip(sample.places, self.cell_size, strict=True)
        )
        return geometry.bilinear(self.surface, np.stack(np.meshgrid(across, down), axis=-1))


def find_ground(sample: Sample) -> Ground | None:
    square = int(np.sqrt(sample.visible.size)) // _SIDE
    down, across = (min(max(square, length // _LONGEST_SIDE, 1), length) for length in sample.visible.shape)
    seen, visible = _lighter_parts(_without_glare(sample), down, across)
    if not seen.max() > 0:
        return None
    logs = np.log(seen + _DARKEST * seen.max())
    cells = _seed(logs, visible)
    for reach in _REACHES:
        if not cells.any():
            return None
        surface = _surface(logs, cells)
        off = np.abs(_opponents(logs - surface)).max(axis=0)
        cells = visible & (off <= np.clip(_NOISES * np.median(off[cells]), reach, _REACHES[0]))
    if np.count_nonzero(~grown(~cells)) < max(_LEAST_SHARE * visible.sum(), 1):  # stray cells are no ground
        return None
    lowest, highest = (extreme(surface[:, cells], axis=1)[:, None, None] for extreme in (np.min, np.max))
    colours = np.exp(surface.clip(lowest, highest)) - _DARKEST * seen.max()
    return Ground(colours.clip(_DARKEST * seen.max()), cells, seen, visible, (down, across))


def _without_glare(sample: Sample) -> Sample:
    """Blown white is a window, a lamp or its reflection. Only if it lies all round is it the ground."""
    blown = sample.linear_grid.min(axis=0) >= BLOWN
    if sample.beyond_white or not blown.any() or least_at_an_edge(blown) >= ALL_ROUND:
        return sample
    blown = grown(grown(blown)) & (sample.linear_grid.min(axis=0) >= NEAR_WHITE)  # with JPEG's ringing
    return replace(sample, linear_grid=sample.linear_grid * ~blown, visible=sample.visible & ~blown)


def least_at_an_edge(cells: np.ndarray) -> float:
    """The cells' share of that edge of the picture which has fewest."""
    return float(min(each.mean() for each in (cells[0], cells[-1], cells[:, 0], cells[:, -1])))


def _lighter_parts(sample: Sample, down: int, across: int) -> tuple[np.ndarray, np.ndarray]:
    """Each coarse cell's colour without the ink in it, and which cells show anything."""
    rows, columns = sample.visible.shape[0] // down, sample.visible.shape[1] // across
    whole = sample.linear_grid[:, : rows * down, : columns * across]
    cells = whole.reshape(3, rows, down, columns, across).swapaxes(2, 3).reshape(3, rows, columns, -1)
    levels = cells.sum(axis=0)
    paper = np.sort(levels, axis=-1)[..., int(_PAPER_RANK * down * across), None]
    is_paper = (levels >= _PAPER_RANGE * paper) & (levels > 0)
    shown = sample.visible[: rows * down, : columns * across].reshape(rows, down, columns, across)
    means = (cells * is_paper).sum(axis=-1) / np.maximum(is_paper.sum(axis=-1), 1)
    return means.astype(float), np.asarray(shown.any(axis=(1, 3)))


def _opponents(logs: np.ndarray) -> np.ndarray:
    """Lightness, and then each channel's weighted chroma."""
    lightness = logs.mean(axis=0, keepdims=True)
    return np.concatenate([lightness, _CHROMA_WEIGHT * (logs - lightness)])


def _seed(logs: np.ndarray, visible: np.ndarray) -> np.ndarray:
    """The even area that is large, bright in every channel and, best of all, at the picture's edge."""
    labels = labelled(*in_squares(*links(_opponents(logs), visible, _EVEN_STEP)))
    brightest = np.percentile(logs[:, visible], 99, axis=1)[:, None, None]
    whiteness = np.exp(_WHITENESS_POWER * (logs - brightest).min(axis=0).clip(None, 0)) * visible
    at_edge = np.concatenate([labels[0], labels[-1], labels[:, 0], labels[:, -1]])
    edge_shares = np.bincount(at_edge, minlength=labels.max() + 1) / len(at_edge)
    scores = np.bincount(labels.ravel(), whiteness.ravel()) * (1 + _EDGE_BONUS * edge_shares) ** 2
    is_sizeable = np.bincount(labels.ravel()) >= _LEAST_SEED * visible.sum()
    return np.asarray(labels == np.argmax(scores * is_sizeable if is_sizeable.any() else scores)) & visible


def _surface(logs: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """A paraboloid through the cells, and the broad ripples that it leaves."""
    side = np.sqrt(cells.size)
    places = geometry.cell_centres(cells.shape)
    x, y = ((places - places[cells.ravel()].mean(axis=0)) / cells.shape[::-1]).T
    terms = np.array([np.ones_like(x), x, y, x * x, x * y, y * y])
    known = terms[:, cells.ravel()]
    stiffness = _STIFFNESS * np.diag([0, 1, 1, 1, 1, 1]) * cells.size
    plain = (np.linalg.solve(known @ known.T + stiffness, known @ logs[:, cells].T).T @ terms).reshape(
        logs.shape
    )
    down, across = (_blur(length, _RIPPLE * side) for length in cells.shape)
    support = down @ cells @ across.T + _RIPPLE_SUPPORT
    return np.asarray(plain + down @ ((logs - plain) * cells) @ across.T / support)


def _blur(length: int, sigma: float) -> np.ndarray:
    apart = np.subtract.outer(np.arange(length), np.arange(length))
    weights = np.exp(-0.5 * (apart / sigma) ** 2)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))
