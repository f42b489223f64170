"""Puts several methods' results on layers, in a group above the untouched original."""

import contextlib
import os

from .. import catalog
from ..catalog import Method
from ..engine import Engine
from ..language import _
from ..libraries import Gegl, Gimp, GLib
from ..problem import Problem
from . import edits
from .kinds import is_generated
from .outputs import NewLayers
from .painting import progress_of
from .source import SourceLayer


def chosen_methods(ids: str, has_selection: bool) -> list[Method]:
    known = catalog.methods()
    names = dict.fromkeys(ids.replace(",", " ").split())
    if unknown := [name for name in names if name not in known]:
        message = _("There is no method “{method}”. The methods are {methods}.")
        raise Problem(message.format(method=unknown[0], methods=", ".join(known)))
    return [known[name] for name in names] or [
        each for each in known.values() if has_selection or not each.needs_gray
    ]


def memory_needed(layers: list[Gimp.Layer], count: int) -> int:
    return count * sum(layer.get_width() * layer.get_height() * layer.get_bpp() for layer in layers)


def memory_warning(layers: list[Gimp.Layer], count: int) -> str | None:
    needed, room = memory_needed(layers, count), Gegl.config().get_property("tile-cache-size")
    with contextlib.suppress(AttributeError, ValueError, OSError):  # Windows has no sysconf
        room = min(room, os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    if needed + memory_needed(layers, 2) <= room:  # the original and the view of it are there already
        return None
    warning = _(
        "{count} new layers need {needed}, and GIMP may use {room} of memory in all. "
        "It will swap to disk and slow down. Choose fewer methods, or compare on a smaller copy."
    )
    return warning.format(
        count=count * len(layers), needed=GLib.format_size(needed), room=GLib.format_size(room)
    )


class _Comparison(NewLayers):
    def commit(self) -> None:
        image = self.source.image
        group = Gimp.GroupLayer.new(image, _("White balance compared"))
        edits.insert_above(group, self.layer)
        for position, copy in enumerate(self.copies):
            copy.set_visible(position == 0)  # any eye then shows one method against the original
            image.insert_layer(copy, group, position)
        image.set_selected_layers(self.copies[:1])


def compare(engine: Engine, layers: list[Gimp.Layer], methods: list[Method], selection: str) -> None:
    names = {method.id: method.label for method in methods}
    results = [_Comparison(SourceLayer(layer, selection), names) for layer in layers]
    Gimp.progress_init(_("Comparing white balance methods"))
    try:
        for index, result in enumerate(results):
            result.source.measure(engine, with_filters=is_generated(result.layer))
            for method in methods:
                engine.do.estimate(slot=method.id, method=method.id, options={})
            result.prepare(engine, progress_of(index, len(results)))
    except BaseException:
        for result in results:
            result.discard()
        raise
    with edits.one_undo_step(layers[0].get_image()):
        for result in results:
            result.commit()
    Gimp.progress_update(1)
