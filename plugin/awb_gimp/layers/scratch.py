"""Hidden copies of a layer, for GIMP to thin or render. They share its tiles, so they cost little."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..libraries import Gimp
from .filters import applied_filters
from .kinds import is_generated, is_pass_through, unlock
from .regions import Region, read, write
from .strips import BLOCK_BYTES


@contextmanager
def scratch_copy(
    layer: Gimp.Layer, region: Region, effects: Sequence[Gimp.DrawableFilter]
) -> Iterator[Gimp.Layer]:
    """`region` of the layer as plain pixels in a hidden image, with these filters and without its mask."""
    image = layer.get_image()
    scratch = Gimp.Image.new_with_precision(*region[2:], Gimp.ImageBaseType.RGB, image.get_precision())
    Gimp.context_push()
    try:
        Gimp.context_set_interpolation(Gimp.InterpolationType.NONE)
        Gimp.context_set_feather(False)
        scratch.undo_disable()
        if profile := image.get_color_profile():
            scratch.set_color_profile(profile)
        copy = _copy_into(scratch, layer)
        if copy.get_mask():
            copy.remove_mask(Gimp.MaskApplyMode.DISCARD)
        wanted = {effect.get_id() for effect in effects}
        for original, copied in zip(layer.get_filters(), copy.get_filters(), strict=True):
            if original.get_id() not in wanted or not original.get_visible():
                copied.delete()
        yield _rendered(copy, layer, region) if is_generated(layer) else _cropped(copy, region)
    finally:
        Gimp.context_pop()
        scratch.delete()


def plain_copy(layer: Gimp.Layer) -> Gimp.Layer:
    """What a group, text, link or vector layer shows, as a layer of pixels that is not yet in the image."""
    with scratch_copy(layer, Region.of(layer), applied_filters(layer)) as rendered:
        copy = Gimp.Layer.new_from_drawable(rendered, layer.get_image())
    copy.set_offsets(*layer.get_offsets()[1:])
    copy_blending(layer, copy)
    return copy


def copy_blending(layer: Gimp.Layer, copy: Gimp.Layer) -> None:
    """Give `copy`, which has the layer's size, all that decides how the layer covers those below."""
    copy.set_opacity(layer.get_opacity())
    copy.set_visible(layer.get_visible())
    if not is_pass_through(layer):
        copy.set_mode(layer.get_mode())
        copy.set_blend_space(layer.get_blend_space())
        copy.set_composite_space(layer.get_composite_space())
        copy.set_composite_mode(layer.get_composite_mode())
    if mask := layer.get_mask():
        copy.add_mask(copy.create_mask(Gimp.AddMaskType.WHITE))
        copy.set_apply_mask(layer.get_apply_mask())
        copy.set_edit_mask(False)
        _copy_pixels(mask, copy.get_mask())


def _copy_into(scratch: Gimp.Image, layer: Gimp.Layer) -> Gimp.Layer:
    """Below the layers that are there."""
    copy = Gimp.Layer.new_from_drawable(layer, scratch)
    unlock(copy, children_too=True)
    scratch.insert_layer(copy, None, len(scratch.get_layers()))
    return copy


def _cropped(copy: Gimp.Layer, region: Region) -> Gimp.Layer:
    if copy.get_filters():
        copy.merge_filters()
    if region != Region.of(copy):
        copy.resize(region.width, region.height, -region.x, -region.y)
    copy.set_offsets(0, 0)
    return copy


def _rendered(copy: Gimp.Layer, layer: Gimp.Layer, region: Region) -> Gimp.Layer:
    scratch = copy.get_image()
    copy.set_visible(True)
    copy.set_opacity(100)
    if is_pass_through(layer):  # it mixes with the layers below, and its filters change them too
        for below in _visible_below(layer):
            _copy_into(scratch, below)
    else:
        copy.set_mode(Gimp.LayerMode.NORMAL)
    _, left, top = layer.get_offsets()
    scratch.resize(region.width, region.height, -left - region.x, -top - region.y)
    rendered = Gimp.Layer.new_from_visible(scratch, scratch, "rendered")
    scratch.insert_layer(rendered, None, 0)
    return rendered


def _visible_below(layer: Gimp.Layer) -> Iterator[Gimp.Layer]:
    image, parent = layer.get_image(), layer.get_parent()
    siblings = parent.get_children() if parent else image.get_layers()
    yield from (each for each in siblings[image.get_item_position(layer) + 1 :] if each.get_visible())
    if parent and is_pass_through(parent):
        yield from _visible_below(parent)


def _copy_pixels(source: Gimp.Drawable, target: Gimp.Drawable) -> None:
    for block in Region.of(target).blocks(BLOCK_BYTES // 4):
        write(target.get_buffer(), block, "Y float", read(source, block, "Y float"))
