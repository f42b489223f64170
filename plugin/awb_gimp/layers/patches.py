"""Tells the photos among some layers from the patches that lie on them."""

from functools import cache
from typing import NamedTuple

from ..libraries import Gimp
from .kinds import ancestry, holds_colours, is_generated, is_pass_through
from .regions import Region, read
from .scratch import opaque_part, scratch_copy

_GRID = 64  # samples each way
_SOLID = 0.9  # mean coverage of a layer's bounds; a disc has 0.79
_LARGE = 0.25  # of the photo below; a solid layer of that size is a picture of its own


class _Cover(NamedTuple):
    bounds: Region  # on the canvas, of what is not transparent
    is_solid: bool  # it fills them with a picture


def pictures_among(layers: list[Gimp.Layer]) -> list[list[Gimp.Layer]]:
    """Each is a photo and then its patches, from the bottom up. Empty layers are in none."""
    pictures: list[list[Gimp.Layer]] = []
    for layer in sorted(filter(_cover, layers), key=_depth, reverse=True):
        below = (each for each in reversed(pictures) if _is_patch(layer, each[0]))
        if picture := next(below, None):
            picture.append(layer)
        else:
            pictures.append([layer])
    return pictures


def _depth(layer: Gimp.Layer) -> list[int]:
    return [layer.get_image().get_item_position(each) for each in ancestry(layer)][::-1]


def _is_patch(layer: Gimp.Layer, photo: Gimp.Layer) -> bool:
    upper, lower = _cover(layer), _cover(photo)
    assert upper and lower
    if upper.is_solid and upper.bounds.area >= _LARGE * lower.bounds.area:
        return False
    return upper.bounds.lies_in(lower.bounds) or lower.bounds.lies_in(upper.bounds)


@cache  # for the dialog, which asks at each change of the output
def _cover(layer: Gimp.Layer) -> _Cover | None:
    """None if the layer is empty. Its mask and opacity do not count: what they hide can be measured too."""
    if layer.is_group() and not layer.get_children():
        return None
    bounds, coverage = Region.of(layer), 1.0
    if layer.has_alpha() or is_generated(layer):
        with scratch_copy(layer, bounds, []) as copy:
            if not (opaque := opaque_part(copy)):
                return None
            bounds = opaque
            copy.resize(bounds.width, bounds.height, -bounds.x, -bounds.y)
            copy.scale(_GRID, _GRID, False)
            coverage = sum(read(copy, Region.of(copy), "R'G'B'A u8")[3::4]) / (255 * _GRID**2)
    is_solid = coverage >= _SOLID and holds_colours(layer) and not is_pass_through(layer)
    return _Cover(bounds.moved(*layer.get_offsets()[1:]), is_solid)
