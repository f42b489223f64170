"""Hidden copies of a layer, for GIMP to thin or render. They share its tiles, so they cost little."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..libraries import Gimp
from .filters import applied_filters, is_shown
from .kinds import is_generated, is_pass_through, unlock
from .regions import Region, read, selection_bounds, write
from .strips import BLOCK_BYTES


@contextmanager
def scratch_copy(
    layer: Gimp.Layer, region: Region, effects: Sequence[Gimp.DrawableFilter]
) -> Iterator[Gimp.Layer]:
    """`region` of the layer as plain pixels in a hidden image, with these filters and without its mask."""
    with scratch_image(layer.get_image(), region) as scratch:
        copy = copy_into(scratch, layer, effects)
        uncover(copy)
        if not is_generated(layer):
            yield _cropped(copy, region)
            return
        if is_pass_through(layer):  # it mixes with the layers below, and its filters change them too
            for below in _visible_below(layer):
                copy_into(scratch, below, applied_filters(below))
        yield rendered(scratch, region.moved(*layer.get_offsets()[1:]))


@contextmanager
def scratch_image(image: Gimp.Image, region: Region) -> Iterator[Gimp.Image]:
    """An empty one like `image`, of the region's size. Scaling in it picks single pixels."""
    scratch = Gimp.Image.new_with_precision(*region[2:], Gimp.ImageBaseType.RGB, image.get_precision())
    Gimp.context_push()
    try:
        Gimp.context_set_interpolation(Gimp.InterpolationType.NONE)
        Gimp.context_set_feather(False)
        scratch.undo_disable()
        if profile := image.get_color_profile():
            scratch.set_color_profile(profile)
        yield scratch
    finally:
        Gimp.context_pop()
        scratch.delete()


def copy_into(scratch: Gimp.Image, layer: Gimp.Layer, effects: Sequence[Gimp.DrawableFilter]) -> Gimp.Layer:
    """Below the layers that are there, and with only these of its filters."""
    copy = Gimp.Layer.new_from_drawable(layer, scratch)
    unlock(copy, children_too=True)
    scratch.insert_layer(copy, None, len(scratch.get_layers()))
    _keep_filters(layer, copy, effects)
    return copy


def uncover(copy: Gimp.Layer) -> None:
    """Let it show as it is, whatever its mask, eye, opacity and mode."""
    if copy.get_mask():
        copy.remove_mask(Gimp.MaskApplyMode.DISCARD)
    copy.set_visible(True)
    copy.set_opacity(100)
    if not is_pass_through(copy):
        copy.set_mode(Gimp.LayerMode.NORMAL)


def rendered(scratch: Gimp.Image, region: Region) -> Gimp.Layer:
    """What shows in a region on the canvas, as a new layer."""
    scratch.resize(region.width, region.height, -region.x, -region.y)
    layer = Gimp.Layer.new_from_visible(scratch, scratch, "rendered")
    scratch.insert_layer(layer, None, 0)
    return layer


def opaque_part(copy: Gimp.Layer) -> Region | None:
    """The bounds of what is not transparent in a scratch copy."""
    copy.get_image().select_item(Gimp.ChannelOps.REPLACE, copy)
    return selection_bounds(copy.get_image())


def plain_copy(layer: Gimp.Layer, effects: Sequence[Gimp.DrawableFilter]) -> Gimp.Layer:
    """What a group, text, link or vector layer shows, as a layer of pixels that is not yet in the image."""
    with scratch_copy(layer, Region.of(layer), effects) as shown:
        copy = Gimp.Layer.new_from_drawable(shown, layer.get_image())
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


def _keep_filters(layer: Gimp.Layer, copy: Gimp.Layer, effects: Sequence[Gimp.DrawableFilter]) -> None:
    for original, copied in zip(layer.get_filters(), copy.get_filters(), strict=True):
        if original in effects and is_shown(original):
            copied.set_visible(True)
        else:
            copied.delete()
    for child, copied in (
        zip(layer.get_children(), copy.get_children(), strict=True) if layer.is_group() else []
    ):
        _keep_filters(child, copied, applied_filters(child))


def _cropped(copy: Gimp.Layer, region: Region) -> Gimp.Layer:
    if copy.get_filters():
        copy.merge_filters()
    if region != Region.of(copy):
        copy.resize(region.width, region.height, -region.x, -region.y)
    copy.set_offsets(0, 0)
    return copy


def _visible_below(layer: Gimp.Layer) -> Iterator[Gimp.Layer]:
    image, parent = layer.get_image(), layer.get_parent()
    siblings = parent.get_children() if parent else image.get_layers()
    yield from (each for each in siblings[image.get_item_position(layer) + 1 :] if each.get_visible())
    if parent and is_pass_through(parent):
        yield from _visible_below(parent)


def _copy_pixels(source: Gimp.Drawable, target: Gimp.Drawable) -> None:
    for block in Region.of(target).blocks(BLOCK_BYTES // 4):
        write(target.get_buffer(), block, "Y float", read(source, block, "Y float"))
