"""The changes made to an image once the pixels are ready. None of them needs the engine."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..libraries import Gimp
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


def redraw() -> None:
    if Gimp.Display.name() is not None:  # without a screen, GIMP would work out the picture for nobody
        Gimp.displays_flush()


@contextmanager
def selection_set_aside(image: Gimp.Image, needed: bool) -> Iterator[None]:
    if not needed or Gimp.Selection.is_empty(image):
        yield
        return
    layers, saved = image.get_selected_layers(), Gimp.Selection.save(image)
    Gimp.context_push()
    try:
        Gimp.context_set_feather(False)
        Gimp.Selection.none(image)
        yield
    finally:
        image.select_item(Gimp.ChannelOps.REPLACE, saved)
        image.remove_channel(saved)
        image.set_selected_layers(layers)
        Gimp.context_pop()


def merge_shadow(source: SourceLayer) -> None:
    if needs_rasterizing(source.layer):
        source.layer.rasterize()
    source.layer.merge_shadow(True)
    source.layer.free_shadow()
    source.layer.update(*source.changed)


def loose_copy(layer: Gimp.Layer, name: str) -> Gimp.Layer:
    """A layer of pixels with the same place, mask and mode, which is not yet part of the image."""
    copy = plain_copy(layer) if is_generated(layer) else layer.copy()
    unlock(copy)
    copy.set_name(name)
    return copy


def insert_above(new: Gimp.Layer, old: Gimp.Layer) -> None:
    image = old.get_image()
    image.insert_layer(new, old.get_parent(), image.get_item_position(old))
