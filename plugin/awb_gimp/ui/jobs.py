"""Work that a dialog does between the user's actions. Any failure of it ends the dialog."""

from collections.abc import Callable, Iterator
from typing import Any

from ..libraries import GLib

_DONE = object()


class Jobs:
    def __init__(self, on_failure: Callable[[], None]) -> None:
        self.failure: Exception | None = None
        self._on_failure = on_failure
        self._waiting: dict[str, int] = {}
        self._stopped = False

    def now(self, work: Callable[..., object], *arguments: Any) -> None:
        """GTK would only print what a handler raises, and carry on."""
        try:
            if not self._stopped:
                work(*arguments)
        except Exception as failure:
            self.failure = failure
            self.stop()
            self._on_failure()

    def soon(self, name: str, work: Callable[[], object], delay: int = 0, low: bool = False) -> None:
        """After `delay` milliseconds, once the dialog is idle. One run serves all who ask until then."""

        def run() -> bool:
            del self._waiting[name]
            self.now(work)
            return False

        if name not in self._waiting and not self._stopped:
            priority = GLib.PRIORITY_LOW if low else GLib.PRIORITY_DEFAULT_IDLE
            self._waiting[name] = GLib.timeout_add(delay, run, priority=priority)

    def after_rest(self, name: str, work: Callable[[], object], delay: int) -> None:
        """Once nobody has asked for `delay` milliseconds."""
        self.cancel(name)
        self.soon(name, work, delay)

    def stepwise(self, name: str, steps: Iterator[None]) -> None:
        def step() -> None:
            if next(steps, _DONE) is not _DONE:
                self.soon(name, step, low=True)

        self.cancel(name)
        self.soon(name, step, low=True)

    def is_waiting(self, name: str) -> bool:
        return name in self._waiting

    def cancel(self, name: str) -> None:
        if name in self._waiting:
            GLib.source_remove(self._waiting.pop(name))

    def stop(self) -> None:
        self._stopped = True
        for name in list(self._waiting):
            self.cancel(name)
