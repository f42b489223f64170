"""Balances the selected layers. The image changes only after all the engine's work is done."""

from typing import Any

from .. import arguments
from ..catalog import Method
from ..engine import Engine
from ..libraries import Gimp
from . import edits
from .painting import paint
from .source import SourceLayer, check_unlocked

SLOT = "balance"


def curves_notice(method: Method) -> str:
    return f"{method.label} needs curves, which a filter cannot hold, so the result goes on a new layer."


def balance(
    engine: Engine, layers: list[Gimp.Layer], method: Method, config: Gimp.ProcedureConfig
) -> list[str]:
    """Returns what the user should be told."""
    output = config.get_property("output")
    sources = [SourceLayer(layer, config.get_property("selection")) for layer in layers]
    if output != "new-layer":
        for layer in layers:
            check_unlocked(layer)
    Gimp.progress_init(f"White balance: {method.label}")
    shadows: list[SourceLayer] = []
    copies: list[tuple[Gimp.Layer, Gimp.Layer]] = []
    filters: list[tuple[Gimp.Layer, Any]] = []
    try:
        for index, source in enumerate(sources):
            layer = source.layer

            def progress(share: float, done: int = index) -> None:
                Gimp.progress_update((done + share) / len(sources))

            options = arguments.options_of(config, method, layer)
            source.measure(engine, with_filters=output == "filter")
            found, _ = engine.ask(
                "estimate", slot=SLOT, method=method.id, options=options, as_matrix=output == "filter"
            )
            if found["matrix"]:
                filters.append((layer, found["matrix"]))
            elif output != "replace":
                copy = edits.loose_copy(layer, method.label)
                copies.append((copy, layer))
                paint(engine, source, {SLOT: copy.get_buffer}, progress, blend_selection=source.limited)
            elif not found["is_identity"]:
                shadows.append(source)
                paint(engine, source, {SLOT: layer.get_shadow_buffer}, progress)
    except BaseException:
        for source in shadows:
            source.layer.free_shadow()
        for copy, _ in copies:
            copy.delete()
        raise
    image = sources[0].image
    with edits.one_undo_step(image):
        with edits.selection_set_aside(image, needed=bool(shadows or filters) and not sources[0].limited):
            for source in shadows:
                edits.merge_shadow(source)
            for layer, matrix in filters:
                edits.append_filter(layer, f"White Balance: {method.label}", matrix)
        for copy, layer in copies:
            edits.insert_above(copy, layer)
    Gimp.progress_update(1)
    return [curves_notice(method)] if copies and output == "filter" else []
