"""Brings back the selection that one of our filters was made with, so that the filter can be edited."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..libraries import Babl, Gegl, Gimp
from . import edits, filters
from .regions import Region, read, selection_bounds, write
from .scratch import copy_into, rendered, scratch_image, uncover
from .strips import BLOCK_BYTES

MEASURED = "measured"  # among a filter's settings: the bounds of what it went by, if it changes more
_INVERTED = bytes(range(255, -1, -1))
_TO_BLACK: dict[str, filters.Step] = {
    "gegl:channel-mixer": {"values": {f"{to}{source}-gain": 0.0 for to in "rgb" for source in "rgb"}},
    **({"gimp:curves": {"curves": [[0.0] * 256] * 3}} if filters.HAS_CURVES else {}),
}


@contextmanager
def selection_restored(layer: Gimp.Layer) -> Iterator[None]:
    """Unless something is selected, or the filter to edit is for the whole layer. Undo does not see it."""
    image, kept = layer.get_image(), filters.kept_on(layer)
    found, area = next((each for each in kept if each.area is None), kept[0]) if kept else (None, None)
    if found is None or not (area or MEASURED in found.settings) or selection_bounds(image):
        yield
        return
    with edits.unrecorded(image), edits.same_layers_selected(image):
        if area:
            _select_mask(layer, found.effects)
        bounds = (area or Region(*found.settings[MEASURED])).moved(*layer.get_offsets()[1:])
        restored = selection_bounds(image)
        # GIMP gives a copy of a layer that has been moved the mask in its old place.
        if not (restored and restored.lies_in(bounds) and bounds.lies_in(restored)):
            image.select_rectangle(Gimp.ChannelOps.REPLACE, *bounds)
    try:
        yield
    finally:
        if image.is_valid():
            with edits.unrecorded(image):
                Gimp.Selection.none(image)
            edits.redraw()


def _select_mask(layer: Gimp.Layer, effects: list[Gimp.DrawableFilter]) -> None:
    """A plug-in cannot read a filter's mask. But a filter that turns white to black draws it."""
    effect = next((each for each in effects if each.get_operation_name() in _TO_BLACK), None)
    if effect is None:
        return
    image, place = layer.get_image(), Region.on_canvas(layer)
    canvas = Region(0, 0, image.get_width(), image.get_height())
    channel = Gimp.Channel.new(image, "mask", *canvas[2:], 100, Gegl.Color.new("black"))
    # GIMP selects by a channel's codes, whatever curve its format names.
    codes = "Y' u8" if "'" in Babl.get_name(channel.get_format()) else "Y u8"
    with scratch_image(image, canvas) as scratch:
        copy = copy_into(scratch, layer, [effect])
        for copied in copy.get_filters():
            copied.set_opacity(1)
            filters.adjust(copied, _TO_BLACK[copied.get_operation_name()])
        drawn = _on_white(copy, place)
        for block in place.within(canvas).blocks(BLOCK_BYTES):
            write(channel.get_buffer(), block, codes, read(drawn, block, "Y u8").translate(_INVERTED))
    image.insert_channel(channel, None, 0)
    edits.select(channel)


def _on_white(copy: Gimp.Layer, place: Region) -> Gimp.Layer:
    """The scratch image's canvas, with white in the place of the copy's own picture."""
    scratch, white = copy.get_image(), copy
    uncover(copy)
    if copy.is_group():
        white = Gimp.Layer.new(scratch, "", *place[2:], Gimp.ImageType.RGB_IMAGE, 100, Gimp.LayerMode.NORMAL)
        white.set_offsets(place.x, place.y)
        scratch.insert_layer(white, copy, 0)
    white.fill(Gimp.FillType.WHITE)
    return rendered(scratch, Region(0, 0, scratch.get_width(), scratch.get_height()))
