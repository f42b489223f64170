"""Signs that a picture is no colour photo, and so has no cast to remove."""

import numpy as np

from ..colour.curves import SRGB_CURVE
from .grid import centres, grid_shape
from .sample import Sample

_PIXELS_LOOKED_AT = 8192

# Codes are 8-bit sRGB values.
_JPEG_ROUNDING = 2.5  # codes between the channels of a gray pixel
_MOST_COLOURED_SHARE = 0.005  # of a black-and-white picture

_CODE_BITS = 10  # leaves room for floats above white
_BLACK_CODE, _BLOWN_CODE = 8, 254
_FLAT_COLOURS = 8  # how many colours a graphic's areas may have
_NOISE_CODES = 2  # colours this close to a common one are its noise or shading
_LEAST_PURITY = 0.7  # the share that a flat colour has among those so close to it
_LEAST_FLAT_SHARE = 0.5  # of the picture

_RUNS = 24  # rows in which gradients are looked for
_EVEN_CODES = 4  # how far the steps to a cell's two neighbours may differ
_EDGE_CODES = 40
_RINGING_CELLS, _MOST_RINGING = 4, 0.3  # how far from an edge JPEG disturbs, and how much of the picture
_LEAST_EDGES, _MOST_TEXTURE, _LEAST_CLEAR = 0.01, 0.02, 0.25  # shares of the picture
_WHITE_INK_CODE = 240
_LEAST_ONE_INK = 0.15  # of the cells at edges


def is_black_and_white(sample: Sample) -> bool:
    """True for a black-and-white picture, allowing for the rounding of a JPEG."""
    codes = 255 * SRGB_CURVE.encode(some_pixels(sample) / sample.white)
    coloured = np.ptp(codes, axis=0) > _JPEG_ROUNDING
    return bool(coloured.mean() < _MOST_COLOURED_SHARE)


def is_flat_graphic(sample: Sample) -> bool:
    """True for screenshots and drawings: a few exact colours cover most of the picture.

    A photo of a plain wall has few colours too, but noise and shading put others right beside them.
    Blown white and black do not count.
    """
    colours, counts = _distinct_colours(some_pixels(sample) / min(sample.white, 1))
    counts *= (colours.min(axis=0) < _BLOWN_CODE) & (colours.max(axis=0) > _BLACK_CODE)
    commonest = np.argsort(counts, kind="stable")[-_FLAT_COLOURS:]
    needed = _LEAST_FLAT_SHARE * counts.sum()
    if counts[commonest].sum() < needed:  # as in most photos
        return False
    distances = np.abs(colours[:, commonest, None] - colours[:, None]).max(axis=0)
    counts_with_noise = (distances <= _NOISE_CODES) @ counts
    is_flat = counts[commonest] >= _LEAST_PURITY * counts_with_noise
    return bool(counts[commonest] @ is_flat >= needed)


def is_gradient_graphic(sample: Sample) -> bool:
    """True for slides and posters: sharp shapes of one exact colour, on a ground that has no texture at all.

    A photographed page has grain, and its ink takes on the light's shading.
    """
    if not sample.visible.all() or min(sample.visible.shape) < 2 * _RUNS:
        return False
    rows = _RINGING_CELLS + centres(len(sample.visible) - 2 * _RINGING_CELLS, _RUNS)
    codes = _codes_along(sample, rows)
    is_uneven = np.abs(np.diff(codes, 2, axis=2)).max(axis=0) > _EVEN_CODES
    at_edge = _at_edges(codes)
    if at_edge.mean() < _LEAST_EDGES or np.mean(is_uneven & ~at_edge) > _MOST_RINGING:  # as in most photos
        return False
    inner = codes[..., 1:-1]
    _, counts = _distinct_colours(SRGB_CURVE.decode(inner[:, at_edge] / 255))
    is_white = inner.min(axis=0) > _WHITE_INK_CODE  # the one ink that JPEG leaves as it was
    has_white_ink = is_white[at_edge].mean() >= _LEAST_ONE_INK > is_white[~at_edge].mean()
    if not has_white_ink and counts.max() < _LEAST_ONE_INK * counts.sum():
        return False
    clear = (inner.min(axis=0) < _BLOWN_CODE) & (inner.max(axis=0) > _BLACK_CODE)
    for down in range(-_RINGING_CELLS, _RINGING_CELLS + 1, 2):
        clear &= ~_at_edges(_codes_along(sample, rows + down))
    for _ in range(_RINGING_CELLS):
        clear[:, 1:] &= clear[:, :-1]
        clear[:, :-1] &= clear[:, 1:]
    return bool(clear.mean() >= _LEAST_CLEAR and is_uneven[clear].mean() <= _MOST_TEXTURE)


def _codes_along(sample: Sample, rows: np.ndarray) -> np.ndarray:
    return 255 * SRGB_CURVE.encode(sample.linear_grid[:, rows] / sample.white)


def _at_edges(codes: np.ndarray) -> np.ndarray:
    return np.abs(codes[..., 2:] - codes[..., :-2]).max(axis=0) > _EDGE_CODES


def _distinct_colours(light: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Their codes, shaped (3, N), and how often each occurs."""
    largest = (1 << _CODE_BITS) - 1
    codes = np.rint(255 * SRGB_CURVE.encode(light)).clip(0, largest).astype(int)
    # One number for each colour sorts far faster than three.
    shifts = _CODE_BITS * np.array([[2], [1], [0]])
    packed, counts = np.unique((codes << shifts).sum(axis=0), return_counts=True)
    return (packed >> shifts) & largest, counts


def some_pixels(sample: Sample, count: int = _PIXELS_LOOKED_AT) -> np.ndarray:
    """Visible pixels in linear light, spread evenly over the picture."""
    visible = sample.visible
    height, width = visible.shape
    cells = round(count * visible.size / np.count_nonzero(visible))
    shape = grid_shape(height, width, cells)
    rows, columns = np.meshgrid(centres(height, shape[0]), centres(width, shape[1]), indexing="ij")
    seen = visible[rows, columns]
    if not seen.any():
        return sample.linear_grid[:, visible]
    # Indexing would lay each pixel's channels side by side, which slows every step across them.
    return sample.linear_grid.reshape(3, -1).take((rows * width + columns)[seen], axis=1)
