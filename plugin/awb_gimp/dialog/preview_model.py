"""Tries the dialog's settings on the first layer, in the engine. It changes no image."""

import math
import time
from typing import Any, NamedTuple

from .. import arguments, catalog
from ..catalog import Method
from ..engine import Engine
from ..engine_types import Patch, Summary
from ..language import _, ngettext
from ..layers import filters
from ..layers.balance import output_notice
from ..layers.reference import measure_reference
from ..layers.regions import Region
from ..layers.subjects import Subject, subjects_of, usual_output
from ..libraries import Gimp
from ..problem import EngineLost, Problem
from ..ui.picture import fitted

VIEW, THUMBNAILS = "view", "thumbnails"
RESULT = "result"
THUMBNAIL = (96, 64)
_OVERSAMPLING = 4  # a preview's pixel is the mean of this many
_MOST_OVERSAMPLED = 3_000_000  # pixels; more would keep a HiDPI screen waiting, and gain nothing on it
_PATCH, _PATCH_SIDE = "patch", 32  # the preview of a picked area, and its most pixels each way
_TRIAL, _LAST = "trial", "last"  # slots
_UNSEEN = 0.25  # mean CIEDE2000
_DRAFT_SECONDS = 0.025


class Result(NamedTuple):
    found: Summary | None  # the engine's summary of the correction in the slot RESULT
    problem: str = ""  # why OK cannot be pressed
    steps: list[filters.Step] | None = None  # if the output is a filter, and filters can hold it


class PreviewModel:
    def __init__(self, engine: Engine, config: Gimp.ProcedureConfig, layers: list[Gimp.Layer]) -> None:
        self.engine, self.config, self.layers = engine, config, layers
        self.usual_output = usual_output(layers)
        self._subjects = subjects_of(layers, self.usual_output or self.output, replacing=True)
        self.layer, self.our_filter = self.subject.layer, self.subject.our_filter()
        self.source = self.subject.source("ignore")
        self.thumbnail_size = fitted(self.source.whole[2:], THUMBNAIL)
        self.measurements = 0
        self.is_measured = False
        self._basis: object = None
        self._unmeasurable = self._reference = self._bad_reference = ""
        self._framed: dict[str, object] = {}
        self._view_seconds = 0.0
        self._has_last = False

    @property
    def method(self) -> Method:
        return catalog.methods()[self.config.get_property("method")]

    @property
    def output(self) -> str:
        return str(self.config.get_property("output"))

    @property
    def taken(self) -> str:
        """A correction that was pasted or loaded. It stands in for the method."""
        return self.config.get_property(arguments.CORRECTION) or ""

    @property
    def reference(self) -> str:
        """The picture to match, if there is one. It stands in for the method too."""
        return "" if self.taken else self.config.get_property(arguments.REFERENCE) or ""

    @property
    def follows_method(self) -> bool:
        return not (self.taken or self.reference)

    @property
    def subject(self) -> Subject:
        """The one that the dialog shows."""
        return self._subjects[0]

    def options(self) -> dict[str, Any]:
        return arguments.options_of(self.config, self.method, self.layer)

    def run(self) -> Result:
        if not self.layer.is_valid():
            raise Problem(
                _("The layer was removed while the dialog was open. Select a layer, and try again.")
            )
        found, steps = None, None
        try:
            self._measure()
            found = self._correct()
            steps = self._plan()
            for subject in self._subjects:
                subject.check_unlocked(as_filter=bool(steps))
        except EngineLost:
            raise
        except Problem as problem:
            return Result(found, str(problem))
        return Result(found, steps=steps)

    def run_again(self, last: Result, is_moving: bool) -> Result:
        """When only a slider has moved. It asks the engine alone, since GIMP may be busy with the canvas."""
        found = self._correct()
        return Result(found, last.problem, last.steps if is_moving else self._plan())

    def estimate(self, slot: str, method: str, options: dict[str, Any]) -> Summary:
        return self.engine.do.estimate(slot=slot, method=method, options=options)

    def tried(self, preview: str, method: str, options: dict[str, Any]) -> bytes:
        """The preview with other settings than the dialog's."""
        self.estimate(_TRIAL, method, options)
        return self.picture(preview, _TRIAL)

    def looks_as_before(self) -> bool:
        """True if the result cannot be told from the one at the last call."""
        is_alike = self._has_last and self.difference(RESULT, _LAST) < _UNSEEN
        self.engine.do.copy(RESULT, into=_LAST)
        self._has_last = True
        return is_alike

    def take(self, correction: bytes) -> None:
        self.engine.do.load(correction, slot="taken")
        with self.config.freeze_notify():
            self.config.set_property(arguments.CORRECTION, self._text("taken", "compact"))
            for name, argument in arguments.CORRECTION_BIAS.items():
                self.config.set_property(argument, catalog.merged_options()[name].default)

    def stored(self, form: str = "compact") -> str:
        """The result as `json`, `compact` JSON or a `cube` table."""
        return self._text(RESULT, form)

    def neutral_bias(self, light: list[float]) -> dict[str, float]:
        return self.engine.do.neutral_bias(self.method.id, self.options(), light)

    def frame(self, name: str, region: Region, size: tuple[int, int]) -> bool:
        """Make this the part of the layer that the preview `name` shows. False if it was so already."""
        source = self.source
        mapped = source.whole if self.taken else source.mapped
        wanted = region, size, mapped, self.measurements
        if self._framed.get(name) == wanted:
            return False
        shown = size[0] * size[1]
        pixels = max(min(_OVERSAMPLING * shown, _MOST_OVERSAMPLED), shown)
        parts, width = source.thinned(region, pixels, source.limited, self.subject.sees_filters)
        left, top = (region.x - mapped.x) / mapped.width, (region.y - mapped.y) / mapped.height
        place = left, top, region.width / mapped.width, region.height / mapped.height
        self.engine.do.keep_preview(*parts, name=name, width=width, size=size, place=place)
        self._framed[name] = wanted
        return True

    def picture(self, name: str, slot: str | None) -> bytes:
        started = time.monotonic()
        pixels = self.engine.do.show(preview=name, slot=slot)
        if name == VIEW and slot:
            self._view_seconds = time.monotonic() - started
        return pixels

    def draft(self, slot: str | None) -> bytes | None:
        """A coarser view, if the full one is too slow to follow a slider."""
        coarseness = math.ceil(math.sqrt(self._view_seconds / _DRAFT_SECONDS))
        if coarseness < 2:
            return None
        return self.engine.do.show(preview=VIEW, slot=slot, coarseness=coarseness)

    def where_falls(self, name: str, second: bool) -> bytes:
        return self.engine.do.where_falls(name, RESULT, second)

    def patch_of(self, area: Region) -> Patch | None:
        """None where nothing shows."""
        return self.engine.do.patch(self._framed_patch(area))

    def colour_of(self, area: Region, slot: str | None) -> bytes:
        """One pixel of 8-bit sRGB."""
        return self.engine.do.mean_colour(self._framed_patch(area), slot)

    def difference(self, *slots: str) -> float:
        return self.engine.do.difference(THUMBNAILS, *slots)

    def output_remarks(self, result: Result) -> list[str]:
        """What the user should know about where the result goes."""
        label = (
            _("Reference") if self.reference else _("Copied correction") if self.taken else self.method.label
        )
        varies, remarks = bool(result.found and result.found["varies"]), []
        if notice := output_notice(self.subject, label, varies, as_filter=bool(result.steps)):
            remarks.append(notice)
        elif self.source.edited and result.steps:
            remarks.append(_("You are editing the white balance filter."))
        elif self.source.edited:
            remarks.append(_("The result takes the place of the white balance filter."))
        if others := len(self._subjects) - 1:
            text = ngettext(
                "{count} more picture is selected, and is balanced by itself.",
                "{count} more pictures are selected, and each is balanced by itself.",
                others,
            )
            remarks.append(text.format(count=others))
        return remarks

    def _framed_patch(self, area: Region) -> str:
        self.frame(_PATCH, area, (min(area.width, _PATCH_SIDE), min(area.height, _PATCH_SIDE)))
        return _PATCH

    def _plan(self) -> list[filters.Step] | None:
        chain = self.subject.wants_filter and filters.plan(self.engine, RESULT, self.source.limited)
        return chain["steps"] if chain else None

    def _measure(self) -> None:
        selection = self.config.get_property("selection")
        if self.output != self.subject.output:
            self._subjects = subjects_of(self.layers, self.output, replacing=True)
        subject = self.subject
        basis = (
            selection,
            subject.hosts,
            subject.sees_filters and bool(filters.applied_filters(subject.layer)),
        )
        if self.reference and self.reference != self._reference:
            self._keep_reference()
        if basis != self._basis:
            self._basis, self._unmeasurable = basis, ""
            self.measurements += 1
            self.source = subject.source("ignore")  # shown if the selection will not do
            self.thumbnail_size = fitted(self.source.whole[2:], THUMBNAIL)
            self.source.describe(self.engine)
            try:
                self.source = subject.source(selection)
                self.source.measure(self.engine, subject.sees_filters)
            except EngineLost:
                raise
            except Problem as problem:
                self._unmeasurable = str(problem)
            self.is_measured = not self._unmeasurable
        self.frame(THUMBNAILS, self.source.whole, self.thumbnail_size)
        if self._unmeasurable:
            raise Problem(self._unmeasurable)

    def _keep_reference(self) -> None:
        self._reference, self._bad_reference = self.reference, ""
        self._basis = None  # the engine's sample is about to be another picture's
        try:
            measure_reference(self.engine, self.reference)
        except EngineLost:
            raise
        except Problem as problem:
            self._bad_reference = str(problem)

    def _correct(self) -> Summary:
        if self.taken:
            self.engine.do.load(self.taken.encode(), slot=RESULT)
            return self.engine.do.bias(RESULT, **arguments.correction_bias(self.config))
        if self.reference:
            if self._bad_reference:
                raise Problem(self._bad_reference)
            return self.estimate(RESULT, catalog.MATCH, arguments.match_options(self.config))
        options = self.options()
        if self.method.needs_gray and options["color"] is None and not self.source.selected:
            raise Problem(_("Click something gray or white in the picture."))
        return self.estimate(RESULT, self.method.id, options)

    def _text(self, slot: str, form: str) -> str:
        return self.engine.do.stored(slot, form)
