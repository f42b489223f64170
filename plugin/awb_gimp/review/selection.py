"""The current photo, and those that an action is for."""

from collections.abc import Iterable

from .layout import Layout


class Selection:
    def __init__(self) -> None:
        self.current: int | None = None
        self.photos: set[int] = set()
        self._anchor = 0  # where a range starts

    @property
    def targets(self) -> list[int]:
        if self.current is None:
            return []
        return sorted(self.photos) or [self.current]

    def go_to(self, photo: int) -> None:
        self.current = self._anchor = photo
        self.photos = {photo}

    def extend_to(self, photo: int, layout: Layout) -> None:
        self.current, self.photos = photo, set(layout.between(self._anchor, photo))

    def toggle(self, photo: int) -> None:
        self.current = self._anchor = photo
        self.photos ^= {photo}

    def select(self, photos: Iterable[int]) -> None:
        """The current photo stays so, if it is among them."""
        if not (photos := list(photos)):
            return
        if self.current not in photos:
            self.go_to(photos[0])
        self.photos = set(photos)
