"""How far the user has moved temperature and tint from what was found, and where the config holds that."""

from typing import Literal

from .. import arguments, catalog
from ..libraries import Gimp

NAMES = ("warmth", "tint")
ARGUMENTS = (
    *NAMES,
    *(f"second-{name}" for name in NAMES),
    *(arguments.CORRECTION_BIAS[name] for name in NAMES),
)

Light = Literal["all", "first", "second"]


class Bias:
    """Of all the light, or of one of two. The options `warmth` and `tint` move both lights."""

    def __init__(self, config: Gimp.ProcedureConfig, light: Light = "all") -> None:
        self._config, self._light = config, light

    def get(self, name: str) -> float:
        own = self._config.get_property(f"second-{name}") if self._light == "second" else 0
        return float(self._config.get_property(self._common(name)) + own)

    def set(self, name: str, value: float) -> None:
        """As far as the options reach."""
        config, second, change = self._config, f"second-{name}", _within_reach(name, value) - self.get(name)
        with config.freeze_notify():
            if self._light == "second":
                config.set_property(second, _within_reach(name, config.get_property(second) + change))
                return
            config.set_property(self._common(name), _within_reach(name, value))
            if self._light == "first":  # the second stays where it is
                config.set_property(second, _within_reach(name, config.get_property(second) - change))

    def _common(self, name: str) -> str:
        return arguments.CORRECTION_BIAS[name] if self._config.get_property(arguments.CORRECTION) else name


def reach(name: str) -> tuple[float, float]:
    option = catalog.merged_options()[name]
    return option.minimum, option.maximum


def _within_reach(name: str, value: float) -> float:
    low, high = reach(name)
    return min(max(value, low), high)
