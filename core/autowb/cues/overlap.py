"""Finds where two frames show the same things.

Correlation by FFT (Padfield 2012, IEEE Trans. Image Processing 21) proposes an offset, and Lucas and
Kanade's iteration (1981) refines it to a homography. Both see only texture, which a cast leaves alone.
"""

from dataclasses import dataclass
from itertools import product
from weakref import WeakKeyDictionary

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..measure.smoothing import gaussian, smoothed
from ..sampling.sample import BLOWN, Sample
from . import geometry
from .colour_map import in_srgb

_FINE_SIDE, _COARSE_SIDE, _SMALLEST_SIDE = 110, 52, 16  # cells across a square frame
_DETAIL, _SURROUND = 0.7, 2.5  # texture is the difference of two blurs, in cells
_FAINT = 0.004  # encoded; weaker texture is mostly noise, and is not amplified
_COLOUR_BLUR, _HARDLY_BLOWN = 0.8, 0.05
_ZOOMS, _TURNS = (1, 0.93, 1.07, 0.86, 1.16, 0.79, 1.26), np.radians([0, -5, 5])
_LEAST_OVERLAP = 0.15  # of the smaller frame
_PROPOSALS, _STEPS, _DAMPING = 3, 8, 1e-3
_PROMISING, _SAME_THINGS = 0.4, 0.6  # correlations of coarse and of fine texture
_MOST_DISTORTION = 2.5  # of areas


@dataclass(frozen=True, eq=False)
class Overlap:
    """Pairs of colours in linear sRGB, shaped (3, N), from places where neither frame is blown white."""

    own: np.ndarray
    other: np.ndarray


@dataclass(frozen=True, eq=False)
class _Texture:
    values: np.ndarray
    counted: np.ndarray
    step: float  # the size of a cell, in the frame's cells

    @classmethod
    def of(cls, gray: np.ndarray, counted: np.ndarray, step: float) -> "_Texture":
        def blurred(plane: np.ndarray, sigma: float) -> np.ndarray:
            return np.asarray(smoothed(plane[None], counted, gaussian(sigma * step))[0])

        detail = blurred(gray, _DETAIL) - blurred(gray, _SURROUND)
        return cls(detail / np.sqrt(blurred(detail**2, _SURROUND) + _FAINT**2) * counted, counted, step)


@dataclass(frozen=True, eq=False)
class _Frame:
    colours: np.ndarray
    sound: np.ndarray  # visible and not blown white
    factor: int  # the size of a cell, in the sample's cells
    coarse: _Texture
    fine: _Texture

    @classmethod
    def of(cls, sample: Sample) -> "_Frame":
        factor = max(int(np.sqrt(sample.visible.size) / _FINE_SIDE), 1)
        blown = (sample.linear_grid.min(axis=0) >= BLOWN) & (not sample.beyond_white)
        planes = np.concatenate([in_srgb(sample, sample.linear_grid), blown[None]]).astype(np.float32)
        planes, visible = geometry.binned(planes, sample.visible, factor)
        gray = SRGB_CURVE.encode(planes[:3].mean(axis=0).clip(0) / sample.white).astype(np.float32)
        step = max(np.sqrt(visible.size) / _COARSE_SIDE, 1)
        planes = smoothed(planes, visible, gaussian(_COLOUR_BLUR))
        sound = visible & (planes[3] < _HARDLY_BLOWN)
        return cls(planes[:3], sound, factor, _Texture.of(gray, visible, step), _Texture.of(gray, visible, 1))


_FRAMES: WeakKeyDictionary[Sample, _Frame] = WeakKeyDictionary()


def find_overlap(sample: Sample, other: Sample) -> Overlap | None:
    if min(*sample.visible.shape, *other.visible.shape) < _SMALLEST_SIDE:
        return None
    for each in (sample, other):
        if each not in _FRAMES:
            _FRAMES[each] = _Frame.of(each)
    first, second = _FRAMES[sample], _FRAMES[other]
    for proposal in _proposals(first, second):
        homography, likeness = _refined(first.coarse, second.coarse, proposal)
        if likeness > _PROMISING:
            homography, likeness = _refined(first.fine, second.fine, homography)
            distortion = np.linalg.det(homography / homography[2, 2]) / np.linalg.det(proposal)
            if likeness > _SAME_THINGS and 1 / _MOST_DISTORTION < distortion < _MOST_DISTORTION:
                return _pairs(first, second, homography)
    return None


def _proposals(first: _Frame, second: _Frame) -> list[np.ndarray]:
    """The likeliest moves from the first frame's cells to the second's."""
    ratios = np.divide(second.sound.shape, first.sound.shape)
    # The frames are equally large, high or wide, or their samples' cells are of one size.
    scales = [np.sqrt(ratios.prod()), *ratios, first.factor / second.factor]
    tried = [*product(scales, _TURNS), *((scales[0] * zoom, 0) for zoom in _ZOOMS)]
    distinct = {
        (round(np.log(scale) / np.log(_ZOOMS[2]) * 2), turn): (scale, turn) for scale, turn in tried[::-1]
    }
    fixed = _warped(second.coarse, geometry.scaling(1 / second.coarse.step))
    found = []
    for scale, turn in distinct.values():
        if not 1 / _MOST_DISTORTION < scale / scales[0] < _MOST_DISTORTION:
            continue
        cosine, sine = scale * np.cos(turn), scale * np.sin(turn)
        turned = geometry.scaling(1 / second.coarse.step) @ [[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]]
        score, offset = _best_offset(_warped(first.coarse, turned), fixed)
        found.append((score, geometry.scaling(second.coarse.step) @ geometry.shift(offset) @ turned))
    return [move for _, move in sorted(found, key=lambda each: -each[0])[:_PROPOSALS]]


def _warped(texture: _Texture, move: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The values and the counted cells after the move."""
    size = np.sqrt(np.linalg.det(move))
    shape = tuple(max(round(length * size), 1) for length in texture.counted.shape)
    points = geometry.projected(np.linalg.inv(move), geometry.cell_centres(shape)).reshape(*shape, 2)
    counted = _is_counted(texture.counted, points)
    return geometry.bilinear(texture.values, points) * counted, counted


def _best_offset(moving: tuple[np.ndarray, ...], fixed: tuple[np.ndarray, ...]) -> tuple[float, np.ndarray]:
    """The offset at which the correlation is least likely to be chance, and a score for that."""
    shape = tuple(-(np.add(moving[0].shape, fixed[0].shape) // -16) * 16)  # sizes that the FFT is quick at
    (own, own_squares, own_cells), (other, other_squares, other_cells) = (
        np.fft.rfft2([values, values**2, counted], shape) for values, counted in (moving, fixed)
    )
    pairs = (own, other), (own_squares, other_cells), (own_cells, other_squares), (own_cells, other_cells)
    products, own_energy, other_energy, cells = np.fft.irfft2([a.conj() * b for a, b in pairs], shape)
    correlation = (products / np.sqrt(own_energy.clip(1) * other_energy.clip(1))).clip(0, 0.99)
    is_enough = cells >= _LEAST_OVERLAP * min(moving[1].sum(), fixed[1].sum())
    scores = np.arctanh(correlation) * np.sqrt(cells.clip(0)) * is_enough  # Fisher's z
    peak = np.array(np.unravel_index(scores.argmax(), scores.shape))
    return float(scores.max()), np.where(peak < fixed[0].shape, peak, peak - shape)[::-1]


def _refined(own: _Texture, other: _Texture, homography: np.ndarray) -> tuple[np.ndarray, float]:
    """A better homography, and the correlation that it reaches."""
    stride = max(int(own.step), 1)
    rows, columns = (stride * each for each in np.nonzero(own.counted[::stride, ::stride]))
    points, values = np.column_stack([columns, rows]).astype(float), own.values[rows, columns]
    planes = np.stack([other.values, *np.gradient(other.values)[::-1]])
    needed = max(_LEAST_OVERLAP / 2 * min(len(points), other.counted.sum() / stride**2), _SMALLEST_SIDE)
    for _ in range(_STEPS):
        places = geometry.projected(homography, points)
        shared = _is_counted(other.counted, places)
        if shared.sum() < needed:
            return homography, 0.0
        there, *slopes = geometry.bilinear(planes, places[shared])
        here, centre = values[shared], places[shared].mean(axis=0)
        centred = places[shared] - centre
        changes = np.einsum("an,nak->nk", slopes, geometry.changes_of_place(centred, centred))
        weighted = changes.T / (1 + (here - there) ** 2)  # what moved between the frames counts less
        normal = weighted @ changes
        normal += np.diag(_DAMPING * normal.diagonal() + _FAINT)
        step = np.eye(3) + np.append(np.linalg.solve(normal, weighted @ (here - there)), 0).reshape(3, 3)
        homography = geometry.shift(centre) @ step @ geometry.shift(-centre) @ homography
    return homography, float(here @ there / np.sqrt(max(here @ here, 1) * max(there @ there, 1)))


def _pairs(first: _Frame, second: _Frame, homography: np.ndarray) -> Overlap | None:
    places = geometry.projected(homography, geometry.cell_centres(first.sound.shape))
    shared = first.sound.ravel() & _is_counted(second.sound, places)
    if shared.sum() < _SMALLEST_SIDE**2:
        return None
    return Overlap(first.colours.reshape(3, -1)[:, shared], geometry.bilinear(second.colours, places[shared]))


def _is_counted(counted: np.ndarray, points: np.ndarray) -> np.ndarray:
    return np.asarray(geometry.is_inside(points, counted.shape) & geometry.nearest(counted, points))
