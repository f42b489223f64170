"""Balances the selected layers. The image changes only after all the engine's work is done."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from .. import arguments, catalog
from ..catalog import Method
from ..engine import Engine
from ..engine_types import Summary
from ..language import _
from ..libraries import Gimp
from ..problem import EngineLost, Problem
from . import edits, filters, last_correction
from .filter_areas import MEASURED
from .outputs import Filter, FilterOverAll, FiltersDropped, NewLayers, Output, SamePixels, Settings
from .painting import progress_of
from .regions import Region
from .source import SourceLayer
from .subjects import WHOLE_IMAGE, Subject, subjects_of
from .two_lights import TwoLights

SLOT = "balance"

# Puts a measured layer's correction into a slot. Returns the engine's summary, and settings for a filter.
Prepare = Callable[[SourceLayer, str], tuple[Summary, Settings]]


class Delivery(NamedTuple):
    notices: list[str]  # what the user should be told
    summary: Summary  # the engine's, of the last correction
    corrections: int


def output_notice(subject: Subject, label: str, varies: bool, as_filter: bool) -> str | None:
    """If the result cannot go where the user wants it."""
    if subject.wants_filter and not as_filter:
        if subject.output == WHOLE_IMAGE:
            text = _("A filter cannot hold this result of {method}, so each layer's pixels are corrected.")
        elif varies:
            text = _(
                "{method} varies across the picture, which a filter cannot, so the result goes on new layers."
            )
        else:
            text = _(
                "{method} needs curves that a filter cannot hold here, so the result goes on a new layer."
            )
        return text.format(method=label)
    if subject.output == "replace" and (groups := [each for each in subject.targets if each.is_group()]):
        text = _("The group “{layer}” has no pixels of its own, so the result goes on a new layer.")
        return text.format(layer=groups[0].get_name())
    return None


def requested(
    engine: Engine, config: Gimp.ProcedureConfig, method: Method, layer: Gimp.Layer
) -> tuple[str, dict[str, Any]]:
    """The method and the options that the arguments mean for the layer that was measured last."""
    options, id = arguments.options_of(config, method, layer), arguments.alternative_of(config)
    if not id:
        return method.id, options
    if method.id != catalog.AUTO:
        raise Problem(_("An alternative chooses its own method. Leave the method at “auto”."))
    alternative = engine.do.alternative(id, options)
    return alternative["method"], alternative["options"]


def balance(
    engine: Engine,
    layers: list[Gimp.Layer],
    method: Method,
    config: Gimp.ProcedureConfig,
    replacing: bool = False,
) -> Delivery:
    def estimate(source: SourceLayer, slot: str) -> tuple[Summary, Settings]:
        id, options = requested(engine, config, method, source.layer)
        return engine.do.estimate(slot, id, options), {"method": id, "options": options}

    output, selection = config.get_property("output"), config.get_property("selection")
    return deliver(engine, layers, output, selection, method.label, estimate, replacing)


def deliver(
    engine: Engine,
    layers: list[Gimp.Layer],
    output: str,
    selection: str,
    label: str,
    prepare: Prepare,
    replacing: bool = False,
) -> Delivery:
    """Give each picture among the layers its correction, as one undo step.

    With `replacing`, it takes the place of the filters that `filters.find` gives. A picture that cannot be
    measured is named and left, unless none can.
    """
    subjects = subjects_of(layers, output, replacing)
    Gimp.progress_init(_("White balance: {method}").format(method=label))
    results: list[Output] = []
    notices: list[str | None] = []
    refusals: list[Problem] = []
    try:
        for index, subject in enumerate(subjects):
            try:
                source = subject.source(selection)
                source.measure(engine, subject.sees_filters)
            except EngineLost:
                raise
            except Problem as problem:
                refusals.append(problem)
                notice = _("“{layer}” was left as it is: {cause}")
                notices.append(notice.format(layer=subject.layer.get_name(), cause=problem))
                continue
            summary, settings = prepare(source, SLOT)
            if summary["stored"]:  # it was made for a whole picture, whatever is selected in this one
                source.mapped = source.whole
            chain = filters.plan(engine, SLOT, source.limited) if subject.wants_filter else None
            subject.check_unlocked(as_filter=bool(chain))
            notices.append(output_notice(subject, label, summary["varies"], bool(chain)))
            if chain:
                outputs = _filters(
                    subject, source, label, chain["steps"], settings | {"selection": selection}
                )
            else:
                outputs = _pixels(subject, source, label, summary)
            for place, result in enumerate(outputs):
                results.append(result)
                result.prepare(
                    engine, progress_of(index * len(outputs) + place, len(subjects) * len(outputs))
                )
        if len(refusals) == len(subjects):
            raise refusals[0] if len(layers) == 1 else Problem("\n".join(filter(None, notices)))
        summary, stored = engine.do.summary(SLOT), engine.do.stored(SLOT, "compact")
    except BaseException:
        for result in results:
            result.discard()
        raise
    Gimp.progress_update(1)  # later, GIMP would be busy with the result
    if results:  # even an empty undo step marks the image as changed
        _commit(results, stored)
    notices += (notice for result in results for notice in result.notices)
    return Delivery(list(dict.fromkeys(filter(None, notices))), summary, len(subjects) - len(refusals))


def _filters(
    subject: Subject, source: SourceLayer, label: str, steps: list[filters.Step], settings: Settings
) -> list[Output]:
    if source.selected and not source.limited:
        settings = settings | {MEASURED: source.measured}
    if subject.output == WHOLE_IMAGE:
        return [FilterOverAll(source, subject.hosts, label, steps, settings)]
    return [Filter(target, label, steps, settings) for target in _targets(subject, source)]


def _pixels(subject: Subject, source: SourceLayer, label: str, summary: Summary) -> list[Output]:
    outputs: list[Output] = []
    for target in _targets(subject, source):
        if not subject.changes_pixels or target.layer.is_group():
            two = summary["has_two_lights"]
            outputs.append(TwoLights(target, SLOT, label) if two else NewLayers(target, {SLOT: label}))
        elif not summary["is_identity"]:
            outputs.append(SamePixels(target, SLOT))
    is_in_place = subject.changes_pixels and not subject.layer.is_group()
    return [FiltersDropped(source), *outputs] if is_in_place and source.edited else outputs


def _targets(subject: Subject, source: SourceLayer) -> Iterator[SourceLayer]:
    """Each layer that the correction reaches, with it laid over the canvas as it was measured."""
    selection = "limit" if source.limited else "ignore"
    for layer in subject.targets:
        place = Region.on_canvas(layer)
        if not source.limited or source.changed.moved(*source.origin).within(place).area:
            target = SourceLayer(layer, selection, subject.edited(layer, selection))
            target.mapped = source.mapped.moved(*source.origin).moved(-place.x, -place.y)
            yield target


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
