"""Which part of a layer a view shows, and how large."""

from ..layers.regions import Region

_ZOOMS = tuple(2.0**power for power in range(-6, 4))
_LEAST_STEP = 1.2  # a smaller step up from the fitted size would look like none
_CLOSE_UP = 0.4  # of the width and the height

Spot = tuple[float, float]


class Viewport:
    """A `point` is in the pixels of the shown picture, and a `spot` in those of the layer."""

    def __init__(self, width: int, height: int) -> None:
        self.room = (1, 1)
        self._width, self._height = width, height
        self._centre = (width / 2, height / 2)
        self._zoom: float | None = None  # None fits the room

    def fit_to(self, width: int, height: int) -> None:
        """The whole image may have another size than the layer."""
        if (width, height) != (self._width, self._height):
            self._width, self._height, self._centre, self._zoom = width, height, (width / 2, height / 2), None

    @property
    def zoom(self) -> float:
        return self._zoom or self._fitting_zoom

    @property
    def is_zoomed(self) -> bool:
        return self._zoom is not None

    @property
    def region(self) -> Region:
        left, width = _span(self._centre[0], self.room[0] / self.zoom, self._width)
        top, height = _span(self._centre[1], self.room[1] / self.zoom, self._height)
        return Region(left, top, width, height)

    @property
    def size(self) -> tuple[int, int]:
        width, height = (max(round(length * self.zoom), 1) for length in self.region[2:])
        return min(width, self.room[0]), min(height, self.room[1])

    def spot_at(self, point: tuple[float, float]) -> tuple[float, float]:
        return self.region.x + point[0] / self.zoom, self.region.y + point[1] / self.zoom

    def point_of(self, spot: tuple[float, float]) -> tuple[int, int]:
        return round((spot[0] - self.region.x) * self.zoom), round((spot[1] - self.region.y) * self.zoom)

    def area_between(self, first: Spot, second: Spot) -> Region:
        """The pixels of the layer in the rectangle with these two points for corners, as far as it shows."""
        (x, y, width, height), spots = self.region, (self.spot_at(first), self.spot_at(second))
        left, right = sorted(round(_within(spot[0], x, x + width)) for spot in spots)
        top, bottom = sorted(round(_within(spot[1], y, y + height)) for spot in spots)
        left, top = min(left, x + width - 1), min(top, y + height - 1)
        return Region(left, top, max(right - left, 1), max(bottom - top, 1))

    def close_up(self, area: Region) -> Region:
        """What the view would show if it were zoomed in on the area."""
        if self.is_zoomed:
            return self.region
        share = max(_CLOSE_UP, area.width / self._width, area.height / self._height)
        left, width = _span(area.x + area.width / 2, share * self._width, self._width)
        top, height = _span(area.y + area.height / 2, share * self._height, self._height)
        return Region(left, top, width, height)

    def zoom_to(self, zoom: float | None, point: tuple[float, float]) -> None:
        """What is at `point` stays in its place in the room."""
        spot, (width, height) = self.spot_at(point), self.size
        self._zoom = zoom
        self._centre = (
            spot[0] + (width / 2 - point[0]) / self.zoom,
            spot[1] + (height / 2 - point[1]) / self.zoom,
        )

    def zoom_in(self, point: tuple[float, float]) -> None:
        self.zoom_to(next((each for each in _ZOOMS if each > self.zoom * _LEAST_STEP), self._zoom), point)

    def zoom_out(self, point: tuple[float, float]) -> None:
        steps = [each for each in _ZOOMS if self._fitting_zoom * _LEAST_STEP < each < self.zoom]
        self.zoom_to(max(steps, default=None), point)

    def pan(self, right: float, down: float) -> None:
        """Move the view by so many shown pixels."""
        half_width, half_height = (length / 2 for length in self.region[2:])
        x = _within(self._centre[0], half_width, self._width - half_width)
        y = _within(self._centre[1], half_height, self._height - half_height)
        self._centre = (x + right / self.zoom, y + down / self.zoom)

    @property
    def _fitting_zoom(self) -> float:
        return min(self.room[0] / self._width, self.room[1] / self._height)


def _span(centre: float, length: float, whole: int) -> tuple[int, int]:
    length = round(_within(length, 1, whole))
    return round(_within(centre - length / 2, 0, whole - length)), length


def _within(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)
