"""Undo and redo inside the dialog. Each step is a copy of its settings."""

from typing import Any

from ..libraries import Gegl, Gimp

_NO_SETTINGS = ("procedure", "run-mode", "image", "drawables")


class History:
    def __init__(self, config: Gimp.ProcedureConfig) -> None:
        self._config = config
        self._names = [each.name for each in config.list_properties() if each.name not in _NO_SETTINGS]
        self._steps, self._place = [self._settings()], 0

    @property
    def can_undo(self) -> bool:
        return self._place > 0

    def note(self) -> None:
        """Make the settings a step, if they have changed."""
        settings = self._settings()
        if _differences(settings, self._steps[self._place]):
            self._place += 1
            self._steps[self._place :] = [settings]

    def undo(self) -> None:
        self._go(-1)

    def redo(self) -> None:
        self._go(1)

    def _go(self, steps: int) -> None:
        self.note()
        self._place = min(max(self._place + steps, 0), len(self._steps) - 1)
        wanted = self._steps[self._place]
        with self._config.freeze_notify():
            for name in _differences(wanted, self._settings()):
                self._config.set_property(name, _copied(wanted[name]))

    def _settings(self) -> dict[str, Any]:
        return {name: _copied(self._config.get_property(name)) for name in self._names}


def _copied(value: Any) -> Any:
    return value.duplicate() if isinstance(value, Gegl.Color) else value


def _differences(first: dict[str, Any], second: dict[str, Any]) -> list[str]:
    def plain(value: Any) -> Any:
        return tuple(value.get_rgba()) if isinstance(value, Gegl.Color) else value

    return [name for name in first if plain(first[name]) != plain(second[name])]
