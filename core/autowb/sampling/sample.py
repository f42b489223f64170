"""The sample as methods see it: which pixels vote, and their values in each domain.

Colours are planar: (3, N) for the voters, (3, H, W) for the grid. They are in the picture's own
primaries, finite and never negative. Methods must not write to them.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..capture import UNKNOWN, Capture
from ..colour.curves import LINEAR, SRGB_CURVE, Curve
from ..colour.pixels import to_light
from ..colour.space import Space
from ..errors import Error
from .borders import photo_cells
from .grid import Places, take_grid
from .info_bars import without_bars
from .round_field import field_cells

# In linear light: sRGB codes 254, 240 and 2, each with half a code to spare.
BLOWN, NEAR_WHITE, BLACK = 0.9866, 0.867, 0.00076
_DIMMEST_WHITE, _FOURTEEN_BITS = 0.0003, 0.051  # the top of 8 and of 14 bits among 16, as sRGB decodes them
_BRIGHT_QUANTILE, _BRIGHT_LEVEL = 0.98, 0.6  # a well exposed picture has at least that level there
_SPECKS = 0.001  # of a picture
_HEADROOM = 1.015  # above a picture's top, so that scaling it clips none of its grain
_LARGEST = 1e12  # beyond any real light, and small enough to square in single precision
_TOO_FEW, _TOO_DIM = 0.02, 0.01
_SOFT_EDGE = 0.1
_FEW_VOTERS = 8192


@dataclass(frozen=True, eq=False)
class Sample:
    linear_grid: np.ndarray
    visible: np.ndarray  # (H, W): selected, not transparent, and a proper number
    space: Space
    masked: bool  # the user chose these pixels
    places: Places
    domain: str = "linear"
    exclude_clipped: bool = True
    capture: Capture = UNKNOWN

    @classmethod
    def of(
        cls, pixels: np.ndarray, mask: np.ndarray | None, space: Space, capture: Capture = UNKNOWN
    ) -> "Sample":
        grid, visible, places = take_grid(pixels, mask)
        with np.errstate(all="ignore"):
            light = to_light(grid, space.curve).reshape(3, *visible.shape)
        if grid.dtype.kind == "f":
            visible = visible & ((light >= 0) & (light < _LARGEST)).all(axis=0)
            if not visible.any():
                raise Error("every pixel holds NaN, infinity or a negative value; give values from 0 to 1")
        if not visible.all():
            light = np.where(visible, light, 0)
        return cls(light, visible, space, mask is not None, places, capture=capture)

    def seen_as(self, domain: str, exclude_clipped: bool) -> "Sample":
        if (domain, exclude_clipped) == (self.domain, self.exclude_clipped):
            return self
        return replace(self, domain=domain, exclude_clipped=exclude_clipped)

    @property
    def without_border(self) -> "Sample":
        """Only the photo, if it lies in a scan's border, in a round field, or beside a camera's info bar."""
        return self._within_border or self

    @cached_property
    def _within_border(self) -> "Sample | None":
        """Never itself: a sample that held itself would outlive its picture, and pile up over a folder."""
        inside = photo_cells(self.linear_grid, self.visible)
        if inside is None and self.visible.all():  # or what is hidden would pass for a black surround
            inside = without_bars(self.linear_grid)
            if inside is None:
                inside = field_cells(self.linear_grid)
        if inside is None or not (visible := inside & self.visible).any():
            return None
        rows, columns = (slice(*np.flatnonzero(visible.any(axis))[[0, -1]] + [0, 1]) for axis in (1, 0))
        visible = visible[rows, columns].copy()
        light = self.linear_grid[:, rows, columns] * visible
        places = self.places[0][rows], self.places[1][columns]
        return replace(self, linear_grid=light, visible=visible, places=places)

    @property
    def curve(self) -> Curve:
        """From linear light to the domain. Always sRGB's, so that the storage does not matter."""
        return LINEAR if self.domain == "linear" else SRGB_CURVE

    @cached_property
    def usable(self) -> np.ndarray:
        """(H, W): the pixels that vote."""
        if not self.exclude_clipped:
            return self.visible
        lit = self.visible & (self._highest > BLACK * min(self.peak, 1))
        candidates = [lit]
        if self.peak >= BLOWN and not self.beyond_white:
            lowest = self.linear_grid.min(axis=0)
            # Blur and JPEG ringing surround blown white with pixels that are just as blind.
            coloured = lit & (lowest < (NEAR_WHITE if lowest.max() >= BLOWN else BLOWN))
            unclipped = coloured & (self._highest < BLOWN)
            unclipped = _without_halo(unclipped, lit & ~coloured, fading=lit & ~unclipped & (lowest < BLOWN))
            # On a page with one clipped channel, the ink alone says nothing about the paper.
            bright_enough = (self._highest * unclipped).sum() >= _TOO_DIM * (self._highest * coloured).sum()
            candidates = [unclipped, coloured, lit] if bright_enough else [coloured, lit]
        needed = _TOO_FEW * np.count_nonzero(lit)
        return next((each for each in candidates if np.count_nonzero(each) > needed), self.visible)

    @cached_property
    def peak(self) -> float:
        """The highest linear value of any visible pixel."""
        return float(self._highest.max())

    @cached_property
    def beyond_white(self) -> bool:
        """A high-dynamic-range picture: values pass 1 rather than pile up there."""
        if self.peak <= 1.001:
            return False
        return bool(2 * np.count_nonzero(self._highest > 1.001) > np.count_nonzero(self._highest >= BLOWN))

    @cached_property
    def white(self) -> float:
        """The linear value that a display would show as white: 1, unless much of the picture is above.

        Or all of it far below, as are a lab camera's 10 to 14 bits in a file of 16.
        """
        if not self.masked and 0 < (top := _top(self._some_highest(self.visible))) < _FOURTEEN_BITS:
            return max(top, _DIMMEST_WHITE)
        if not self.beyond_white:
            return 1.0
        middle, bright, top = np.percentile(self._highest[self.visible], [50, 90, 99.5])
        return float(max(min(top, 8 * middle), 1)) if bright > 1 else 1.0

    @cached_property
    def exposed_white(self) -> float:
        """The value to show as white so that the picture looks well exposed, and its white is full.

        It is under `white` in a dark picture, and in one whose range stops short, as a video's does.
        A blown lamp or window does not count.
        """
        unblown = self.visible & (self.linear_grid.min(axis=0) < BLOWN * max(self.white, 1))
        highest = self._some_highest(unblown if unblown.any() else self.visible)
        return max(min(float(exposed_white(highest)), _HEADROOM * _top(highest), self.white), _DIMMEST_WHITE)

    @cached_property
    def linear(self) -> np.ndarray:
        """The voters in linear light."""
        return self.voters(self.linear_grid)

    @property
    def few_voters(self) -> np.ndarray:
        """Enough of `linear` for a mean. An odd step does not fall in with the grid's columns."""
        return self.linear[:, :: self.linear.shape[1] // _FEW_VOTERS | 1]

    @cached_property
    def mean(self) -> np.ndarray:
        """The voters' average colour in linear light."""
        return self.linear.mean(axis=1).astype(float)

    @cached_property
    def pixels(self) -> np.ndarray:
        """The voters in the chosen domain."""
        return self.curve.encode(self.linear)

    @cached_property
    def grid(self) -> np.ndarray:
        """Every cell in the chosen domain. Only the `usable` ones may count."""
        return self.curve.encode(self.linear_grid)

    @cached_property
    def encoded(self) -> np.ndarray:
        """The voters as a display would show them, for thresholds."""
        return SRGB_CURVE.encode(self.linear / self.white)

    def voters(self, grid: np.ndarray) -> np.ndarray:
        """(..., H, W) to (..., N), in the order of `pixels`."""
        flat = grid.reshape(*grid.shape[:-2], -1)
        return flat if self.usable.all() else flat.compress(self.usable.ravel(), axis=-1)

    @cached_property
    def _highest(self) -> np.ndarray:
        return self.linear_grid.max(axis=0)

    def _some_highest(self, cells: np.ndarray) -> np.ndarray:
        highest = self._highest[cells]
        return highest[:: len(highest) // _FEW_VOTERS | 1]


def _top(highest: np.ndarray) -> float:
    """The peak, but for specks."""
    return float(np.quantile(highest, 1 - _SPECKS))


def exposed_white(highest: np.ndarray) -> np.ndarray:
    """Where white would lie if a picture were just well exposed, from its pixels' highest channels (..., N).

    It goes by a quantile, so that a few bright specks change nothing.
    """
    return (np.quantile(highest, _BRIGHT_QUANTILE, axis=-1) / _BRIGHT_LEVEL).clip(_DIMMEST_WHITE)


def _without_halo(sound: np.ndarray, white: np.ndarray, fading: np.ndarray) -> np.ndarray:
    """Where blown white has a soft edge, its light has paled the sound cells beside it too."""
    near = grown(grown(white))
    if np.count_nonzero(near & fading) <= _SOFT_EDGE * np.count_nonzero(near & sound):
        return sound
    rest = sound & ~near
    return rest if 2 * np.count_nonzero(rest) > np.count_nonzero(sound) else sound


def grown(cells: np.ndarray) -> np.ndarray:
    more = cells.copy()
    for view in (more, more.T):
        view[1:] |= view[:-1]
        view[:-1] |= view[1:]
    return more
