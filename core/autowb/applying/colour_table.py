"""What slow kernels make of a picture's common 8-bit colours. A photo has far fewer colours than pixels.

The colour cube is cut into cells of 4 × 4 × 4, and a sample of the pixels says which cells to work out.
"""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from . import pieces
from .lookup_tables import GROUP, Kernel
from .packed import WORD, packed, unpack

BATCH_SIZE = 3 << 14  # colours for a kernel: with fewer, threads wait for each other, and more take memory

_CORNER, _WITHIN = 0xFCFCFC, 0x030303  # the bits of a colour that say which cell, and where in it
# Multiplying adds shifted copies. These bring the bits of each mask together at the top of the word.
_TO_KEY, _KEY_BITS = 1 << 8 | 1 << 13, 19
_TO_OFFSET, _OFFSET_BITS = 1 << 26 | 1 << 20 | 1 << 14, 6
_CELL = 1 << _OFFSET_BITS
_OFFSETS_IN_A_CELL = np.array([r | g << 8 | b << 16 for b, g, r in np.ndindex(4, 4, 4)], WORD)
# A cell that holds one pixel in so many is quicker to work out whole. A prime misses patterns.
_SAMPLE_STRIDE = 61
_MOST_SAMPLES = 1 << 18
_CAPACITY = {1: 15_000, 2: 7_000}  # cells, by the number of kernels; each takes 256 bytes for one


def evaluate(kernel: Kernel, colours: np.ndarray) -> np.ndarray:
    """Packed results for packed colours, with no table."""
    count = len(colours)
    source, target = np.zeros((2, count + -count % GROUP, 3), np.uint8)
    unpack(colours, source[:count])
    kernel(source, target)
    return packed(target[:count])


class LookUp(NamedTuple):
    results: list[np.ndarray]  # packed, for each kernel
    misses: np.ndarray  # the indices at which they mean nothing
    missed_colours: np.ndarray


class Cells:
    """Cells are only ever added, and are whole before they can be found. So readers need no lock."""

    def __init__(self, kernels: Sequence[Kernel]) -> None:
        self._kernels = kernels
        self._starts = np.zeros(1 << _KEY_BITS, WORD)  # in the results, by key; 0 for a cell that is not here
        self.free = _CAPACITY[len(kernels)]
        self._results = np.empty((len(kernels), 1 + self.free, _CELL), WORD)

    def look_up(self, colours: np.ndarray) -> LookUp:
        """It overwrites the colours: three arrays serve every step, and so stay in the processor's cache."""
        spare = _keys(colours)
        indices = spare.astype(np.intp)
        starts = self._starts.take(indices, out=spare, mode="wrap")
        misses = np.flatnonzero(starts == 0)
        missed_colours = colours.take(misses)
        colours &= _WITHIN
        colours *= _TO_OFFSET
        colours >>= 32 - _OFFSET_BITS
        colours += starts
        indices[...] = colours
        tables = zip(self._results, (colours, spare), strict=False)
        results = [table.ravel().take(indices, out=out, mode="wrap") for table, out in tables]
        return LookUp(results, misses, missed_colours)

    def missing(self, corners: np.ndarray) -> np.ndarray:
        return corners[self._starts.take(_keys(corners)) == 0]

    def add(self, corners: np.ndarray, threads: int | None) -> None:
        numbers = self.free - np.arange(len(corners))

        def fill(some: slice) -> None:
            colours = (corners[some, None] | _OFFSETS_IN_A_CELL).ravel()
            for kernel, results in zip(self._kernels, self._results, strict=True):
                results[numbers[some]] = evaluate(kernel, colours).reshape(-1, _CELL)

        step = BATCH_SIZE // _CELL
        pieces.parallel_for(fill, [slice(at, at + step) for at in range(0, len(corners), step)], threads)
        self._starts[_keys(corners)] = numbers * _CELL
        self.free -= len(corners)


class ColourTable:
    """Lasts from one part of a picture to the next, and starts afresh when it is full."""

    def __init__(self, kernels: Sequence[Kernel]) -> None:
        self.kernels = kernels
        self._cells: Cells | None = None
        self._lock = threading.Lock()

    def cells_for(self, pixels: np.ndarray, threads: int | None) -> Cells:
        """With the common colours of these pixels among them."""
        corners, counts = np.unique(_sample(pixels) & _CORNER, return_counts=True)
        if len(corners) > (capacity := _CAPACITY[len(self.kernels)]):
            corners = corners[np.argpartition(counts, -capacity)[-capacity:]]
        with self._lock:
            if self._cells is None or len(self._cells.missing(corners)) > self._cells.free:
                self._cells = None  # or both would take memory for a moment
                self._cells = Cells(self.kernels)
            self._cells.add(self._cells.missing(corners), threads)
            return self._cells


def _sample(pixels: np.ndarray) -> np.ndarray:
    height, width, channels = pixels.shape
    step = max(_SAMPLE_STRIDE, height * width // _MOST_SAMPLES | 1)
    if pixels.flags.c_contiguous:
        return packed(pixels.reshape(-1, channels), step)
    return packed(np.ascontiguousarray(pixels[np.divmod(np.arange(0, height * width, step), width)]))


def _keys(colours: np.ndarray) -> np.ndarray:
    keys = colours & _CORNER
    keys *= _TO_KEY
    keys >>= 32 - _KEY_BITS
    return keys
