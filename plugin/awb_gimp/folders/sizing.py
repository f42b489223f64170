"""Finds the quality at which new pixels take about the room that the old ones took.

HEIC, AVIF and JPEG XL files do not record a quality, and one fixed number would swell most of them.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..layers.regions import Region, read, write
from ..libraries import Babl, Gimp

_GROWTH = 1.1  # coding a second time costs a little quality, which a little more room wins back
_LEAST_BYTES = 2000  # saving less than this is not worth any quality
_HEADER_BYTES = 400  # about what a stripped file holds beside its pixels
_PATCH, _ACROSS, _DOWN = 128, 8, 4
_GOLDEN_RATIO = 0.618034  # steps of it keep the patches from lining up
_TRIALS = 4


def matching_quality(
    image: Gimp.Image, old_bytes: int, size_at: Callable[[Gimp.Image, int], int], lowest: int
) -> int:
    """From `lowest` to 100. `size_at` gives the bytes that an image takes at a quality."""
    low, high, sizes = lowest, 100, {}
    with _patchwork(image) as sample:
        goal = max(old_bytes * _GROWTH, _LEAST_BYTES) * _area(sample) / _area(image) + _HEADER_BYTES
        for _ in range(_TRIALS):
            middle = (low + high) // 2
            sizes[middle] = size_at(sample, middle)
            low, high = (middle, high) if sizes[middle] <= goal else (low, middle)
    if low not in sizes or high not in sizes:
        return low
    return round(low + (high - low) * math.log(goal / sizes[low], sizes[high] / sizes[low]))


@contextmanager
def _patchwork(image: Gimp.Image) -> Iterator[Gimp.Image]:
    """Half a megapixel from all over the picture."""
    rows, columns, count = image.get_height() // _PATCH, image.get_width() // _PATCH, _ACROSS * _DOWN
    if rows * columns <= count:
        yield image
        return
    layer, size = image.get_layers()[0], (_ACROSS * _PATCH, _DOWN * _PATCH)
    format_name = Babl.get_name(layer.get_format())
    sample = Gimp.Image.new_with_precision(*size, Gimp.ImageBaseType.RGB, image.get_precision())
    try:
        patches = Gimp.Layer.new(sample, "patches", *size, layer.type(), 100, Gimp.LayerMode.NORMAL)
        sample.insert_layer(patches, None, 0)
        for index in range(count):
            step = index + 0.5
            patch = _patch(int(step * _GOLDEN_RATIO % 1 * columns), int(step / count * rows))
            place = _patch(*divmod(index, _DOWN))
            write(patches.get_buffer(), place, format_name, read(layer, patch, format_name))
        yield sample
    finally:
        sample.delete()


def _patch(column: int, row: int) -> Region:
    return Region(column * _PATCH, row * _PATCH, _PATCH, _PATCH)


def _area(image: Gimp.Image) -> int:
    return int(image.get_width() * image.get_height())
