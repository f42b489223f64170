"""What the user can do with the selected photos."""

from collections.abc import Callable, Sequence

from ..engine import Engine
from ..engine_types import PhotoState
from .errands import Errands, Steps
from .grid import Grid
from .texts import PROPOSED

Adjust = Callable[[int, str], str | None]  # the full dialog on a photo, from one correction to another


class Actions:
    """Each notes its photos at the key's press, since the user may move on before the engine is free."""

    def __init__(
        self,
        engine: Engine,
        grid: Grid,
        errands: Errands,
        adjust: Adjust,
        until_measured: Callable[[Sequence[int]], Steps],
        on_decided: Callable[[], None],
    ) -> None:
        self._engine, self._grid, self._errands = engine.do_patiently, grid, errands
        self._adjust, self._until_measured, self._on_decided = adjust, until_measured, on_decided
        self._selection = grid.selection
        self.can_undo = False

    def has_photo(self) -> bool:
        return self._selection.current is not None

    def group(self) -> list[int]:
        """The members of the current photo's."""
        current = self._selection.current
        return [] if current is None else self._groups_of([current])

    def others(self) -> list[int]:
        """Those to which the current photo can give its correction."""
        current = self._selection.current
        selected = [each for each in self._selection.targets if each != current]
        return selected or [each for each in self.group() if each != current]

    def can_move_out(self) -> bool:
        return any(self._photos[each]["group"] for each in self._selection.targets)

    def accept(self) -> None:
        self._settle(self._engine.accept)

    def leave_as_shot(self) -> None:
        self._settle(self._engine.leave_as_shot)

    def take_alternative(self, place: int) -> None:
        if (current := self._selection.current) is not None:
            self._decide(self._taking(current, self._selection.targets, place))

    def nudge(self, warmth: float, tint: float) -> None:
        self._decide(_once(self._engine.nudge_reviewed, self._selection.targets, warmth, tint))

    def open_dialog(self) -> None:
        if (current := self._selection.current) is not None:
            self._decide(self._adjusting(current, self._selection.targets))

    def give(self) -> None:
        if others := self.others():
            self._decide(_once(self._engine.give_to_others, self._selection.current, others))

    def move_out(self) -> None:
        self._decide(self._moving_out(self._selection.targets))

    def undo(self) -> None:
        self._decide(self._undoing())

    @property
    def _photos(self) -> dict[int, PhotoState]:
        return self._grid.photos

    def _groups_of(self, photos: list[int]) -> list[int]:
        groups = {self._photos[each]["group"] for each in photos} - {None}
        return [number for number, each in self._photos.items() if each["group"] in groups]

    def _settle(self, request: Callable[[list[int]], None]) -> None:
        """And go on to the next photo that is undecided."""
        if (current := self._selection.current) is None:
            return
        targets, order, photos = self._selection.targets, self._grid.layout.order, self._photos
        self._decide(_once(request, targets))
        settled, later = set(targets), order[order.index(current) + 1 :]
        undecided = (each for each in later if photos[each]["decision"] == PROPOSED and each not in settled)
        self._grid.go_to(next(undecided, current))

    def _taking(self, current: int, photos: list[int], place: int) -> Steps:
        yield from self._until_measured([current])
        ids = list(self._engine.review_alternatives(current))
        if place >= len(ids):
            return
        for photo in self._engine.needing_own_alternative(current, photos, ids[place]):
            yield from self._until_measured([photo])
            self._engine.prepare_alternative(photo, ids[place])
            yield
        self._engine.take_alternative(current, photos, ids[place])

    def _adjusting(self, current: int, photos: list[int]) -> Steps:
        if adjusted := self._adjust(current, self._engine.reviewed_as_json(current)):
            self._engine.take_adjusted(current, photos, adjusted)
        yield

    def _moving_out(self, photos: list[int]) -> Steps:
        yield from self._until_measured(self._groups_of(photos))
        self._engine.move_out(photos)

    def _undoing(self) -> Steps:
        if photos := self._engine.undo_decision():
            self._grid.select(photos)
        yield

    def _decide(self, steps: Steps) -> None:
        def then_shown() -> Steps:
            try:
                yield from steps
            finally:  # a decision that could not be saved holds even so
                self._on_decided()

        self._grid.was_used = True
        self._errands.decide(then_shown())


def _once(request: Callable[..., object], *arguments: object) -> Steps:
    request(*arguments)
    yield
