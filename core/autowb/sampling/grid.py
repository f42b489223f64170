"""Takes the small, even grid of pixels that every method looks at."""

import numpy as np

from ..errors import Error, Message

SAMPLE_PIXELS = 100_000
_FEW_VISIBLE = 2000
_STRIP_PIXELS = 1 << 20

Places = tuple[np.ndarray, np.ndarray]  # of a grid's rows and columns, from 0 to 1 across the picture


def grid_shape(height: int, width: int, count: int = SAMPLE_PIXELS) -> tuple[int, int]:
    """About `count` cells, as square as can be. A picture of little more than that is taken whole."""
    if height * width <= 1.4 * count:
        return height, width
    rows = min(max(round((count * height / width) ** 0.5), 1), height, count)
    return rows, min(count // rows, width)


def centres(length: int, cells: int) -> np.ndarray:
    return (2 * np.arange(cells) + 1) * length // (2 * cells)


def take_grid(pixels: np.ndarray, mask: np.ndarray | None) -> tuple[np.ndarray, np.ndarray, Places]:
    """Single pixels on a grid (averages would hide clipping), which of them may vote, and where they lie."""
    least = None if mask is None else _least_selected(mask)

    def visible(where: tuple) -> np.ndarray:
        opaque = pixels[..., 3] if pixels.shape[2] == 4 else np.broadcast_to(True, pixels.shape[:2])
        seen = opaque[where] > 0
        return seen if mask is None else seen & (mask[where] >= least)

    height, width = pixels.shape[:2]
    where = _spread(np.arange(height), np.arange(width))
    seen = visible(where)
    if (mask is not None or seen.sum() < _FEW_VISIBLE) and not seen.all():
        # A gray card or a small cut-out would fall between the cells: go where the pixels are.
        rows, columns = np.zeros(height, bool), np.zeros(width, bool)
        step = max(_STRIP_PIXELS // width, 1)
        for top in range(0, height, step):
            strip = visible((slice(top, top + step),))
            rows[top : top + step] = strip.any(axis=1)
            columns |= strip.any(axis=0)
        if not rows.any():
            subject = "the picture" if mask is None else "everything that is selected"
            raise Error(
                "{subject} is transparent, so there is nothing to measure; choose visible pixels",
                subject=Message(subject),
            )
        where = _spread(np.flatnonzero(rows), np.flatnonzero(columns))
        if not visible(where).any():
            row = np.flatnonzero(rows)[:1]
            where = _spread(row, np.flatnonzero(visible((row,))))
        seen = visible(where)
    return (
        _picked(pixels, *where),
        seen,
        ((where[0].ravel() + 0.5) / height, (where[1].ravel() + 0.5) / width),
    )


def _picked(pixels: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    if not pixels.flags.c_contiguous:
        return pixels[rows, columns]
    # Three times as fast.
    return pixels.reshape(-1, pixels.shape[2]).take(rows * pixels.shape[1] + columns, axis=0)


def _least_selected(mask: np.ndarray) -> float:
    """A feathered selection votes where it is at least half as strong as at its strongest."""
    strongest = float(np.fmax.reduce(mask, axis=None))
    if not strongest > 0:
        raise Error("the mask or selection is empty, so there is nothing to measure; select some pixels")
    return strongest / 2


def _spread(rows: np.ndarray, columns: np.ndarray) -> tuple[np.ndarray, ...]:
    height, width = grid_shape(len(rows), len(columns))
    return np.ix_(rows[centres(len(rows), height)], columns[centres(len(columns), width)])
