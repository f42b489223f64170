"""The dialog's settings, which GIMP's config holds: the method, and the values of its options."""

from collections.abc import Mapping
from typing import Any

from .. import arguments, catalog
from ..catalog import Method, Option
from ..libraries import Gimp
from . import bias


class Settings:
    def __init__(self, config: Gimp.ProcedureConfig) -> None:
        self.config = config
        self._remembered: dict[str, dict[str, Any]] = {}
        self.is_picked = False  # the method and its options are those of a small picture

    @property
    def method(self) -> Method:
        return catalog.methods()[self.config.get_property("method")]

    def choose(self, id: str) -> None:
        """Methods share argument names, so one method's values must not leak into the next."""
        old, new, config = self.method, catalog.methods()[id], self.config
        if new is old:
            return
        self.is_picked = False
        self._remembered[old.id] = {each.name: arguments.value_of(config, each) for each in old.used_options}
        with config.freeze_notify():
            for option in new.used_options:
                if _is_particular(option, new, old):
                    value = self._remembered.get(id, {}).get(option.name, option.default)
                    arguments.set_value(config, option, value)
            config.set_property("method", id)

    def clear_bias(self) -> None:
        """Put the temperature and the tint back to what was found."""
        for name in bias.ARGUMENTS:
            self.config.set_property(name, 0.0)

    def measure_this_picture(self) -> None:
        """Go by the method again, and not by a correction that was pasted, or by a reference."""
        for name in (arguments.CORRECTION, arguments.REFERENCE):
            self.config.set_property(name, "")
        self.config.set_property(arguments.CORRECTION_BIAS["strength"], 1.0)

    def forget_the_photo(self) -> None:
        """Drop what the user said of one photo, and would be wrong of the next."""
        self.measure_this_picture()
        self.config.set_property(catalog.CORNERS, "")
        for option in catalog.merged_options().values():
            if option.kind == "color" and option.argument != "color":  # Gray Point keeps its colour
                arguments.set_value(self.config, option, None)

    def pick(self, id: str, options: Mapping[str, Any], layer: Gimp.Drawable) -> None:
        """Take one of the photo's alternatives."""
        with self.config.freeze_notify():
            self.measure_this_picture()
            self.adopt(id, options, layer)
        self.is_picked = True

    def adopt(self, id: str, options: Mapping[str, Any], layer: Gimp.Drawable) -> None:
        """Take this method with these options, in the engine's form, and the rest at their defaults.

        The brightness stays, unless it is among them.
        """
        options = {catalog.BRIGHTEN: self.config.get_property(catalog.BRIGHTEN), **options}
        with self.config.freeze_notify():
            self.choose(id)
            for option in self.method.used_options:
                value = options.get(option.name, option.default)
                if option.kind == "color" and value is not None:
                    value = arguments.color_from_light(value, layer)
                arguments.set_value(self.config, option, value)


def _is_particular(option: Option, new: Method, old: Method) -> bool:
    if option.kind == "color":  # a gray that was clicked is gray for the next method too
        return False
    has_own_default = catalog.merged_options()[option.argument].default != option.default
    return has_own_default or (option.name in new.own and option.name in old.own)
