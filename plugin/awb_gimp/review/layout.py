"""Where each photo and each title lies in the grid. It needs no GTK."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from .sections import Section

PADDING = 6  # around a tile's picture, with its border
_CAPTION_HEIGHT, _TITLE_HEIGHT = 18, 30
_PICTURE_SHAPE = 0.7  # height over width; between the photos of phones and of cameras


class Row(NamedTuple):
    top: int
    height: int
    section: Section
    photos: list[int]  # none in a title's row


class Layout:
    def __init__(self, sections: Sequence[Section], width: int, columns: int) -> None:
        self.tile_width = width // columns
        across = max(self.tile_width - 2 * PADDING, 1)
        self.room = across, max(round(across * _PICTURE_SHAPE), 1)  # for its picture
        self.tile_height = self.room[1] + 2 * PADDING + _CAPTION_HEIGHT
        self.rows: list[Row] = []
        self.height = 0
        for section in sections:
            self._add(section, [], _TITLE_HEIGHT)
            for start in range(0, len(section.photos), columns):
                self._add(section, section.photos[start : start + columns], self.tile_height)
        self.order = [photo for row in self.rows for photo in row.photos]
        self._photo_rows = [row for row in self.rows if row.photos]
        self._row_of = {photo: at for at, row in enumerate(self._photo_rows) for photo in row.photos}

    def rows_between(self, top: float, bottom: float) -> list[Row]:
        first, last = (bisect_right(self.rows, each, key=lambda row: row.top) for each in (top, bottom))
        return self.rows[max(first - 1, 0) : last]

    def span_of(self, photo: int) -> tuple[int, int]:
        """The top and the bottom of its row, with the title if that stands right above."""
        row = self._photo_rows[self._row_of[photo]]
        is_first = row.photos[0] == row.section.photos[0]
        return row.top - (_TITLE_HEIGHT if is_first else 0), row.top + row.height

    def beside(self, photo: int, steps: int) -> int:
        return self.order[_within(self.order.index(photo) + steps, len(self.order))]

    def below(self, photo: int, rows: int) -> int:
        """In the same column, or as near as that row reaches."""
        at = self._row_of[photo]
        others = self._photo_rows[_within(at + rows, len(self._photo_rows))].photos
        return others[_within(self._photo_rows[at].photos.index(photo), len(others))]

    def between(self, one: int, other: int) -> list[int]:
        first, last = sorted(map(self.order.index, (one, other)))
        return self.order[first : last + 1]

    def _add(self, section: Section, photos: list[int], height: int) -> None:
        self.rows.append(Row(self.height, height, section, photos))
        self.height += height


def _within(index: int, count: int) -> int:
    return min(max(index, 0), count - 1)
