"""With two lights: a small picture of where each falls. The one that is chosen has the sliders."""

from collections.abc import Callable
from functools import partial

from ..catalog import MIXED_LIGHT
from ..engine_types import Summary
from ..language import _
from ..ui.bias import Light
from ..ui.tiles import Tile
from ..ui.toolkit import Gtk, row
from .preview_model import THUMBNAIL, PreviewModel

_PREVIEW = "lights"
_LIGHTS: dict[Light, str] = {"first": _("Light 1"), "second": _("Light 2")}


class LightTiles:
    def __init__(self, model: PreviewModel, on_change: Callable[[], None]) -> None:
        self._model, self._on_change = model, on_change
        self._chosen: Light = "first"
        self._has_two = False
        help = _("Where this light falls. Choose it to give it the sliders.")
        self._tiles = {
            light: Tile(label, help, partial(self._choose, light)) for light, label in _LIGHTS.items()
        }
        for tile in self._tiles.values():
            tile.caption.set_size_request(THUMBNAIL[0], -1)
        self._large = Gtk.CheckButton(label=_("Show where"), valign=Gtk.Align.CENTER)
        self._large.set_tooltip_text(_("In the large picture, hatch what this light does not reach."))
        self._large.connect("toggled", lambda _box: on_change())
        self.widget = row(*(each.widget for each in self._tiles.values()), self._large, gap=0)
        self.widget.show_all()
        self.widget.set_properties(no_show_all=True, visible=False)

    @property
    def light(self) -> Light:
        """The one that the sliders move."""
        return self._chosen if self._has_two else "all"

    @property
    def outlined(self) -> Light:
        """The one that the large picture shows."""
        return self.light if self._large.get_active() else "all"

    def follow(self, found: Summary | None) -> None:
        model = self._model
        is_mixed = model.follows_method and model.method.id == MIXED_LIGHT
        self._has_two = bool(is_mixed and found and found["varies"])

    def paint(self) -> None:
        model = self._model
        self.widget.set_visible(self._has_two)
        if self._has_two:
            for light, tile in self._tiles.items():
                size = tile.picture.in_pixels(model.thumbnail_size)
                model.frame(_PREVIEW, model.source.whole, size)
                tile.picture.show_pixels(model.where_falls(_PREVIEW, second=light == "second"), size)
                tile.mark(light == self._chosen)

    def _choose(self, light: Light) -> None:
        self._chosen = light
        self._on_change()
