"""Places on a grid of cells. A point is (x, y), and a cell's centre has whole numbers."""

import numpy as np

from ..measure.blocks import Blocks
from ..sampling.grid import Places


def binned(planes: np.ndarray, counted: np.ndarray, factor: int) -> tuple[np.ndarray, np.ndarray]:
    """Means over squares of `factor` cells, and which are counted throughout. A remainder is cut off."""
    if factor == 1:
        return planes, counted
    rows, columns = (max(length // factor, 1) for length in counted.shape)
    whole = np.s_[..., : rows * factor, : columns * factor]
    blocks = Blocks(counted[whole], rows, columns)
    return blocks.mean(planes[whole]), blocks.shares == 1


def cell_centres(shape: tuple[int, ...]) -> np.ndarray:
    """Every cell of a grid, row by row, shaped (N, 2)."""
    return np.indices(shape)[::-1].reshape(2, -1).T.astype(float)


def is_inside(points: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    return np.asarray(((points >= 0) & (points <= np.array(shape[::-1]) - 1)).all(axis=-1))


def nearest(planes: np.ndarray, points: np.ndarray) -> np.ndarray:
    """The values of the cells in which the points lie. The edges go on outside."""
    last = np.array(planes.shape[:-3:-1]) - 1
    cells = np.rint(np.nan_to_num(points).clip(0, last)).astype(np.intp)
    return planes[..., cells[..., 1], cells[..., 0]]


def bilinear(planes: np.ndarray, points: np.ndarray) -> np.ndarray:
    """The values between cells. The edges go on outside."""
    last = np.array(planes.shape[:-3:-1]) - 1
    inside = np.nan_to_num(points).clip(0, last)
    before = inside.astype(np.intp)
    (left, top), (right, bottom), (across, down) = (
        np.moveaxis(each, -1, 0) for each in (before, np.minimum(before + 1, last), inside - before)
    )
    upper = planes[..., top, left] * (1 - across) + planes[..., top, right] * across
    lower = planes[..., bottom, left] * (1 - across) + planes[..., bottom, right] * across
    return np.asarray(upper * (1 - down) + lower * down)


def projected(homography: np.ndarray, points: np.ndarray) -> np.ndarray:
    moved = points @ homography[:, :2].T + homography[:, 2]
    return np.asarray(moved[..., :2] / moved[..., 2:])


def homography_between(source: np.ndarray, target: np.ndarray, stiffness: float = 0) -> np.ndarray:
    """By least squares. `stiffness` holds the perspective back where few points leave it open."""
    centre = target.mean(axis=0)
    equations = np.vstack(
        [changes_of_place(source, target - centre).reshape(-1, 8), stiffness * np.eye(8)[6:]]
    )
    entries = np.linalg.lstsq(equations, np.append(target - centre, [0, 0]), rcond=None)[0]
    return shift(centre) @ np.append(entries, 1).reshape(3, 3)


def changes_of_place(source: np.ndarray, target: np.ndarray) -> np.ndarray:
    """(N, 2, 8): how each target moves with a homography's first eight entries."""
    terms = np.column_stack([source, np.ones(len(source))])
    changes = np.zeros((len(source), 2, 8))
    changes[:, 0, :3] = changes[:, 1, 3:6] = terms
    changes[:, :, 6:] = -target[:, :, None] * source[:, None]
    return changes


def shift(offset: np.ndarray) -> np.ndarray:
    return np.array([[1, 0, offset[0]], [0, 1, offset[1]], [0, 0, 1]], float)


def scaling(factor: float) -> np.ndarray:
    return np.diag([factor, factor, 1.0])


def to_shares(places: Places, cells: np.ndarray) -> np.ndarray:
    """Points on a sample's grid, from 0 to 1 across the picture."""
    first, step = _spacing(places)
    return np.asarray(first + step * cells)


def to_cells(places: Places, shares: np.ndarray) -> np.ndarray:
    first, step = _spacing(places)
    return np.asarray((shares - first) / step)


def _spacing(places: Places) -> tuple[np.ndarray, np.ndarray]:
    """Where the first cell lies in the picture, and the step to the next."""
    steps = [np.ptp(each) / (len(each) - 1) if len(each) > 1 else 1 for each in places[::-1]]
    return np.array([each[0] for each in places[::-1]]), np.array(steps)
