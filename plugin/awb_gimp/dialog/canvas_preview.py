"""Shows the result on the canvas, through filters that leave no trace.

GIMP filters every pixel, however small it shows them, and curves take it several times as long as a mixer.
So each change is first shown by a draft, the nearest mixer, and by the exact filters once the hand rests.

While GIMP draws, it takes about 0.1 s to answer a call. So the work pauses after each, for the dialog.
"""

from collections.abc import Callable, Generator, Iterator
from functools import partial
from itertools import cycle, product

from ..engine_types import Chain
from ..language import _
from ..layers import adjustment, edits, filters
from ..layers.regions import Region
from ..layers.source import SourceLayer
from ..layers.subjects import Subject
from ..libraries import Gimp
from ..ui.jobs import Jobs
from ..ui.toolkit import Gdk
from .preview_model import RESULT, PreviewModel, Result

_SLOT, _STEP, _RESTED = "canvas", "canvas", "canvas at rest"
_REST, _REST_WHILE_HELD = 700, 2500  # milliseconds; a hand that still holds the slider mostly goes on
# Mean CIEDE2000 between what filters show and the true result.
_FAITHFUL, _MISLEADING = 2.0, 5.0
_DONE = object()

Work = Generator[None, None, None]


class _Chain:
    """The same filters on each of some layers."""

    def __init__(self) -> None:
        self.steps: list[filters.Step] = []
        self.effects: list[tuple[Gimp.Layer, Gimp.DrawableFilter]] = []

    def fits(self, steps: list[filters.Step]) -> bool:
        return [each["operation"] for each in steps] == [each["operation"] for each in self.steps]

    def make(self, hosts: list[Gimp.Layer], steps: list[filters.Step]) -> Iterator[None]:
        self.steps = steps
        for host, step in product(hosts, steps):
            self.effects.append((host, filters.new_filter(host, filters.PREVIEW_NAME, step)))
            yield

    def adjust(self, steps: list[filters.Step]) -> Iterator[None]:
        changes, self.steps = cycle(zip(self.steps, steps, strict=True)), steps
        for (_host, effect), (old, new) in zip(self.effects, changes, strict=False):
            if new != old:
                filters.adjust(effect, new)
                yield

    def set_visible(self, visible: bool) -> Iterator[None]:
        for _host, effect in self.effects:
            effect.set_visible(visible)
            yield

    def delete(self) -> Iterator[None]:
        self.steps = []
        while self.effects:
            if (effect := self.effects.pop()[1]).is_valid():
                effect.delete()
            yield


class CanvasPreview:
    def __init__(self, model: PreviewModel, jobs: Jobs, remark_on: Callable[[str], None]) -> None:
        """`remark_on` gets what the user should know about what the canvas shows."""
        self._model, self._jobs, self._remark_on = model, jobs, remark_on
        self._image = model.layer.get_image()
        self._has_result = False
        self._work: Work | None = None
        self._next: Callable[[], Work] | None = None
        self._draft, self._exact = _Chain(), _Chain()
        self._shown: _Chain | None = None  # the other one is hidden
        self._source: SourceLayer | None = None  # that the hosts were made ready for
        self._hosts: list[Gimp.Layer] = []

    def show(self, result: Result) -> None:
        """Returns at once. The canvas follows the engine's slot `RESULT`."""
        self._has_result = bool(result.found) and not result.problem
        self._queue(self._show_draft)
        self._jobs.after_rest(_RESTED, self._rested, _REST)

    def close(self) -> None:
        if self._work:
            self._work.close()
        if self._image.is_valid():
            for _pause in self._take_off():
                pass

    def _rested(self, waited: int = _REST) -> None:
        if waited < _REST_WHILE_HELD and _is_button_down():
            self._jobs.soon(_RESTED, partial(self._rested, waited + _REST), _REST)
        else:
            self._queue(self._show_exact)

    def _queue(self, work: Callable[[], Work]) -> None:
        """Work that has begun is finished, or a slider that never stops would never be shown."""
        self._next = work
        self._jobs.soon(_STEP, self._step)

    def _step(self) -> None:
        if self._work is None and self._next:
            self._work, self._next = self._next(), None
        if self._work:
            if next(self._work, _DONE) is _DONE:
                self._work = None
            self._jobs.soon(_STEP, self._step)

    def _show_draft(self) -> Work:
        draft = self._plan_draft()
        if draft is None or draft["difference"] > _MISLEADING:
            yield from self._show_exact()
        elif draft["steps"] != self._draft.steps or self._source is not self._model.source:
            yield from self._put(self._draft, draft["steps"])

    def _show_exact(self) -> Work:
        draft = best = self._plan_draft()
        if draft:
            best = filters.plan(self._model.engine, RESULT, self._model.source.limited, into=_SLOT) or draft
        if best is None or best["difference"] > _MISLEADING:
            cannot = _("The canvas cannot show this result. Go by the picture here.")
            self._remark_on(cannot if self._has_result else "")
            yield from self._take_off()
            return
        close = _("The canvas comes close; the picture here is exact.")
        self._remark_on("" if best["difference"] < _FAITHFUL else close)
        chain = self._draft if best == draft else self._exact
        if not self._is_in_place():
            yield from self._take_off()
        if chain is not self._shown or chain.steps != best["steps"] or self._source is not self._model.source:
            yield from self._put(chain, best["steps"])

    def _plan_draft(self) -> Chain | None:
        engine, limited = self._model.engine, self._model.source.limited
        return engine.do.draft_filters(RESULT, limited, self._draft.steps) if self._has_result else None

    def _is_in_place(self) -> bool:
        """The user may have deleted the filters in the Layers dialog."""
        effects = self._draft.effects + self._exact.effects
        present = {each for host in self._hosts if host.is_valid() for each in host.get_filters()}
        return all(effect in present for _host, effect in effects)

    def _put(self, chain: _Chain, steps: list[filters.Step]) -> Iterator[None]:
        source, subject = self._model.source, self._model.subject
        if not source.layer.is_valid():
            return
        if source is not self._source:
            yield from self._take_off()
            if _is_covered(subject, source):
                self._remark_on(
                    _("The result goes under this layer's filters, so the canvas cannot show it.")
                )
                return
            self._make_ready(subject, source)
        is_standing = chain.fits(steps)
        if is_standing:
            yield from chain.adjust(steps)
        if is_standing and chain is self._shown:
            Gimp.displays_flush()
            return
        with edits.unrecorded(self._image):
            if self._shown:
                yield from self._shown.set_visible(False)
            if is_standing:
                yield from chain.set_visible(True)
            else:
                yield from chain.delete()
                yield from chain.make(self._hosts, steps)
                with edits.selection_set_aside(self._image, needed=not source.limited):
                    for host, effect in chain.effects:
                        host.append_filter(effect)
            self._shown = chain
        _redraw(self._hosts)

    def _make_ready(self, subject: Subject, source: SourceLayer) -> None:
        self._source, self._hosts = source, subject.hosts
        with edits.unrecorded(self._image):
            for effect in source.edited:
                if effect.is_valid() and effect.get_visible():
                    filters.hidden_for_preview.add(effect)
                    effect.set_visible(False)
            if not self._hosts:
                self._hosts = [adjustment.insert(self._image, filters.PREVIEW_NAME, preview=True)]

    def _take_off(self) -> Iterator[None]:
        if self._source is None:
            return
        with edits.unrecorded(self._image):
            yield from self._draft.delete()
            yield from self._exact.delete()
            while filters.hidden_for_preview:
                if (effect := filters.hidden_for_preview.pop()).is_valid():
                    effect.set_visible(True)
            adjustment.remove_previews(self._image)
            hosts, self._hosts = self._hosts, []
            self._source = self._shown = None
        _redraw([each for each in hosts if each.is_valid()])


def _is_button_down() -> bool:
    pointer = Gdk.Display.get_default().get_default_seat().get_pointer()
    keys = Gdk.get_default_root_window().get_device_position(pointer).mask if pointer else 0
    return bool(keys & Gdk.ModifierType.BUTTON1_MASK)


def _is_covered(subject: Subject, source: SourceLayer) -> bool:
    others = [each for each in filters.applied_filters(subject.layer) if each not in source.edited]
    return not subject.sees_filters and any(each.get_visible() for each in others)


def _redraw(layers: list[Gimp.Layer]) -> None:
    for layer in layers:
        layer.update(*Region.of(layer))
    Gimp.displays_flush()


def remove_leftovers(layers: list[Gimp.Layer]) -> None:
    """A preview stays if the plug-in is killed, or if the image is saved while the dialog is open."""
    image, ours = layers[0].get_image(), adjustment.find(layers[0].get_image())
    present = (effect for layer in {*layers, ours} if layer for effect in layer.get_filters())
    effects = [each for each in present if filters.whole_name(each) == filters.PREVIEW_NAME]
    if effects or adjustment.find(image, preview=True):
        with edits.unrecorded(image):
            for effect in effects:
                effect.delete()
            adjustment.remove_previews(image)
