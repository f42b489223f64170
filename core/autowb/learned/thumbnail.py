"""The thumbnail that the network sees of a sample."""

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import SRGB_CURVE
from ..looking.grid import grid_shape
from ..looking.sample import Sample, grown
from .features import BLOWN

_CELLS = 64 * 64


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
