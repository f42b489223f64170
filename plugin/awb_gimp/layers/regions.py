"""Rectangles of a layer, and the selection over them."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ..libraries import Gegl, Gimp

_CACHE_SIZE, _FEW_TILES = "tile-cache-size", 4 << 20  # bytes


class Region(NamedTuple):
    """In a layer's own coordinates, unless it is said to be on the canvas."""

    x: int
    y: int
    width: int
    height: int

    @classmethod
    def of(cls, layer: Gimp.Drawable) -> "Region":
        return cls(0, 0, layer.get_width(), layer.get_height())

    @classmethod
    def on_canvas(cls, layer: Gimp.Drawable) -> "Region":
        return cls.of(layer).moved(*layer.get_offsets()[1:])

    @property
    def area(self) -> int:
        return self.width * self.height

    def moved(self, right: int, down: int) -> "Region":
        return self._replace(x=self.x + right, y=self.y + down)

    def within(self, other: "Region") -> "Region":
        """What the two share, which may have no area."""
        left, right = max(self.x, other.x), min(self.x + self.width, other.x + other.width)
        top, bottom = max(self.y, other.y), min(self.y + self.height, other.y + other.height)
        return Region(left, top, max(right - left, 0), max(bottom - top, 0))

    def lies_in(self, other: "Region") -> bool:
        """For the most part."""
        return 2 * self.within(other).area > self.area

    @property
    def rectangle(self) -> Gegl.Rectangle:
        return Gegl.Rectangle.new(*self)

    def window_in(self, picture: "Region") -> list[int]:
        """Where it lies, as `Correction.apply` takes it."""
        return [self.x - picture.x, self.y - picture.y, picture.width, picture.height]

    def blocks(self, pixels: int) -> Iterator["Region"]:
        """Pieces of about `pixels` that follow GIMP's tiles, so that no tile travels twice."""
        tile_width, tile_height = Gimp.tile_width(), Gimp.tile_height()
        across = max(pixels // tile_height // tile_width, 1) * tile_width
        down = max(pixels // min(across, self.width) // tile_height, 1) * tile_height
        for y, height in _cuts(self.y, self.height, down, tile_height):
            for x, width in _cuts(self.x, self.width, across, tile_width):
                yield Region(x, y, width, height)


Reader = Callable[[Region], bytes]


def _cuts(start: int, length: int, step: int, tile: int) -> Iterator[tuple[int, int]]:
    for at in range(start - start % tile, start + length, step):
        yield max(at, start), min(at + step, start + length) - max(at, start)


def read(layer: Gimp.Drawable, region: Region, format_name: str) -> bytes:
    # A buffer keeps every tile that it has fetched, so each read gets a new one.
    return read_from(layer.get_buffer(), region, format_name)


def read_from(buffer: Gegl.Buffer, region: Region, format_name: str) -> bytes:
    data: bytes = buffer.get(region.rectangle, 1.0, format_name, Gegl.AbyssPolicy.NONE)
    return data


@contextmanager
def few_tiles_kept() -> Iterator[None]:
    """Lets one buffer serve a whole layer in flat memory. Each new one costs about nine calls to GIMP."""
    config = Gegl.config()
    usual = config.get_property(_CACHE_SIZE)
    config.set_property(_CACHE_SIZE, _FEW_TILES)
    try:
        yield
    finally:
        config.set_property(_CACHE_SIZE, usual)


def write(buffer: Gegl.Buffer, region: Region, format_name: str, data: bytes) -> None:
    buffer.set(region.rectangle, format_name, data)
    buffer.flush()


def selection_bounds(image: Gimp.Image) -> Region | None:
    """On the canvas."""
    exists, left, top, right, bottom = Gimp.Selection.bounds(image)[1:]
    return Region(left, top, right - left, bottom - top) if exists else None


def read_selection(image: Gimp.Image, region: Region, rows: Iterable[int] | None = None) -> bytes:
    """The selection over a `region` on the canvas, in 8 bits: all of it, or just these rows of it."""
    selection, (x, y) = image.get_selection(), region[:2]
    if rows is None:
        return read(selection, region, "Y u8")
    lines, band, buffer = [], None, None
    for row in rows:
        if buffer is None or band != (y + row) // Gimp.tile_height():
            band, buffer = (y + row) // Gimp.tile_height(), selection.get_buffer()
        lines.append(read_from(buffer, Region(x, y + row, region.width, 1), "Y u8"))
    return b"".join(lines)
