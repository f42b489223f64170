"""Where the second of two lights falls: a small map that finds its edges in the picture itself.

Each node of a coarse grid holds a rule, share = r·R + g·G + b·B + constant. The rules are
interpolated and then asked about each pixel, as in He and Sun's fast guided filter, so the share
changes as abruptly as the picture does, at any size.
"""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import LINEAR, SRGB_CURVE
from ..colour.pixels import full_scale, to_planes
from ..colour.space import Space, same_primaries
from ..errors import Error

TERMS = 4  # red, green, blue and the constant
STORED = np.dtype("<i2")
_STEPS = 1000  # stored steps to a whole share


class Window(NamedTuple):
    """Where some pixels lie in the whole picture."""

    left: int
    top: int
    full_width: int
    full_height: int

    @classmethod
    def checked(cls, window: Any, pixels: np.ndarray) -> "Window":
        height, width = pixels.shape[:2]
        if window is None:
            return cls(0, 0, width, height)
        is_four = isinstance(window, tuple | list | np.ndarray) and len(window) == len(cls._fields)
        if not is_four or not all(isinstance(each, Integral) for each in window):
            raise Error(f"window must be (left, top, full_width, full_height) in pixels, but is {window!r}")
        checked = cls(*map(int, window))
        if min(checked.full_width, checked.full_height) < 1:
            raise Error(f"a window's full width and height must be 1 or more, but it is {window!r}")
        return checked


@dataclass(frozen=True)
class ShareMap:
    rows: int
    columns: int
    rules: bytes  # TERMS × rows × columns; the outer nodes lie on the picture's edges
    space: Space  # of the encoded values that the rules are about

    @classmethod
    def of(cls, rules: np.ndarray, space: Space) -> "ShareMap":
        limit = np.iinfo(STORED).max
        steps = np.rint(rules * _STEPS).clip(-limit, limit).astype(STORED)
        return cls(rules.shape[1], rules.shape[2], steps.tobytes(), encoded_space(space))

    @property
    def nodes(self) -> np.ndarray:
        steps = np.frombuffer(self.rules, STORED).reshape(TERMS, self.rows, self.columns)
        return steps.astype(np.float32) / _STEPS


def encoded_space(space: Space) -> Space:
    """The space itself, or with sRGB's curve if it holds linear light."""
    return Space(space.to_srgb, SRGB_CURVE) if space.curve == LINEAR else space


class ShareReader:
    """Reads a map for pieces of one array of pixels."""

    def __init__(self, shares: ShareMap, space: Space, pixels: np.ndarray, window: Window) -> None:
        self._space, self._map_space = space, shares.space
        self._pixels, self._window = pixels, window
        same_space = space.curve == shares.space.curve and same_primaries(space.to_srgb, shares.space.to_srgb)
        self._reads_codes = same_space and pixels.dtype.kind != "f"
        self._nodes = shares.nodes
        self._own = threading.local()  # each thread is at another place in the picture
        if self._reads_codes:
            self._nodes[:3] /= full_scale(pixels.dtype)

    def __call__(self, piece: tuple[slice, slice]) -> np.ndarray:
        """The second light's share, from 0 to 1, for each pixel of the piece."""
        terms = self._terms(piece)
        share = next(terms)
        for weight, plane in zip(terms, self._planes(self._pixels[piece]), strict=True):
            weight *= plane
            share += weight
        return share.clip(0, 1, out=share)

    def _terms(self, piece: tuple[slice, slice]) -> Iterator[np.ndarray]:
        """Each pixel's constant, then its weights of red, green and blue. One at a time saves memory."""
        rows, columns = (range(*piece[axis].indices(self._pixels.shape[axis])) for axis in (0, 1))
        places = np.arange(rows.start, rows.stop) + self._window.top
        above, down = _between_nodes(places, self._window.full_height, self._nodes.shape[1])
        bands = [
            (slice(*np.searchsorted(above, [row, row + 1])), *self._line(row, columns))
            for row in range(above[0], above[-1] + 1)
        ]
        for term in (3, 0, 1, 2):
            values = np.empty((len(rows), len(columns)), np.float32)
            for band, line, rise in bands:
                np.multiply(down[band, None], rise[term], out=values[band])
                values[band] += line[term]
            yield values

    def _line(self, row: int, columns: range) -> tuple[np.ndarray, np.ndarray]:
        """The rules along one row of nodes, and their change to the next. Many pieces ask for the same."""
        asked, answer = getattr(self._own, "last_line", (None, None))
        if answer is None or asked != (row, columns):
            places = np.arange(columns.start, columns.stop) + self._window.left
            before, across = _between_nodes(places, self._window.full_width, self._nodes.shape[2])
            nodes = self._nodes[:, row : row + 2]
            lines = nodes.take(before, axis=2) + across * np.diff(nodes).take(before, axis=2)
            answer = lines[:, :1], np.diff(lines, axis=1)
            self._own.last_line = (row, columns), answer
        return answer

    def _planes(self, pixels: np.ndarray) -> np.ndarray:
        if self._reads_codes:
            return np.moveaxis(pixels[..., :3], 2, 0)
        values = to_planes(pixels).astype(np.float32, copy=False)
        if self._space != self._map_space:
            to_map = np.linalg.solve(self._map_space.to_srgb, self._space.to_srgb)
            values = self._map_space.curve.encode(mix(to_map, self._space.curve.decode(values)))
        return np.fmin(np.fmax(values, 0), 1).reshape(3, *pixels.shape[:2])  # unlike clip, these drop NaN


def _between_nodes(places: np.ndarray, length: int, nodes: int) -> tuple[np.ndarray, np.ndarray]:
    """For each pixel, the node before it and how far it lies toward the next. The edges go on outside."""
    before, onward = np.divmod((places.clip(0, length - 1) + 0.5) * (nodes - 1) / length, 1)
    return before.astype(np.intp), onward.astype(np.float32)
