"""Corrects 8-bit pixels by a `ColourTable`. Those of rare colours are gathered, and worked out together."""

import threading
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import pieces
from .colour_table import BATCH_SIZE, Cells, ColourTable, evaluate
from .packed import SHARE_STEPS, blended, packed, unpack

ShareOf = Callable[[pieces.Piece], np.ndarray]


class _Misses(NamedTuple):
    """Pixels of one piece that the table lacks."""

    target: np.ndarray
    indices: np.ndarray
    colours: np.ndarray
    steps: np.ndarray | None  # toward the second kernel's result


def correct(
    table: ColourTable,
    pixels: np.ndarray,
    out: np.ndarray,
    threads: int | None,
    share_of: ShareOf | None = None,
    scale: float = 1,
) -> None:
    """With two kernels in the table, `share_of` gives the second's share for each pixel of a piece."""
    cells, queue = table.cells_for(pixels, threads), _MissQueue(table)

    def correct_piece(piece: pieces.Piece) -> None:
        queue.add(
            _look_up(cells, pixels[piece], out[piece], _in_steps(share_of(piece)) if share_of else None)
        )

    pieces.for_each(correct_piece, pixels, threads, scale)
    queue.flush()


def _in_steps(shares: np.ndarray) -> np.ndarray:
    shares *= SHARE_STEPS
    shares += 0.5
    return shares.ravel().astype(np.int16).view(np.uint16)


def _mixed(results: list[np.ndarray], steps: np.ndarray | None) -> np.ndarray:
    return results[0] if steps is None else blended(results[0], results[1], steps)


def _look_up(cells: Cells, source: np.ndarray, target: np.ndarray, steps: np.ndarray | None) -> _Misses:
    channels = source.shape[2]
    colours = packed(np.ascontiguousarray(source).reshape(-1, channels))
    results, misses, missed_colours = cells.look_up(colours)
    alpha = source[..., 3:].copy()
    whole = target if target.flags.c_contiguous else np.empty(target.shape, np.uint8)
    unpack(_mixed(results, steps), whole.reshape(-1, channels))
    whole[..., 3:] = alpha
    if whole is not target:
        target[...] = whole
    return _Misses(target, misses, missed_colours, None if steps is None else steps.take(misses))


class _MissQueue:
    def __init__(self, table: ColourTable) -> None:
        self._kernels = table.kernels
        self._waiting: list[_Misses] = []
        self._count = 0
        self._lock = threading.Lock()

    def add(self, misses: _Misses) -> None:
        if misses.indices.size:
            with self._lock:
                self._waiting.append(misses)
                self._count += misses.indices.size
        if self._count >= BATCH_SIZE * 3 // 4:
            self.flush()

    def flush(self) -> None:
        with self._lock:
            due, self._waiting, self._count = self._waiting, [], 0
        if not due:
            return
        colours = np.concatenate([each.colours for each in due])
        steps = [each.steps for each in due if each.steps is not None]
        results = self._evaluate(colours, np.concatenate(steps) if steps else None)
        start = 0
        for target, indices, _colours, _steps in due:
            _put(target, indices, results[start : start + len(indices)])
            start += len(indices)

    def _evaluate(self, colours: np.ndarray, steps: np.ndarray | None) -> np.ndarray:
        """As rows of bytes. It overwrites the colours."""
        with np.errstate(all="ignore"):
            for start in range(0, len(colours), BATCH_SIZE):
                some = slice(start, start + BATCH_SIZE)
                results = [evaluate(kernel, colours[some]) for kernel in self._kernels]
                colours[some] = _mixed(results, None if steps is None else steps[some])
        return colours.view(np.uint8).reshape(-1, 4)


def _put(target: np.ndarray, indices: np.ndarray, results: np.ndarray) -> None:
    where = (0, indices) if len(target) == 1 else np.divmod(indices, target.shape[1])
    for channel in range(3):
        target[..., channel][where] = results[:, channel]
