"""This photo under each method, to click on."""

from collections.abc import Callable, Iterator
from functools import partial

from .. import catalog
from ..problem import EngineLost, Problem
from ..ui.tiles import Tile
from ..ui.toolkit import Gtk
from .preview_model import THUMBNAILS, PreviewModel

_COLUMNS = 3
_SLOT = "gallery"


class Gallery:
    def __init__(self, model: PreviewModel, on_choice: Callable[[str], None]) -> None:
        self._model = model
        self._tiles: dict[str, Tile] = {}
        self.widget = Gtk.Grid(column_homogeneous=True)
        for index, method in enumerate(catalog.in_menu_order()):
            tile = Tile(method.label, method.help, model.thumbnail_size, partial(on_choice, method.id))
            tile.widget.set_can_focus(False)  # the keyboard has the list of methods, in one stop
            self.widget.attach(tile.widget, index % _COLUMNS, index // _COLUMNS, 1, 1)
            self._tiles[method.id] = tile

    def paint(self) -> Iterator[None]:
        """One tile at each step, so that the dialog answers in between."""
        for id, tile in self._tiles.items():
            try:
                self._model.estimate(_SLOT, id, {})
                tile.show(self._model.picture(THUMBNAILS, _SLOT))
            except EngineLost:
                raise
            except Problem:  # choosing the method shows the reason
                tile.show(self._model.picture(THUMBNAILS, None), available=False)
            yield

    def mark(self, chosen: str | None) -> None:
        for id, tile in self._tiles.items():
            tile.mark(id == chosen)
