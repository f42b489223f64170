"""Our correction as a layer's filters: adding it, finding it again, and replacing it."""

import json
import re
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from .. import catalog
from ..engine import Engine
from ..engine_types import Step as Step
from ..language import _
from ..libraries import Gimp

PREVIEW_NAME = "autowb preview"  # of the dialog's temporary filters, which no measurement sees
_PARASITE = "autowb-filters"  # filters cannot hold data of ours, so their layer does, under their names
_PART = re.compile(r" \(\d+/\d+\)$")
_FIRST_RELEASES_PREFIX = "White Balance: "  # its filters have no record, only this in their name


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


def plan(engine: Engine, slot: str, limited: bool, into: str | None = None) -> list[Step] | None:
    """The filters for the correction in `slot`, or None if this GIMP's filters cannot follow it.

    They may be `limited` to the selection. What they will show goes `into` a slot, by default the same one.
    """
    # GIMP 3.0 opens and shows curves, but crashes when a plug-in asks for them.
    return engine.do.plan_filters(slot, into or slot, curves=hasattr(Gimp, "Curve"), limited=limited)


def append(layer: Gimp.Drawable, name: str, steps: list[Step]) -> list[Gimp.DrawableFilter]:
    """They are limited to the selection, if there is one."""
    effects = []
    for each_name, step in zip(part_names(name, len(steps)), steps, strict=True):
        effects.append(Gimp.DrawableFilter.new(layer, step["operation"], each_name))
        if step.get("lighten"):
            effects[-1].set_blend_mode(Gimp.LayerMode.LIGHTEN_ONLY)
        for _part in _fill(effects[-1], step):
            effects[-1].update()
        layer.append_filter(effects[-1])
    return effects


def adjust(effects: list[Gimp.DrawableFilter], steps: list[Step]) -> Iterator[None]:
    """Give the filters new values, which GIMP cannot undo. It pauses before each call to GIMP."""
    for effect, step in zip(effects, steps, strict=True):
        for _part in _fill(effect, step):
            yield
            effect.update()


def keep(layer: Gimp.Layer, label: str, steps: list[Step], settings: dict[str, Any] | None) -> None:
    """Append the filters so that `find` knows them, also after saving."""
    taken = {whole_name(effect) for effect in layer.get_filters()}
    plain = _("White Balance: {method}").format(method=label)
    name = next(each for n in count(1) if (each := f"{plain} #{n}" if n > 1 else plain) not in taken)
    append(layer, name, steps)
    records = {known: record for known, record in _records(layer).items() if known in taken}
    records[name] = {"settings": settings or {}, "area": _selected_area(layer)}
    flags = Gimp.PARASITE_PERSISTENT | Gimp.PARASITE_UNDOABLE
    layer.attach_parasite(Gimp.Parasite.new(_PARASITE, flags, json.dumps(records).encode()))


def find(layer: Gimp.Layer) -> Found | None:
    """Our topmost correction. One that is limited to a selection counts only while that selection stands."""
    records, effects = _records(layer), applied_filters(layer)
    for name in map(whole_name, reversed(effects)):
        record = records.get(name) or _record_by_name(name)
        if record is not None and record.get("area") in (None, _selected_area(layer)):
            return Found([each for each in effects if whole_name(each) == name], record.get("settings") or {})
    return None


def applied_filters(layer: Gimp.Drawable) -> list[Gimp.DrawableFilter]:
    """The layer's filters from the first that applies to the last, without the dialog's preview."""
    return [effect for effect in reversed(layer.get_filters()) if whole_name(effect) != PREVIEW_NAME]


def part_names(name: str, parts: int) -> list[str]:
    return [f"{name} ({part}/{parts})" for part in range(1, parts + 1)] if parts > 1 else [name]


def whole_name(effect: Gimp.DrawableFilter) -> str:
    return _PART.sub("", effect.get_name() or "")


def _fill(effect: Gimp.DrawableFilter, step: Step) -> Iterator[None]:
    """Stops whenever the config must be sent to GIMP: it holds one channel's curve at a time."""
    config = effect.get_config()
    for name, value in step.get("values", {}).items():
        config.set_property(name, value)
    if "curves" not in step:
        yield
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
        yield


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


def _selected_area(layer: Gimp.Layer) -> list[int] | None:
    return None if Gimp.Selection.is_empty(layer.get_image()) else list(layer.mask_intersect()[1:])
