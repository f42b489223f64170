"""Balances the selected layers. The image changes only after all the engine's work is done."""

from collections.abc import Callable
from typing import Any, NamedTuple

from .. import arguments
from ..catalog import Method
from ..engine import Engine
from ..engine_types import Summary
from ..language import _
from ..libraries import Gimp
from . import edits, filters, last_correction
from .kinds import check_unlocked, is_generated
from .outputs import Filter, NewLayers, Output, SamePixels, Unchanged
from .painting import progress_of
from .source import SourceLayer
from .two_lights import TwoLights

SLOT = "balance"

Settings = dict[str, Any] | None
# Puts a measured layer's correction into a slot. Returns the engine's summary, and settings for a filter.
Prepare = Callable[[SourceLayer, str], tuple[Summary, Settings]]


class Delivery(NamedTuple):
    notices: list[str]  # what the user should be told
    summary: Summary  # the engine's, of the last layer's correction


def no_filter_notice(label: str, varies: bool = False) -> str:
    if varies:
        text = _(
            "{method} varies across the picture, which a filter cannot, so the result goes on new layers."
        )
    else:
        text = _("{method} needs curves that a filter cannot hold here, so the result goes on a new layer.")
    return text.format(method=label)


def group_notice(group: Gimp.Layer) -> str:
    text = _("The group “{layer}” has no pixels of its own, so the result goes on a new layer.")
    return text.format(layer=group.get_name())


def balance(
    engine: Engine,
    layers: list[Gimp.Layer],
    method: Method,
    config: Gimp.ProcedureConfig,
    replacing: bool = False,
) -> Delivery:
    selection = config.get_property("selection")

    def estimate(source: SourceLayer, slot: str) -> tuple[Summary, Settings]:
        options = arguments.options_of(config, method, source.layer)
        summary = engine.do.estimate(slot=slot, method=method.id, options=options)
        return summary, {"method": method.id, "options": options, "selection": selection}

    return deliver(
        engine, layers, config.get_property("output"), selection, method.label, estimate, replacing
    )


def deliver(
    engine: Engine,
    layers: list[Gimp.Layer],
    output: str,
    selection: str,
    label: str,
    prepare: Prepare,
    replacing: bool = False,
) -> Delivery:
    """Give each layer its correction, as one undo step.

    With `replacing`, a new filter takes the place of the one that `filters.find` gives.
    """
    found = [filters.find(layer) if replacing and output == "filter" else None for layer in layers]
    old = [each.effects if each else [] for each in found]
    sources = [SourceLayer(layer, selection, below) for layer, below in zip(layers, old, strict=True)]
    for source in sources:
        if output != "new-layer" and output in source.outputs:
            check_unlocked(source.layer)
    Gimp.progress_init(_("White balance: {method}").format(method=label))
    results: list[Output] = []
    try:
        for index, source in enumerate(sources):
            source.measure(engine, sees_filters(source, output))
            summary, settings = prepare(source, SLOT)
            if summary["stored"]:  # it was made for a whole picture, whatever is selected in this one
                source.mapped = source.whole
            if output == "filter" and (steps := filters.plan(engine, SLOT, source.limited)):
                results.append(Filter(source, label, steps, settings, old[index]))
            else:
                results.append(_pixel_output(source, output, label, summary))
            results[-1].prepare(engine, progress_of(index, len(sources)))
        summary, stored = engine.do.summary(SLOT), engine.do.stored(SLOT, "compact")
    except BaseException:
        for result in results:
            result.discard()
        raise
    Gimp.progress_update(1)  # later, GIMP would be busy with the result
    if any(result.changes_image for result in results):  # even an empty undo step marks the image as changed
        _commit(results, stored)
    notices = dict.fromkeys(notice for result in results for notice in result.notices)
    return Delivery(list(notices), summary)


def sees_filters(source: SourceLayer, output: str) -> bool:
    """True if the result goes on top of the layer's filters, so that it is measured on what they show."""
    return output == "filter" or (
        is_generated(source.layer) and (output != "replace" or source.layer.is_group())
    )


def _pixel_output(source: SourceLayer, output: str, label: str, summary: Summary) -> Output:
    if output == "replace" and output in source.outputs:
        return Unchanged(source) if summary["is_identity"] else SamePixels(source, SLOT)
    result = TwoLights(source, SLOT, label) if summary["has_two_lights"] else NewLayers(source, {SLOT: label})
    if output == "filter":
        result.notices.append(no_filter_notice(label, summary["varies"]))
    elif output == "replace":
        result.notices.append(group_notice(source.layer))
    return result


def _commit(results: list[Output], correction: str) -> None:
    source = results[0].source
    whole_layers = not source.limited and any(result.follows_selection for result in results)
    with edits.one_undo_step(source.image):
        last_correction.note(source.image, correction)
        with edits.selection_set_aside(source.image, needed=whole_layers):
            for result in results:
                if result.follows_selection:
                    result.commit()
        for result in results:
            if not result.follows_selection:
                result.commit()
