"""Our correction as a layer's filters: adding it, finding it again, and replacing it."""

import json
import re
from itertools import count
from typing import Any, NamedTuple

from .. import catalog
from ..engine import Engine
from ..engine_types import Chain
from ..engine_types import Step as Step
from ..language import _
from ..libraries import Gimp
from .regions import Region, selection_bounds

PREVIEW_NAME = "autowb preview"  # of the dialog's temporary filters, which no measurement sees
_PARASITE = "autowb-filters"  # filters cannot hold data of ours, so their layer does, under their names
_PART = re.compile(r" \(\d+/\d+\)$")
_FIRST_RELEASES_PREFIX = "White Balance: "  # its filters have no record, only this in their name
# GIMP 3.0 opens and shows curves, but crashes when a plug-in asks for them.
HAS_CURVES = hasattr(Gimp, "Curve")
hidden_for_preview: set[Gimp.DrawableFilter] = set()  # measurements see them all the same


class Found(NamedTuple):
    effects: list[Gimp.DrawableFilter]  # in the order in which they apply
    settings: dict[str, Any]  # as given to `keep`

    @property
    def method(self) -> str | None:
        return self.settings.get("method")

    @property
    def options(self) -> dict[str, Any]:
        return dict(self.settings.get("options", {}))

    @property
    def selection(self) -> str:
        return str(self.settings.get("selection", "limit"))


class Kept(NamedTuple):
    found: Found
    area: Region | None  # the bounds of the selection that it is limited to


def plan(engine: Engine, slot: str, limited: bool, into: str | None = None) -> Chain | None:
    """The filters for the correction in `slot`, or None if this GIMP's filters cannot follow it.

    They may be `limited` to the selection. What they will show goes `into` a slot, by default the same one.
    """
    return engine.do.plan_filters(slot, into or slot, curves=HAS_CURVES, limited=limited)


def new_filter(layer: Gimp.Drawable, name: str, step: Step) -> Gimp.DrawableFilter:
    """Once appended, it is limited to the selection, if there is one."""
    effect = Gimp.DrawableFilter.new(layer, step["operation"], name)
    if step.get("lighten"):
        effect.set_blend_mode(Gimp.LayerMode.LIGHTEN_ONLY)
    adjust(effect, step)
    return effect


def adjust(effect: Gimp.DrawableFilter, step: Step) -> None:
    """Give the filter new values, which GIMP cannot undo."""
    config = effect.get_config()
    if "curves" not in step:
        config.set_properties(**step["values"])
        effect.update()
        return
    config.set_property("trc", Gimp.TRCType.PERCEPTUAL)
    channels = Gimp.HistogramChannel.RED, Gimp.HistogramChannel.GREEN, Gimp.HistogramChannel.BLUE
    for channel, samples in zip(channels, step["curves"], strict=True):
        curve = Gimp.Curve.new()
        curve.set_curve_type(Gimp.CurveType.FREE)
        for index, sample in enumerate(samples):
            curve.set_sample(index / (len(samples) - 1), sample)
        config.set_property("channel", channel)
        config.set_property("curve", curve)
        effect.update()  # the config holds one channel's curve at a time


def keep(layer: Gimp.Layer, label: str, steps: list[Step], settings: dict[str, Any] | None) -> None:
    """Append the filters so that `find` knows them, also after saving."""
    taken = {whole_name(effect) for effect in layer.get_filters()}
    plain = _("White Balance: {method}").format(method=label)
    name = next(each for n in count(1) if (each := f"{plain} #{n}" if n > 1 else plain) not in taken)
    for part, step in zip(part_names(name, len(steps)), steps, strict=True):
        layer.append_filter(new_filter(layer, part, step))
    records = {known: record for known, record in _records(layer).items() if known in taken}
    records[name] = {"settings": settings or {}, "area": _selected_area(layer)}
    flags = Gimp.PARASITE_PERSISTENT | Gimp.PARASITE_UNDOABLE
    layer.attach_parasite(Gimp.Parasite.new(_PARASITE, flags, json.dumps(records).encode()))


def kept_on(layer: Gimp.Layer) -> list[Kept]:
    """Our corrections, from the top down."""
    records, effects, kept = _records(layer), applied_filters(layer), []
    for name in dict.fromkeys(map(whole_name, reversed(effects))):
        if record := records.get(name) or _record_by_name(name):
            found = Found(
                [each for each in effects if whole_name(each) == name], record.get("settings") or {}
            )
            kept.append(Kept(found, Region(*record["area"]) if record.get("area") else None))
    return kept


def find(layer: Gimp.Layer, limited: bool = True) -> Found | None:
    """What a new correction takes the place of, if it is `limited` to the selection or if not.

    That is our topmost one for the same part of the layer. Without one, it is all those for smaller parts
    inside it, which would be corrected twice.
    """
    if not (kept := kept_on(layer)):
        return None
    whole = Region.of(layer)
    part = (_selected_area(layer) if limited else None) or whole
    inside = [each for each in kept if (each.area or whole).lies_in(part)]
    if same := [each for each in inside if part.lies_in(each.area or whole)]:
        return same[0].found
    effects = [effect for each in reversed(inside) for effect in each.found.effects]
    return Found(effects, inside[0].found.settings) if inside else None


def is_shown(effect: Gimp.DrawableFilter) -> bool:
    return effect in hidden_for_preview or bool(effect.get_visible())


def applied_filters(layer: Gimp.Drawable) -> list[Gimp.DrawableFilter]:
    """The layer's filters from the first that applies to the last, without the dialog's preview."""
    return [effect for effect in reversed(layer.get_filters()) if whole_name(effect) != PREVIEW_NAME]


def part_names(name: str, parts: int) -> list[str]:
    return [f"{name} ({part}/{parts})" for part in range(1, parts + 1)] if parts > 1 else [name]


def whole_name(effect: Gimp.DrawableFilter) -> str:
    return _PART.sub("", effect.get_name() or "")


def _records(layer: Gimp.Layer) -> dict[str, dict[str, Any]]:
    parasite = layer.get_parasite(_PARASITE)
    try:
        records = json.loads(bytes(byte & 255 for byte in parasite.get_data())) if parasite else {}
        return {name: dict(record) for name, record in records.items()}
    except (ValueError, TypeError, AttributeError):
        return {}


def _record_by_name(name: str) -> dict[str, Any] | None:
    if not name.startswith(_FIRST_RELEASES_PREFIX):
        return None
    label = name.removeprefix(_FIRST_RELEASES_PREFIX)
    methods = [each.id for each in catalog.methods().values() if each.label in (label, _(label))]
    return {"settings": {"method": methods[0]} if methods else {}}


def _selected_area(layer: Gimp.Layer) -> Region | None:
    selected, place = selection_bounds(layer.get_image()), Region.on_canvas(layer)
    return selected and selected.within(place).moved(-place.x, -place.y)
