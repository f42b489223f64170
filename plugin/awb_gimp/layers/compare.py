"""Puts several methods' results on layers, in a group above the untouched original."""

import contextlib
import os

from .. import catalog
from ..catalog import Method
from ..engine import Engine
from ..libraries import Gegl, Gimp, GLib
from ..problem import Problem
from . import edits
from .painting import paint
from .source import SourceLayer

GROUP_NAME = "White balance compared"


def chosen_methods(ids: str, has_selection: bool) -> list[Method]:
    known = catalog.methods()
    names = dict.fromkeys(ids.replace(",", " ").split())
    if unknown := [name for name in names if name not in known]:
        raise Problem(f"There is no method “{unknown[0]}”. The methods are {', '.join(known)}.")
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
    return (
        f"{count * len(layers)} new layers need {GLib.format_size(needed)}, and GIMP may use "
        f"{GLib.format_size(room)} of memory in all. It will swap to disk and slow down. "
        "Choose fewer methods, or compare on a smaller copy."
    )


def compare(engine: Engine, layers: list[Gimp.Layer], methods: list[Method], selection: str) -> None:
    sources = [SourceLayer(layer, selection) for layer in layers]
    Gimp.progress_init("Comparing white balance methods")
    results: list[dict[str, Gimp.Layer]] = []
    try:
        for index, source in enumerate(sources):

            def progress(share: float, done: int = index) -> None:
                Gimp.progress_update((done + share) / len(sources))

            source.measure(engine)
            for method in methods:
                engine.ask("estimate", slot=method.id, method=method.id, options={})
            results.append({method.id: edits.loose_copy(source.layer, method.label) for method in methods})
            buffers = {slot: copy.get_buffer for slot, copy in results[-1].items()}
            paint(engine, source, buffers, progress, blend_selection=source.limited)
    except BaseException:
        for copy in (copy for copies in results for copy in copies.values()):
            copy.delete()
        raise
    image = sources[0].image
    with edits.one_undo_step(image):
        for layer, copies in zip(layers, results, strict=True):
            group = Gimp.GroupLayer.new(image, GROUP_NAME)
            edits.insert_above(group, layer)
            for position, copy in enumerate(copies.values()):
                copy.set_visible(position == 0)  # any eye then shows one method against the original
                image.insert_layer(copy, group, position)
            image.set_selected_layers([group.get_children()[0]])
    Gimp.progress_update(1)
