"""The window's work for the engine, done while the measuring thread leaves the engine free."""

from collections import OrderedDict, deque
from collections.abc import Callable, Iterator

from ..engine import Engine
from ..problem import EngineLost, Problem
from ..ui.jobs import Jobs

Steps = Iterator[None]  # each step asks the engine once, or briefly

_WAIT = 10  # milliseconds
_DONE = object()


class Errands:
    """Decisions go first, in their order. Of each kind of painting, only the latest is done."""

    def __init__(self, engine: Engine, jobs: Jobs, on_refusal: Callable[[str], None]) -> None:
        self._engine, self._jobs, self._on_refusal = engine, jobs, on_refusal
        self._decisions: deque[Steps] = deque()
        self._paintings: OrderedDict[str, Steps] = OrderedDict()
        self._is_stepping = False

    def decide(self, steps: Steps) -> None:
        self._decisions.append(steps)
        self._go_on()

    def paint(self, kind: str, steps: Steps, first: bool = False) -> None:
        self._paintings[kind] = steps
        if first:
            self._paintings.move_to_end(kind, last=False)
        self._go_on()

    def finish_decisions(self) -> None:
        while self._decisions:
            self._step()

    def _go_on(self, delay: int = 0) -> None:
        if self._decisions or self._paintings:
            self._jobs.soon("errand", self._step_if_free, delay, low=True)

    def _step_if_free(self) -> None:
        if self._is_stepping:  # in the full dialog, which has a main loop of its own
            return
        is_busy = self._engine.is_busy
        if not is_busy:
            self._step()
        self._go_on(_WAIT if is_busy else 0)

    def _step(self) -> None:
        if self._decisions:
            if self._is_over(self._decisions[0]):
                self._decisions.popleft()
        elif self._paintings:
            kind, steps = next(iter(self._paintings.items()))
            if self._is_over(steps) and self._paintings[kind] is steps:
                del self._paintings[kind]

    def _is_over(self, steps: Steps) -> bool:
        self._is_stepping = True
        try:
            return next(steps, _DONE) is _DONE
        except EngineLost:
            raise
        except Problem as problem:
            self._on_refusal(str(problem))
            return True
        finally:
            self._is_stepping = False
