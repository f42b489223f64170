"""The results that a layer can get. Each is made ready beside the image, and then put in at once."""

from typing import Any

from ..engine import Engine
from ..language import _
from ..libraries import Gimp
from . import adjustment, edits, filters
from .kinds import is_generated, needs_rasterizing
from .painting import Progress, Target, paint
from .source import SourceLayer

Settings = dict[str, Any]  # what a filter was made with, for editing it later


class Output:
    follows_selection = False  # GIMP limits it to the selection by itself

    def __init__(self, source: SourceLayer) -> None:
        self.source, self.layer = source, source.layer
        self.notices: list[str] = []

    def prepare(self, engine: Engine, progress: Progress) -> None:
        """The long part, which may fail. The image does not change."""

    def discard(self) -> None:
        """Undo `prepare`, however far it came."""

    def commit(self) -> None:
        """Change the image."""


class SamePixels(Output):
    follows_selection = True

    def __init__(self, source: SourceLayer, slot: str) -> None:
        super().__init__(source)
        self._slot = slot

    def prepare(self, engine: Engine, progress: Progress) -> None:
        self.source.describe(engine)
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
        self, source: SourceLayer, label: str, steps: list[filters.Step], settings: Settings
    ) -> None:
        super().__init__(source)
        self._label, self._steps, self._settings = label, steps, settings

    def commit(self) -> None:
        layer, old = self.layer, self.source.edited
        # New values in the old filters could not be undone, and a plug-in can only add a filter on top.
        if old and old[-1] != filters.applied_filters(layer)[-1]:
            notice = _("The white balance is now the top filter of “{layer}”. Move it down if order matters.")
            self.notices.append(notice.format(layer=layer.get_name()))
        for effect in old:
            effect.delete()
        filters.keep(layer, self._label, self._steps, self._settings)


class FilterOverAll(Filter):
    def __init__(
        self,
        source: SourceLayer,
        hosts: list[Gimp.Layer],
        label: str,
        steps: list[filters.Step],
        settings: Settings,
    ) -> None:
        """`hosts` holds our adjustment layer, if there is one to use again."""
        super().__init__(source, label, steps, settings)
        self._hosts = hosts

    def commit(self) -> None:
        self.layer = (
            self._hosts[0] if self._hosts else adjustment.insert(self.source.image, _("White balance"))
        )
        super().commit()


class FiltersDropped(Output):
    def commit(self) -> None:
        for effect in self.source.edited:
            effect.delete()


class NewLayers(Output):
    """Corrected copies above the layer: one for each slot, the first on top."""

    def __init__(self, source: SourceLayer, names: dict[str, str]) -> None:
        super().__init__(source)
        self._names = names
        self.copies: list[Gimp.Layer] = []

    def prepare(self, engine: Engine, progress: Progress) -> None:
        for name in self._names.values():
            original = self.copies[0] if self.copies else self.layer
            self.copies.append(edits.loose_copy(original, name, without=self.source.edited))
        targets = self._targets()
        rendering = self.copies[0] if is_generated(self.layer) else None
        self.source.describe(engine)
        paint(engine, self.source, targets, progress, self.source.limited, self.source.reader(rendering))

    def discard(self) -> None:
        for copy in self.copies:
            copy.delete()

    def commit(self) -> None:
        for copy in self.copies:
            edits.insert_above(copy, self.layer)

    def _targets(self) -> list[Target]:
        return [Target(slot, copy.get_buffer()) for slot, copy in zip(self._names, self.copies, strict=True)]
