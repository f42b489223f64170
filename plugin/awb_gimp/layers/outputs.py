"""The results that a layer can get. Each is made ready beside the image, and then put in at once."""

from typing import Any

from ..engine import Engine
from ..language import _
from ..libraries import Gimp
from . import edits, filters
from .kinds import is_generated, needs_rasterizing
from .painting import Progress, Target, paint
from .source import SourceLayer


class Output:
    follows_selection = False  # GIMP limits it to the selection by itself
    changes_image = True

    def __init__(self, source: SourceLayer) -> None:
        self.source, self.layer = source, source.layer
        self.notices: list[str] = []

    def prepare(self, engine: Engine, progress: Progress) -> None:
        """The long part, which may fail. The image does not change."""

    def discard(self) -> None:
        """Undo `prepare`, however far it came."""

    def commit(self) -> None:
        """Change the image."""


class Unchanged(Output):
    changes_image = False


class SamePixels(Output):
    follows_selection = True

    def __init__(self, source: SourceLayer, slot: str) -> None:
        super().__init__(source)
        self._slot = slot

    def prepare(self, engine: Engine, progress: Progress) -> None:
        paint(engine, self.source, [Target(self._slot, self.layer.get_shadow_buffer())], progress)

    def discard(self) -> None:
        self.layer.free_shadow()

    def commit(self) -> None:
        if needs_rasterizing(self.layer):
            notice = _(
                "“{layer}” was rasterized to hold the result. An editable filter would keep it as it was."
            )
            self.notices.append(notice.format(layer=self.layer.get_name()))
        edits.merge_shadow(self.source)


class Filter(Output):
    follows_selection = True

    def __init__(
        self,
        source: SourceLayer,
        label: str,
        steps: list[filters.Step],
        settings: dict[str, Any] | None,
        old: list[Gimp.DrawableFilter],
    ) -> None:
        super().__init__(source)
        self._label, self._steps, self._settings, self._old = label, steps, settings, old

    def commit(self) -> None:
        # New values in the old filters could not be undone, and a plug-in can only add a filter on top.
        if self._old and self._old[-1].get_id() != filters.applied_filters(self.layer)[-1].get_id():
            notice = _("The white balance is now the top filter of “{layer}”. Move it down if order matters.")
            self.notices.append(notice.format(layer=self.layer.get_name()))
        for effect in self._old:
            effect.delete()
        filters.keep(self.layer, self._label, self._steps, self._settings)


class NewLayers(Output):
    """Corrected copies above the layer: one for each slot, the first on top."""

    def __init__(self, source: SourceLayer, names: dict[str, str]) -> None:
        super().__init__(source)
        self._names = names
        self.copies: list[Gimp.Layer] = []

    def prepare(self, engine: Engine, progress: Progress) -> None:
        for name in self._names.values():
            self.copies.append(edits.loose_copy(self.copies[0] if self.copies else self.layer, name))
        targets = self._targets()
        rendering = self.copies[0] if is_generated(self.layer) else None
        paint(engine, self.source, targets, progress, self.source.limited, self.source.reader(rendering))

    def discard(self) -> None:
        for copy in self.copies:
            copy.delete()

    def commit(self) -> None:
        for copy in self.copies:
            edits.insert_above(copy, self.layer)

    def _targets(self) -> list[Target]:
        return [Target(slot, copy.get_buffer()) for slot, copy in zip(self._names, self.copies, strict=True)]
