"""What a click or a drag in the picture does: it names a gray, one for each of two lights, or skin."""

from typing import NamedTuple

from .. import arguments, catalog
from ..catalog import AUTO, SKIN, Option
from ..layers.regions import Region
from ..ui import bias
from ..ui.settings import Settings
from .preview_model import PreviewModel


class Pick(NamedTuple):
    area: Region
    light: list[float]  # its mean, in the layer's linear RGB
    flaw: str  # `dark` or `blown`, if its colour cannot be trusted
    measurement: int  # in another one, the area may lie on other pixels


class Clicks:
    def __init__(self, settings: Settings, model: PreviewModel) -> None:
        self._settings, self._model, self._config = settings, model, settings.config
        self._picks: dict[tuple[float, ...], Pick] = {}  # by the values that they set, which undo brings back
        self._last_gray = ""

    @property
    def grays(self) -> list[Option]:
        """The options in which the method takes a gray."""
        return [each for each in self._colours() if each.name != SKIN]

    @property
    def pinned(self) -> list[Option]:
        """The options that hold a click that counts now."""
        options = self._model.options() if self._model.follows_method else {}
        return [each for each in self._colours() if options.get(each.name) is not None]

    @property
    def picks(self) -> list[Pick]:
        """Those that count now. The latest comes last."""
        held = [*map(self._colour_in, self.pinned), self._bias()]
        picks = (pick for values, pick in self._picks.items() if values in held)
        return [each for each in picks if each.measurement == self._model.measurements]

    def gray(self, pick: Pick, job: str | None) -> None:
        """`job` is the method that Auto has handed the picture to."""
        settings = self._settings
        with self._config.freeze_notify():
            if job:
                settings.choose(job)
            elif not self.grays and settings.method.id not in catalog.JOBS:
                settings.choose(AUTO)
            self._start_afresh()
            if grays := self.grays:
                # With two lights, the clicks take turns.
                option = next((each for each in grays if each.argument != self._last_gray), grays[0])
                self._last_gray = option.argument
                self._pin(option, pick, keeping=grays)
            else:  # a job keeps its curves, and the sliders do the rest
                for name, value in self._model.neutral_bias(pick.light).items():
                    self._config.set_property(name, value)
                self._picks[self._bias()] = pick

    def skin(self, pick: Pick) -> None:
        with self._config.freeze_notify():
            self._settings.adopt(AUTO, {}, self._model.layer)
            self._start_afresh()
            self._pin(catalog.merged_options()[SKIN], pick, keeping=[])

    def forget(self) -> None:
        self._last_gray = ""
        with self._config.freeze_notify():
            self._settings.clear_bias()
            for option in self._colours():
                arguments.set_value(self._config, option, None)

    def _start_afresh(self) -> None:
        self._settings.measure_this_picture()
        self._settings.clear_bias()  # or the spot would not come out right
        self._config.set_property("strength", 1.0)

    def _pin(self, option: Option, pick: Pick, keeping: list[Option]) -> None:
        for other in self._colours():
            if other not in keeping:
                arguments.set_value(self._config, other, None)
        arguments.set_value(self._config, option, arguments.color_from_light(pick.light, self._model.layer))
        self._picks[self._colour_in(option)] = pick

    def _colours(self) -> list[Option]:
        return [each for each in self._settings.method.used_options if each.kind == "color"]

    def _colour_in(self, option: Option) -> tuple[float, ...]:
        return tuple(self._config.get_property(option.argument).get_rgba())

    def _bias(self) -> tuple[float, ...]:
        return tuple(map(self._config.get_property, bias.NAMES))
