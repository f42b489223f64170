"""Shows the result on the canvas, through filters that leave no trace.

While GIMP draws a large picture, it takes about 0.1 s to answer a call, and the dialog stands still.
So the work pauses between calls, where a slider's move can cut it short. Exchanging filters cannot pause,
so those in place are used again wherever they will do.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..language import _
from ..layers import edits, filters
from ..layers.balance import sees_filters
from ..libraries import Gimp
from . import filter_chain
from .preview_model import RESULT, PreviewModel, Result

_SLOT = "canvas"
# Mean CIEDE2000 between what filters show and the true result.
_FAITHFUL, _MISLEADING = 2.0, 5.0


class CanvasPreview:
    def __init__(self, model: PreviewModel) -> None:
        self._model, self._layer, self._image = model, model.layer, model.layer.get_image()
        self._effects: list[Gimp.DrawableFilter] = []
        self._operations: list[str] = []  # of the effects
        self._hidden: list[Gimp.DrawableFilter] = []
        self._basis = 0

    def show(self, result: Result, remark_on: Callable[[str], None]) -> Iterator[None]:
        """`remark_on` gets what the user should know about what the canvas shows."""
        present = self._layer.get_filters()
        yield
        steps, remark = self._plan(result, present) if result.found and not result.problem else (None, "")
        remark_on(remark)
        yield
        if steps is None:
            self.remove()
            return
        if self._is_in_place(present) and (fitted := filter_chain.laid_over(self._operations, steps)):
            yield from filters.adjust(self._effects, fitted)
        else:
            self._take_off()
            self._append(filter_chain.with_room(steps))
        yield from self._redraw()

    def remove(self) -> None:
        if self._take_off():
            for _pause in self._redraw():
                pass

    def _redraw(self) -> Iterator[None]:
        yield
        if self._layer.is_valid():
            yield
            self._layer.update(*self._model.source.whole)
        yield
        Gimp.displays_flush()

    def _take_off(self) -> bool:
        if not (self._effects or self._hidden) or not self._image.is_valid():
            return False
        with _unrecorded(self._image):
            for effect in filter(Gimp.DrawableFilter.is_valid, self._effects):
                effect.delete()
            for effect in filter(Gimp.DrawableFilter.is_valid, self._hidden):
                effect.set_visible(True)
        self._effects, self._operations, self._hidden = [], [], []
        return True

    def _plan(
        self, result: Result, present: list[Gimp.DrawableFilter]
    ) -> tuple[list[filters.Step] | None, str]:
        model, cannot = self._model, _("The canvas cannot show this result. Go by the picture here.")
        if model.output == "filter":
            return result.steps, "" if result.steps else cannot
        # `filters.applied_filters` would ask GIMP for the name of each of ours.
        covered = any(effect not in self._effects and effect.get_visible() for effect in present)
        if covered and not sees_filters(model.source, model.output):
            return None, _("The result goes under this layer's filters, so the canvas cannot show it.")
        steps = filters.plan(model.engine, RESULT, model.source.limited, into=_SLOT)
        if steps is None or (difference := model.difference(RESULT, _SLOT)) > _MISLEADING:
            return None, cannot
        close = _("The canvas comes close; the picture here is exact.")
        return steps, "" if difference < _FAITHFUL else close

    def _is_in_place(self, present: list[Gimp.DrawableFilter]) -> bool:
        """The user may have deleted it in the Layers dialog, or have chosen another use of the selection."""
        return self._basis == self._model.measurements and all(each in present for each in self._effects)

    def _append(self, steps: list[filters.Step]) -> None:
        self._basis, self._operations = self._model.measurements, filter_chain.kinds_of(steps)
        with _unrecorded(self._image):
            self._hidden = [each for each in self._model.edited if each.is_valid() and each.get_visible()]
            for effect in self._hidden:
                effect.set_visible(False)
            with edits.selection_set_aside(self._image, needed=not self._model.source.limited):
                self._effects = filters.append(self._layer, filters.PREVIEW_NAME, steps)


def remove_leftovers(layer: Gimp.Layer) -> None:
    """A preview stays if the plug-in is killed, or if the image is saved while the dialog is open."""
    for effect in layer.get_filters():
        if filters.whole_name(effect) == filters.PREVIEW_NAME:
            with _unrecorded(layer.get_image()):
                effect.delete()


@contextmanager
def _unrecorded(image: Gimp.Image) -> Iterator[None]:
    """Only for a moment at a time: the user can go on working in the image, and that must be recorded."""
    was_dirty = image.is_dirty()
    image.undo_freeze()
    try:
        yield
    finally:
        # GIMP counts changes even now. The count is negative after undoing past a save, and can reach zero.
        if was_dirty and not image.is_dirty():
            _count_a_change(image)
        image.undo_thaw()
        if not was_dirty:
            image.clean_all()


def _count_a_change(image: Gimp.Image) -> None:
    layers = image.get_selected_layers()
    image.remove_channel(Gimp.Selection.save(image))
    image.set_selected_layers(layers)
