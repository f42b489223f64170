"""Draws the result, with the original beside it and marks on top."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..layers.regions import Region
from ..libraries import GdkPixbuf
from ..ui.picture import Picture, Size
from .viewport import Spot

_WHITE, _BLACK = 0xFFFFFFFF, 0x000000FF
_MARK_GAP, _MARK_ARM = 4, 7  # a cross with an open middle, so that the spot itself shows
_CORNER_RADIUS, _PATCH_RADIUS = 3, 1
_DOT_SPACING = 6


class Marks(NamedTuple):
    picks: Sequence[tuple[Spot, Spot]] = ()  # the top left and the bottom right of each
    corners: Sequence[Spot] = ()  # of a chart, in order round it
    patches: Sequence[Spot] = ()

    def moved(self, move: Callable[[Spot], Spot]) -> "Marks":
        picks = [(move(start), move(end)) for start, end in self.picks]
        return Marks(picks, list(map(move, self.corners)), list(map(move, self.patches)))


def corners_of(area: Region) -> tuple[Spot, Spot]:
    return (area.x, area.y), (area.x + area.width, area.y + area.height)


class PictureArea:
    """Places are in GTK's units."""

    def __init__(self) -> None:
        self.widget = Picture()
        self.split = 0.5  # the share, from the left, that shows the original
        self.marks = Marks()
        self._before: GdkPixbuf.Pixbuf | None = None
        self._after: GdkPixbuf.Pixbuf | None = None
        self._drawn: GdkPixbuf.Pixbuf

    @property
    def is_split(self) -> bool:
        return self._before is not None

    def keep(self, after: bytes, before: bytes, size: Size) -> None:
        self._after = self.widget.pixbuf_of(after, size)
        self._before = self.widget.pixbuf_of(before, size) if before else None

    def draw(self) -> None:
        if self._after is None:
            return
        self._drawn, scale = self._after.copy(), self.widget.get_scale_factor()
        width, height = self._after.get_width() // scale, self._after.get_height() // scale
        if self._before and (split := round(self.split * width)):
            self._before.copy_area(0, 0, split * scale, height * scale, self._drawn, 0, 0)
            self._fill(split, 0, 1, height, _WHITE)
        picks, corners, patches = self.marks
        for index, corner in enumerate(corners):
            self._dotted_line(corners[index - 1], corner)
        for points, radius in ((patches, _PATCH_RADIUS), (corners, _CORNER_RADIUS)):
            for point in points:
                self._square(point, radius)
        for (left, top), (right, bottom) in picks:
            if max(right - left, bottom - top) > 2 * _MARK_GAP:
                self._frame(round(left), round(top), round(right - left), round(bottom - top))
            else:
                self._cross(int((left + right) / 2), int((top + bottom) / 2))
        self.widget.show_pixbuf(self._drawn)

    def _dotted_line(self, start: Spot, end: Spot) -> None:
        dots = math.ceil(math.dist(start, end) / _DOT_SPACING)
        for dot in range(dots):
            x, y = (first + (last - first) * dot / dots for first, last in zip(start, end, strict=True))
            self._square((x, y), 0)

    def _square(self, middle: Spot, radius: int) -> None:
        for colour, reach in ((_BLACK, radius + 1), (_WHITE, radius)):
            side = 2 * reach + 1
            self._fill(round(middle[0]) - reach, round(middle[1]) - reach, side, side, colour)

    def _frame(self, x: int, y: int, width: int, height: int) -> None:
        sides = (x, y, width, 1), (x, y + height, width + 1, 1), (x, y, 1, height), (x + width, y, 1, height)
        self._lines(sides)

    def _cross(self, x: int, y: int) -> None:
        starts = 1 - _MARK_GAP - _MARK_ARM, _MARK_GAP
        self._lines([(x + start, y, _MARK_ARM, 1) for start in starts])
        self._lines([(x, y + start, 1, _MARK_ARM) for start in starts])

    def _lines(self, lines: Sequence[tuple[int, int, int, int]]) -> None:
        """White with a black rim, which shows on any picture."""
        for colour, rim in ((_BLACK, 1), (_WHITE, 0)):
            for x, y, width, height in lines:
                self._fill(x - rim, y - rim, width + 2 * rim, height + 2 * rim, colour)

    def _fill(self, x: int, y: int, width: int, height: int, colour: int) -> None:
        drawn, scale = self._drawn, self.widget.get_scale_factor()
        left, right = max(x * scale, 0), min((x + width) * scale, drawn.get_width())
        top, bottom = max(y * scale, 0), min((y + height) * scale, drawn.get_height())
        if left < right and top < bottom:
            drawn.new_subpixbuf(left, top, right - left, bottom - top).fill(colour)
