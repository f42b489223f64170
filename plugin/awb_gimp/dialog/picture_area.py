"""Draws the result in the monitor's colours, with the original beside it and marks on top."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..libraries import Gimp
from ..ui.toolkit import GimpUi
from .viewport import Spot

_WHITE, _BLACK = (255, 255, 255), (0, 0, 0)
_MARK_GAP, _MARK_ARM = 4, 7  # a cross with an open middle, so that the spot itself shows
_CORNER_RADIUS, _PATCH_RADIUS = 3, 1
_DOT_SPACING = 6


class Marks(NamedTuple):
    clicks: Sequence[Spot] = ()
    corners: Sequence[Spot] = ()  # of a chart, in order round it
    patches: Sequence[Spot] = ()


class PictureArea:
    def __init__(self) -> None:
        self.widget = GimpUi.PreviewArea.new()
        self.widget.set_color_config(Gimp.get_color_configuration())  # as on the canvas
        self.widget.connect("size-allocate", lambda *_: self.draw())
        self.size = (1, 1)
        self.before = self.after = b""
        self.split = 0.0  # the share, from the left, that shows the original
        self.marks = Marks()  # in shown pixels

    def draw(self) -> None:
        width, height = self.size
        room = self.widget.get_allocation()
        if not self.after or (room.width, room.height) != self.size:
            return  # its new size is on the way
        self._paint(self.after, width)
        if self.before and (split := round(self.split * width)):
            self._paint(self.before, split)
            self._fill(split, 0, 1, height, _WHITE)
        clicks, corners, patches = self.marks
        for index, corner in enumerate(corners):
            self._dotted_line(corners[index - 1], corner)
        for points, radius in ((patches, _PATCH_RADIUS), (corners, _CORNER_RADIUS)):
            for point in points:
                self._square(point, radius)
        for x, y in clicks:
            self._cross(round(x), round(y))

    def _paint(self, pixels: bytes, columns: int) -> None:
        width, height = self.size
        stride = len(pixels) // height
        kind = Gimp.ImageType.RGBA_IMAGE if stride == 4 * width else Gimp.ImageType.RGB_IMAGE
        self.widget.draw(0, 0, columns, height, kind, pixels, stride)

    def _dotted_line(self, start: Spot, end: Spot) -> None:
        dots = math.ceil(math.dist(start, end) / _DOT_SPACING)
        for dot in range(dots):
            x, y = (first + (last - first) * dot / dots for first, last in zip(start, end, strict=True))
            self._square((x, y), 0)

    def _square(self, middle: Spot, radius: int) -> None:
        for colour, reach in ((_BLACK, radius + 1), (_WHITE, radius)):
            side = 2 * reach + 1
            self._fill(round(middle[0]) - reach, round(middle[1]) - reach, side, side, colour)

    def _cross(self, x: int, y: int) -> None:
        for colour, rim in ((_BLACK, 1), (_WHITE, 0)):
            long, thick = _MARK_ARM + 2 * rim, 1 + 2 * rim
            for start in (1 - _MARK_GAP - _MARK_ARM - rim, _MARK_GAP - rim):
                self._fill(x + start, y - rim, long, thick, colour)
                self._fill(x - rim, y + start, thick, long, colour)

    def _fill(self, x: int, y: int, width: int, height: int, colour: tuple[int, int, int]) -> None:
        left, top = max(x, 0), max(y, 0)
        right, bottom = min(x + width, self.size[0]), min(y + height, self.size[1])
        if left < right and top < bottom:
            self.widget.fill(left, top, right - left, bottom - top, *colour)
