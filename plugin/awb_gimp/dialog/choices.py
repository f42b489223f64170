"""The few results that really differ for this photo."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from .. import catalog
from ..catalog import AUTO, MIXED_LIGHT
from ..language import _
from ..ui.tiles import Tile
from ..ui.toolkit import row
from .preview_model import THUMBNAILS, PreviewModel

_NOTICEABLE = 1.5  # mean CIEDE2000 between two thumbnails
_TWO_LIGHTS = 0.5  # how clearly the picture must show two, for Mixed Light to be offered
_AUTO_SLOT, _SLOT = "first choice", "choice"
_CAPTION_ROOM = 28


class Choice(NamedTuple):
    label: str
    help: str
    method: str
    options: dict[str, Any]

    def is_held_by(self, method: str, options: dict[str, Any]) -> bool:
        defaults = {each.name: each.default for each in catalog.methods()[self.method].used_options}
        return method == self.method and options == defaults | self.options


def choices_for(model: PreviewModel) -> Iterator[tuple[Choice, bytes]]:
    """Each with its thumbnail. The slowest to find comes last."""

    def tried(choice: Choice) -> tuple[Choice, bytes]:
        model.estimate(_SLOT, choice.method, choice.options)
        return choice, model.picture(THUMBNAILS, _SLOT)

    def differs() -> bool:
        return model.difference(_SLOT, _AUTO_SLOT) > _NOTICEABLE

    found = model.estimate(_AUTO_SLOT, AUTO, {})
    yield _plain(AUTO), model.picture(THUMBNAILS, _AUTO_SLOT)
    if job := found["details"].get("job"):
        plain = _("Auto's result if the picture is taken for an ordinary photo.")
        yield tried(_plain(job))
        yield tried(Choice(_("Cast only"), plain, AUTO, {"pick_job": False}))
        return
    bold = _("Takes out the whole cast that Auto sees, even if it may be the scene's own colour.")
    options = {each.name: 0 for each in catalog.methods()[AUTO].options if each.name == "caution"}
    guess = tried(Choice(_("Best guess"), bold, AUTO, options))
    if differs():
        yield guess
    elif found["is_identity"]:  # then a method with no doubts has something to offer
        guess = tried(_plain("gray-world"))
        if differs():
            yield guess
    if job := found["details"].get("suggestion"):
        yield tried(_plain(job))
    elif model.estimate(_SLOT, MIXED_LIGHT, {})["details"].get("two_lights", 0) >= _TWO_LIGHTS and differs():
        yield _plain(MIXED_LIGHT), model.picture(THUMBNAILS, _SLOT)


def _plain(id: str) -> Choice:
    method = catalog.methods()[id]
    return Choice(method.label, method.help, id, {})


class ChoiceRow:
    def __init__(self, model: PreviewModel, on_choice: Callable[[Choice], None]) -> None:
        self._model, self._on_choice = model, on_choice
        self._tiles: list[tuple[Choice, Tile]] = []
        self._held: tuple[str, dict[str, Any]] = ("", {})
        self.widget = row(gap=0)
        # Its room is kept from the start, so that the picture does not jump.
        self.widget.set_size_request(-1, model.thumbnail_size[1] + _CAPTION_ROOM)

    def paint(self) -> Iterator[None]:
        """One tile at each step, so that the dialog answers in between."""
        while self._tiles:
            self._tiles.pop()[1].widget.destroy()
        for choice, pixels in choices_for(self._model):
            tile = Tile(
                choice.label, choice.help, self._model.thumbnail_size, partial(self._on_choice, choice)
            )
            tile.show(pixels)
            self._tiles.append((choice, tile))
            self.widget.add(tile.widget)
            tile.widget.show_all()
            self.mark(*self._held)
            yield

    def mark(self, method: str, options: dict[str, Any]) -> None:
        self._held = method, options
        for choice, tile in self._tiles:
            tile.mark(choice.is_held_by(method, options))
