"""The small pictures: the few results that could be right for this photo."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from .. import catalog
from ..catalog import BRIGHTEN, SKIN
from ..engine_types import Alternative
from ..language import _
from ..layers.regions import Region
from ..ui.tiles import Tile, TileGrid
from .preview_model import PreviewModel

_PREVIEW = "alternatives"


class Choice(NamedTuple):
    label: str
    method: str
    options: dict[str, Any]


class Alternatives:
    def __init__(
        self,
        model: PreviewModel,
        on_choice: Callable[[Choice], None],
        on_point: Callable[[], None],
        on_resized: Callable[[], None],
        offers_brighter: bool,
    ) -> None:
        self._model, self._on_choice, self._on_point = model, on_choice, on_point
        self._grid = TileGrid(on_resized)
        self.widget = self._grid.widget
        self.pointed: Choice | None = None  # the one that the large picture is to show
        self._offers_brighter = offers_brighter
        self._has_options = False  # the dialog's result is that of its method and options
        self._listed_for: object = None
        self._tiles: dict[Tile, Alternative] = {}
        self._painted: dict[Tile, Choice] = {}

    @property
    def brighter(self) -> str:
        """The name of the small picture that would brighten the photo, if there is one."""
        labels = (each["label"] for each in self._tiles.values() if each["options"].get(BRIGHTEN))
        return next(labels, "") if self._has_options and not self._model.config.get_property(BRIGHTEN) else ""

    def follow(self, has_result: bool) -> None:
        self._has_options = has_result and self._model.follows_method
        self._mark()

    def paint(self, region: Region) -> Iterator[None]:
        """This part of the layer in each. One at each step, so that the dialog answers in between."""
        model = self._model
        skin = model.options().get(SKIN) if self._has_options else None
        if self._listed_for != (model.measurements, skin):
            self._listed_for, self.pointed, self._painted = (model.measurements, skin), None, {}
            listed = model.engine.do.alternatives(skin, self._offers_brighter)
            self._tiles = {self._new_tile(each): each for each in listed}
        choices = {tile: self._choice(alternative) for tile, alternative in self._tiles.items()}
        for tile, choice in choices.items():
            tile.set_label(choice.label)
        tiles = list(self._tiles)
        size = tiles[0].picture.in_pixels(self._grid.arrange(tiles, region[2:]))
        if model.frame(_PREVIEW, region, size):
            self._painted = {}
        self._mark()
        for tile, choice in choices.items():
            if self._painted.get(tile) != choice:
                yield
                tile.picture.show_pixels(model.tried(_PREVIEW, choice.method, choice.options), size)
                self._painted[tile] = choice

    def _mark(self) -> None:
        model = self._model
        held = (model.method.id, model.options()) if self._has_options else None
        for tile, alternative in self._tiles.items():
            _label, method, options = self._choice(alternative)
            defaults = {each.name: each.default for each in catalog.methods()[method].used_options}
            tile.mark(held == (method, defaults | options))

    def _choice(self, alternative: Alternative) -> Choice:
        """Colour and brightness are chosen apart: each small picture changes one, and keeps the other."""
        model, label, options = self._model, alternative["label"], alternative["options"]
        brighten = model.config.get_property(BRIGHTEN)
        if not options.get(BRIGHTEN):
            return Choice(label, alternative["method"], options | {BRIGHTEN: brighten})
        if not self._has_options:
            return Choice(label, alternative["method"], options)
        if brighten:
            return Choice(_("Original brightness"), model.method.id, model.options() | {BRIGHTEN: 0.0})
        return Choice(label, model.method.id, model.options() | {BRIGHTEN: options[BRIGHTEN]})

    def _new_tile(self, alternative: Alternative) -> Tile:
        def choose() -> None:
            self.pointed = None
            self._on_choice(self._choice(alternative))

        return Tile(alternative["label"], "", choose, partial(self._point, alternative))

    def _point(self, alternative: Alternative, is_there: bool) -> None:
        self.pointed = self._choice(alternative) if is_there else None
        self._on_point()
