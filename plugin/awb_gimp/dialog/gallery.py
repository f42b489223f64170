"""This photo under each method, to click on."""

from collections.abc import Callable, Iterator
from functools import partial

from .. import catalog
from ..problem import EngineLost, Problem
from ..ui.tiles import Tile
from ..ui.toolkit import Gtk
from .preview_model import PreviewModel

_COLUMNS = 3
_PREVIEW = "gallery"
_UNAVAILABLE_OPACITY = 0.35


class Gallery:
    def __init__(self, model: PreviewModel, on_choice: Callable[[str], None]) -> None:
        self._model = model
        self._tiles: dict[str, Tile] = {}
        self.widget = Gtk.Grid(column_homogeneous=True)
        for index, method in enumerate(catalog.in_menu_order()):
            tile = Tile(method.label, method.help, partial(on_choice, method.id))
            tile.picture.set_size_request(*model.thumbnail_size)
            tile.widget.set_can_focus(False)  # the keyboard has the list of methods, in one stop
            self.widget.attach(tile.widget, index % _COLUMNS, index // _COLUMNS, 1, 1)
            self._tiles[method.id] = tile

    def paint(self) -> Iterator[None]:
        """One tile at each step, so that the dialog answers in between."""
        model = self._model
        for id, tile in self._tiles.items():
            size = tile.picture.in_pixels(model.thumbnail_size)
            model.frame(_PREVIEW, model.source.whole, size)
            try:
                pixels, opacity = model.tried(_PREVIEW, id, {}), 1.0
            except EngineLost:
                raise
            except Problem:  # choosing the method shows the reason
                pixels, opacity = model.picture(_PREVIEW, None), _UNAVAILABLE_OPACITY
            tile.picture.show_pixels(pixels, size)
            tile.picture.set_opacity(opacity)
            yield

    def mark(self, chosen: str | None) -> None:
        for id, tile in self._tiles.items():
            tile.mark(id == chosen)
