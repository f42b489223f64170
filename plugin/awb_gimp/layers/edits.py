"""The changes made to an image once the pixels are ready. None of them needs the engine."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..libraries import Gimp
from .source import SourceLayer, unlock

_MIXER_LIMIT = 2  # GEGL's channel mixer drops larger gains with only a warning


@contextmanager
def one_undo_step(image: Gimp.Image) -> Iterator[None]:
    image.undo_group_start()
    try:
        yield
    finally:
        image.undo_group_end()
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
    source.layer.merge_shadow(True)
    source.layer.free_shadow()
    source.layer.update(*source.changed)


def loose_copy(layer: Gimp.Layer, name: str) -> Gimp.Layer:
    """A copy with the same place, mask and mode, which is not yet part of the image."""
    copy = layer.copy()
    unlock(copy)
    copy.set_name(name)
    return copy


def insert_above(new: Gimp.Layer, old: Gimp.Layer) -> None:
    image = old.get_image()
    image.insert_layer(new, old.get_parent(), image.get_item_position(old))


def append_filter(layer: Gimp.Drawable, name: str, matrix: list[list[float]]) -> None:
    """The channel mixer has sliders to edit; the SVG matrix takes any numbers."""
    if all(abs(gain) <= _MIXER_LIMIT for row in matrix for gain in row):
        effect = Gimp.DrawableFilter.new(layer, "gegl:channel-mixer", name)
        for output, row in zip("rgb", matrix, strict=True):
            for source, gain in zip("rgb", row, strict=True):
                effect.get_config().set_property(f"{output}{source}-gain", gain)
    else:
        effect = Gimp.DrawableFilter.new(layer, "gegl:svg-matrix", name)
        rows = [[*row, 0.0, 0.0] for row in matrix] + [[0.0, 0.0, 0.0, 1.0, 0.0]]
        effect.get_config().set_property("values", " ".join(f"{gain:.7f}" for row in rows for gain in row))
    effect.update()
    layer.append_filter(effect)
