"""Find the quality at which new pixels take about the room that the old ones took.

HEIC, AVIF and JPEG XL files do not record a quality, and one fixed number would swell most of them.
"""

from collections.abc import Callable

import numpy as np

from .samples import Pixels

# Coding a second time costs a little quality, which a little more room wins back.
_GROWTH = 1.1
# Saving less than this is not worth any quality.
_LEAST_BYTES = 2000
_PATCH, _PATCHES = 128, (4, 8)
_TRIALS = 4


def matching_quality(
    pixels: Pixels, old_bytes: int, measure: Callable[[Pixels, int], int], lowest: int
) -> int:
    """From `lowest` to 100. `measure` gives the bytes that some pixels take at a quality."""
    sample = _sample(pixels)
    goal = max(old_bytes * _GROWTH, _LEAST_BYTES) * sample.size / pixels.size
    low, high, sizes = lowest, 100, {}
    for _ in range(_TRIALS):
        middle = (low + high) // 2
        sizes[middle] = measure(sample, middle)
        low, high = (middle, high) if sizes[middle] <= goal else (low, middle)
    if low not in sizes or high not in sizes:
        return low
    return round(float(np.interp(np.log(goal), np.log([sizes[low], sizes[high]]), [low, high])))


def _sample(pixels: Pixels) -> Pixels:
    """Half a megapixel of patches from all over the picture."""
    rows, columns = (side // _PATCH for side in pixels.shape[:2])
    count = _PATCHES[0] * _PATCHES[1]
    if rows * columns <= count:
        return pixels
    # Steps of the golden ratio across, so that the patches do not line up.
    steps = np.arange(count) + 0.5
    tops, lefts = (steps / count * rows).astype(int), (steps * 0.618034 % 1 * columns).astype(int)
    patches = [
        pixels[top * _PATCH :, left * _PATCH :][:_PATCH, :_PATCH]
        for top, left in zip(tops, lefts, strict=True)
    ]
    return np.vstack([np.hstack(patches[row :: _PATCHES[0]]) for row in range(_PATCHES[0])])
