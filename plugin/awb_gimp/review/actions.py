"""What the user can do with the selected photos."""

from collections.abc import Callable
from functools import partial

from ..engine import Engine
from ..engine_types import ReviewState
from ..language import _
from .errands import Errands, Steps
from .grid import Grid
from .side_panel import Action
from .texts import ADJUSTED, PROPOSED

Adjust = Callable[[int, str], str | None]  # the full dialog on a photo, from one correction to another


class Actions:
    """Each notes its photos at the key's press, since the user may move on before the engine is free."""

    def __init__(
        self, engine: Engine, grid: Grid, errands: Errands, adjust: Adjust, on_decided: Callable[[], None]
    ) -> None:
        self._engine, self._grid, self._errands = engine.do_patiently, grid, errands
        self._adjust, self._on_decided = adjust, on_decided
        self._selection = grid.selection
        self.state: ReviewState = {"photos": [], "doubtful": [], "can_undo": False}

    def listed(self) -> list[Action]:
        def has_photo() -> bool:
            return self._selection.current is not None

        return [
            Action(
                _("Accept"),
                _("Keep the result that is shown, and go on."),
                "a",
                self.accept,
                has_photo,
            ),
            Action(
                _("Leave as shot"),
                _("Copy the photo unchanged, and go on."),
                "s",
                partial(self._settle, self._engine.leave_as_shot),
                has_photo,
            ),
            Action(
                _("Full dialog…"),
                _("Adjust this photo. The other selected photos get the same correction."),
                "d",
                self.open_dialog,
                has_photo,
            ),
            Action(
                _("Give to the others"),
                _("Give this photo's correction to the other selected photos, or else to its group."),
                "c",
                self._give,
                lambda: bool(self._others()),
            ),
            Action(
                _("Select its group"),
                _("The next action is then for the whole group."),
                "g",
                lambda: self._grid.select(self._group()),
                lambda: bool(self._group()),
            ),
            Action(
                _("Move out of its group"),
                _("Estimate the photo by itself, and its group without it."),
                "m",
                self._move_out,
                lambda: any(self.state["photos"][each]["group"] for each in self._selection.targets),
            ),
            Action(
                _("Undo"),
                _("Take the last decision back."),
                "<Primary>z",
                lambda: self._decide(self._undoing()),
                lambda: self.state["can_undo"],
            ),
        ]

    def accept(self) -> None:
        self._settle(self._engine.accept)

    def take_reading(self, place: int) -> None:
        if (current := self._selection.current) is not None:
            self._decide(self._reading(current, self._selection.targets, place))

    def open_dialog(self) -> None:
        if (current := self._selection.current) is not None:
            self._decide(self._adjusting(current, self._selection.targets))

    def _settle(self, request: Callable[[list[int]], None]) -> None:
        """And go on to the next photo that is undecided."""
        if (current := self._selection.current) is None:
            return
        targets, order, photos = self._selection.targets, self._grid.layout.order, self.state["photos"]
        self._decide(_once(request, targets))
        settled, later = set(targets), order[order.index(current) + 1 :]
        undecided = (each for each in later if photos[each]["decision"] == PROPOSED and each not in settled)
        self._grid.go_to(next(undecided, current))

    def _give(self) -> None:
        if others := self._others():
            self._decide(_once(self._engine.give_to_others, self._selection.current, others))

    def _move_out(self) -> None:
        self._decide(_once(self._engine.move_out, self._selection.targets))

    def _group(self) -> list[int]:
        current, photos = self._selection.current, self.state["photos"]
        group = None if current is None else photos[current]["group"]
        return [number for number, each in enumerate(photos) if each["group"] == group] if group else []

    def _others(self) -> list[int]:
        current = self._selection.current
        selected = [each for each in self._selection.targets if each != current]
        return selected or [each for each in self._group() if each != current]

    def _reading(self, current: int, photos: list[int], place: int) -> Steps:
        reading = self._engine.reading_names(current)[place]
        for photo in photos:
            self._engine.prepare_reading(photo, reading)
            yield
        self._engine.take_reading(photos, reading)

    def _adjusting(self, current: int, photos: list[int]) -> Steps:
        if correction := self._adjust(current, self._engine.reviewed_as_json(current)):
            self._engine.take_adjusted(current, photos, correction, ADJUSTED)
        yield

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
