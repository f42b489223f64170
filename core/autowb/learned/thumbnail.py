"""How `auto` looks at a sample: the pixels for the network, and signs that it is no colour photo."""

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import SRGB_CURVE
from ..looking.grid import centres, grid_shape
from ..looking.sample import Sample, grown
from .features import BLOWN

_CELLS = 64 * 64
_RULE_PIXELS = 8192


def neighbouring_pairs(sample: Sample) -> tuple[np.ndarray, np.ndarray]:
    """The visible cells of a thumbnail in encoded sRGB, and for each a neighbour to one of four sides."""
    cells, visible = _thumbnail(sample)
    rows, columns = np.nonzero(visible)
    down, right = np.array([[1, 0, -1, 0], [0, 1, 0, -1]])[:, columns % 4]
    near = (rows + down).clip(0, visible.shape[0] - 1), (columns + right).clip(0, visible.shape[1] - 1)
    pixels = cells[:, rows, columns]
    return pixels, np.where(visible[near], cells[:, near[0], near[1]], pixels)


def _thumbnail(sample: Sample) -> tuple[np.ndarray, np.ndarray]:
    """Averages look the same at any size and JPEG quality; single pixels do not."""
    height, width = sample.visible.shape
    rows, columns = grid_shape(height, width, _CELLS)

    def summed(planes: np.ndarray) -> np.ndarray:
        bands = np.add.reduceat(planes, np.arange(rows) * height // rows, axis=-2, dtype=np.float32)
        return np.add.reduceat(bands, np.arange(columns) * width // columns, axis=-1)

    light = mix(np.array(sample.space.to_srgb) / sample.white, sample.linear_grid.reshape(3, -1))
    roots = np.sqrt(light.clip(0, 1)).reshape(3, height, width)
    # Blown white and its soft rim would pale the rest of a cell. A cell with nothing else is white.
    blown = rim = roots.min(axis=0) >= BLOWN
    for _ in range(min(height // rows, width // columns) // 2):
        rim = grown(rim)
    sound = sample.visible & ~rim
    if 2 * np.count_nonzero(sound) < np.count_nonzero(sample.visible & ~blown):  # glitter all over
        sound = sample.visible & ~blown
    counts = summed(sound)
    means = np.where(counts > 0, summed(roots * sound) / np.maximum(counts, 1), 1)
    return SRGB_CURVE.encode(np.square(means)), summed(sample.visible) > 0


def is_black_and_white(sample: Sample) -> bool:
    """True for a black-and-white picture, allowing for the rounding of a JPEG."""
    codes = 255 * SRGB_CURVE.encode(_some_pixels(sample) / sample.white)
    return bool(np.mean(np.ptp(codes, axis=0) > 2.5) < 0.005)


def is_flat_graphic(sample: Sample) -> bool:
    """True for screenshots and drawings: a few exact colours cover most of the picture.

    A photo of a plain wall has few colours too, but noise and shading put others right beside them.
    Blown white and black do not count.
    """
    codes = np.rint(255 * SRGB_CURVE.encode(_some_pixels(sample))).clip(0, 1023)
    colours, counts = np.unique(np.array([1 << 20, 1 << 10, 1]) @ codes.astype(int), return_counts=True)
    channels = colours >> np.array([[20], [10], [0]]) & 1023
    counts *= (channels.min(axis=0) < 254) & (channels.max(axis=0) > 8)
    commonest = np.argsort(counts, kind="stable")[-8:]
    beside = np.abs(channels[:, commonest, None] - channels[:, None]).max(axis=0) <= 2
    exact = counts[commonest] >= 0.7 * (beside @ counts)
    return bool(counts[commonest] @ exact >= 0.5 * counts.sum())


def _spread(visible: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Rows and columns of about `count` visible cells."""
    height, width = visible.shape
    shape = grid_shape(height, width, round(count * visible.size / np.count_nonzero(visible)))
    rows, columns = np.meshgrid(centres(height, shape[0]), centres(width, shape[1]), indexing="ij")
    seen = visible[rows, columns]
    return (rows[seen], columns[seen]) if seen.any() else (np.nonzero(visible)[0], np.nonzero(visible)[1])


def _some_pixels(sample: Sample) -> np.ndarray:
    rows, columns = _spread(sample.visible, _RULE_PIXELS)
    return sample.linear_grid[:, rows, columns]
