"""Finds blobs that lie on a square lattice, seen in perspective."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .blobs import Blobs
from .geometry import homography_between, projected

_MOST_BLOBS, _NEIGHBOURS, _NEAREST = 400, 16, 8
_SIZE_RATIO = 3  # between the areas of neighbours
_CELL_AREAS = (0.9, 7)  # of the lattice's cell, in blobs
_MOST_SKEW = 2.0  # of a blob, in the lattice's own terms
_OFF_PLACE = 0.25  # in cells
_FEWEST_AROUND, _FEWEST = 4, 7
_REACHES = (1, 2, 3, 5, 5)  # in cells from the seed, as the lattice grows
_SEEDS = 6
_STIFFNESS = 0.5
_VIVID = 0.05  # encoded; the spread of colours from which a seed counts in full


@dataclass(frozen=True, eq=False)
class Lattice:
    homography: np.ndarray  # from the lattice's whole numbers to the grid's cells
    nodes: np.ndarray  # (N, 2): those that a blob lies on


def find_lattices(blobs: Blobs) -> Iterator[Lattice]:
    """The likeliest first."""
    if len(blobs.areas) < _FEWEST:
        return
    taken = np.zeros(len(blobs.areas), bool)
    seeds = ((seed, basis) for seed, basis in _seeds(blobs) if not taken[seed])
    for _, (seed, basis) in zip(range(_SEEDS), seeds, strict=False):
        homography = np.vstack([np.column_stack([basis, blobs.centres[seed]]), [0, 0, 1]])
        lattice, members = _grown(blobs, seed, homography)
        taken |= members
        if len(lattice.nodes) >= _FEWEST:
            yield lattice


def _seeds(blobs: Blobs) -> list[tuple[int, np.ndarray]]:
    """Blobs with the two steps that lead to most of their neighbours. Tiles of one colour come last."""
    colourfulness = blobs.colours.std(axis=1) * np.sqrt(blobs.areas)
    chosen = np.argsort(-colourfulness)[:_MOST_BLOBS]
    around, is_alike = _neighbours(blobs, chosen)
    steps = blobs.centres[around] - blobs.centres[chosen, None]

    first, second = np.triu_indices(min(_NEAREST, around.shape[1]), 1)
    bases = np.stack([steps[:, first], steps[:, second]], axis=-1)
    cell_areas = np.abs(np.linalg.det(bases)) / blobs.areas[chosen, None]
    fits = (cell_areas > _CELL_AREAS[0]) & (cell_areas < _CELL_AREAS[1])
    to_lattice = np.linalg.inv(np.where(fits[..., None, None], bases, np.eye(2)))
    shapes = to_lattice @ blobs.covariances[chosen, None] @ to_lattice.swapaxes(-1, -2)
    skew = np.trace(shapes, axis1=-2, axis2=-1) / (2 * np.sqrt(np.linalg.det(shapes)))  # 1 for a square
    places = steps[:, None] @ to_lattice.swapaxes(-1, -2)
    on_node = (np.abs(places - np.rint(places)) < _OFF_PLACE).all(axis=-1) & is_alike[:, None]
    support = (on_node & (np.abs(places) < 2 + _OFF_PLACE).all(axis=-1)).sum(axis=-1)
    scores = np.where(fits & (skew < _MOST_SKEW) & (support >= _FEWEST_AROUND), support / skew**4, 0)

    colours = blobs.colours[around]
    variety = (colours - colours.mean(axis=2, keepdims=True)).std(axis=1).mean(axis=1)
    best = scores.max(axis=1) * np.minimum(variety / _VIVID, 1)
    return [(chosen[at], bases[at, scores[at].argmax()]) for at in np.argsort(-best) if best[at] > 0]


def _neighbours(blobs: Blobs, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each chosen blob the nearest others of its size, in order, and which are of that size at all."""
    x, y, sizes = np.array([*blobs.centres.T, np.log(blobs.areas)], np.float32)
    apart = np.square(x - x[chosen, None]) + np.square(y - y[chosen, None])
    apart[np.abs(sizes - sizes[chosen, None]) > np.log(_SIZE_RATIO)] = np.inf
    count = min(_NEIGHBOURS + 1, len(x))
    near = np.argpartition(apart, count - 1, axis=1)[:, :count]
    around = np.take_along_axis(near, np.argsort(np.take_along_axis(apart, near, axis=1))[:, 1:], axis=1)
    return around, np.isfinite(np.take_along_axis(apart, around, axis=1))


def _grown(blobs: Blobs, seed: int, homography: np.ndarray) -> tuple[Lattice, np.ndarray]:
    is_alike = np.abs(np.log(blobs.areas / blobs.areas[seed])) < np.log(_SIZE_RATIO)
    for reach in _REACHES:
        places = projected(np.linalg.pinv(homography), blobs.centres)
        nodes = np.rint(places)
        members = is_alike & ((np.abs(places - nodes) < _OFF_PLACE) & (np.abs(nodes) <= reach)).all(axis=1)
        if members.sum() >= _FEWEST_AROUND and np.linalg.matrix_rank(nodes[members]) == 2:
            pitch = np.sqrt(abs(np.linalg.det(homography[:2, :2])))
            homography = homography_between(nodes[members], blobs.centres[members], _STIFFNESS * pitch)
    return Lattice(homography, np.unique(nodes[members], axis=0)), members
