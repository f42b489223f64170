"""What a click in the picture does: it names a gray, one for each of two lights, or skin."""

from .. import arguments, catalog
from ..catalog import AUTO, SKIN, Option
from ..ui.settings import Settings
from .preview_model import PreviewModel
from .viewport import Spot


class Clicks:
    def __init__(self, settings: Settings, model: PreviewModel) -> None:
        self._settings, self._model, self._config = settings, model, settings.config
        self._spots: dict[tuple[float, ...], Spot] = {}  # by their colour, which undo may bring back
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
    def spots(self) -> list[Spot]:
        return [self._spots[key] for key in map(self._colour_in, self.pinned) if key in self._spots]

    def gray(self, light: list[float], spot: Spot, job: str | None) -> None:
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
                self._pin(option, light, spot, keeping=grays)
            else:  # a job keeps its curves, and the sliders do the rest
                for name, value in self._model.neutral_bias(light).items():
                    self._config.set_property(name, value)

    def skin(self, light: list[float], spot: Spot) -> None:
        with self._config.freeze_notify():
            self._settings.choose(AUTO)
            self._start_afresh()
            self._pin(catalog.merged_options()[SKIN], light, spot, keeping=[])

    def forget(self) -> None:
        self._last_gray = ""
        with self._config.freeze_notify():
            for option in self._colours():
                arguments.set_value(self._config, option, None)

    def _start_afresh(self) -> None:
        self._settings.measure_this_picture()
        self._settings.clear_bias()  # or the spot would not come out right
        self._config.set_property("strength", 1.0)

    def _pin(self, option: Option, light: list[float], spot: Spot, keeping: list[Option]) -> None:
        for other in self._colours():
            if other not in keeping:
                arguments.set_value(self._config, other, None)
        arguments.set_value(self._config, option, arguments.color_from_light(light, self._model.layer))
        self._spots[self._colour_in(option)] = spot

    def _colours(self) -> list[Option]:
        return [each for each in self._settings.method.used_options if each.kind == "color"]

    def _colour_in(self, option: Option) -> tuple[float, ...]:
        return tuple(self._config.get_property(option.argument).get_rgba())
