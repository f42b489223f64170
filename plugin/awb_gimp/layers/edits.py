"""The changes made to an image once the pixels are ready. None of them needs the engine."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..libraries import Gimp
from .filters import applied_filters
from .kinds import is_generated, needs_rasterizing, unlock
from .scratch import plain_copy
from .source import SourceLayer


@contextmanager
def one_undo_step(image: Gimp.Image) -> Iterator[None]:
    image.undo_group_start()
    try:
        yield
    finally:
        image.undo_group_end()
        redraw()


@contextmanager
def unrecorded(image: Gimp.Image) -> Iterator[None]:
    """Only for a moment at a time: the user can go on working in the image, and that must be recorded."""
    was_dirty = image.is_dirty()
    image.undo_freeze()
    try:
        yield
    finally:
        # GIMP counts changes even now. The count is negative after undoing past a save, and can reach zero.
        if was_dirty and not image.is_dirty():
            with same_layers_selected(image):
                image.remove_channel(Gimp.Selection.save(image))
        image.undo_thaw()
        if not was_dirty:
            image.clean_all()


@contextmanager
def same_layers_selected(image: Gimp.Image) -> Iterator[None]:
    """GIMP selects each new layer or channel."""
    layers = image.get_selected_layers()
    try:
        yield
    finally:
        image.set_selected_layers([each for each in layers if each.is_valid()])


def redraw() -> None:
    if Gimp.Display.name() is not None:  # without a screen, GIMP would work out the picture for nobody
        Gimp.displays_flush()


@contextmanager
def selection_set_aside(image: Gimp.Image, needed: bool) -> Iterator[None]:
    if not needed or Gimp.Selection.is_empty(image):
        yield
        return
    with same_layers_selected(image):
        saved = Gimp.Selection.save(image)
        try:
            Gimp.Selection.none(image)
            yield
        finally:
            select(saved)


def select(channel: Gimp.Channel) -> None:
    """Make the channel the selection, exactly, and remove it."""
    image = channel.get_image()
    Gimp.context_push()
    Gimp.context_set_feather(False)
    image.select_item(Gimp.ChannelOps.REPLACE, channel)
    Gimp.context_pop()
    image.remove_channel(channel)


def merge_shadow(source: SourceLayer) -> None:
    if needs_rasterizing(source.layer):
        source.layer.rasterize()
    source.layer.merge_shadow(True)
    source.layer.free_shadow()
    source.layer.update(*source.changed)


def loose_copy(layer: Gimp.Layer, name: str, without: list[Gimp.DrawableFilter]) -> Gimp.Layer:
    """A layer of pixels with the same place, mask and mode, which is not yet part of the image."""
    if is_generated(layer):
        copy = plain_copy(layer, [each for each in applied_filters(layer) if each not in without])
    else:
        copy = layer.copy()
        for original, copied in zip(layer.get_filters(), copy.get_filters(), strict=True):
            if original in without:
                copied.delete()
    unlock(copy)
    copy.set_name(name)
    return copy


def insert_above(new: Gimp.Layer, old: Gimp.Layer) -> None:
    image = old.get_image()
    image.insert_layer(new, old.get_parent(), image.get_item_position(old))
