"""Runs a correction over a picture in pieces that fit the cache, on several threads."""

import os
import threading
from collections.abc import Callable, Iterator

import numpy as np

from ..blas import one_blas_thread
from ..colour.space import Space
from .formula import Formula
from .kernels import kernel_for
from .lookup_tables import GROUP, Kernel

_PIECE_PIXELS = 1 << 17
_MOST_THREADS = 8  # beyond this, memory and the interpreter's lock set the pace

# Once it has freed a block this large, glibc keeps smaller ones for reuse. Otherwise every piece's
# scratch arrays may be mapped and zeroed anew, which triples the time. The block is never touched.
np.empty(16 << 20, np.uint8)


Piece = tuple[slice, slice]


def correct(formula: Formula, space: Space, pixels: np.ndarray, out: np.ndarray, threads: int | None) -> None:
    kernel = kernel_for(formula, space, pixels)
    in_place = np.may_share_memory(pixels, out)
    if pixels.flags.c_contiguous and out.flags.c_contiguous:
        pixels, out = (each.reshape(1, -1, each.shape[2]) for each in (pixels, out))
    for_each(lambda piece: _correct_piece(kernel, pixels[piece], out[piece], in_place), pixels, threads)


def corrected(kernel: Kernel, source: np.ndarray) -> np.ndarray:
    """A corrected copy of one piece."""
    target = np.empty(source.shape, source.dtype.newbyteorder("="))
    _correct_piece(kernel, source, target, in_place=False)
    return target


@one_blas_thread()
def for_each(job: Callable[[Piece], None], pixels: np.ndarray, threads: int | None, scale: float = 1) -> None:
    """Do `job` for every piece of the picture. Smaller pieces save memory, and cost time."""
    size = int(scale * (_PIECE_PIXELS if pixels.itemsize == 1 else _PIECE_PIXELS // 2))
    waiting = list(_pieces(pixels.shape[0], pixels.shape[1], size))[::-1]
    failures: list[BaseException] = []

    def work() -> None:
        try:
            with np.errstate(all="ignore"):
                while not failures and (piece := _next(waiting)):
                    job(piece)
        except BaseException as failure:
            failures.append(failure)

    count = min(threads or min(_cores(), _MOST_THREADS), len(waiting) // 2)
    helpers = [threading.Thread(target=work, daemon=True) for _ in range(count - 1)]
    for helper in helpers:
        helper.start()
    work()
    for helper in helpers:
        helper.join()
    if failures:
        raise failures[0]


def _correct_piece(kernel: Kernel, source: np.ndarray, target: np.ndarray, in_place: bool) -> None:
    count, channels = source.shape[0] * source.shape[1], source.shape[2]
    plain = source.flags.c_contiguous and target.flags.c_contiguous and source.dtype.isnative
    if plain and not in_place and count % GROUP == 0:
        kernel(source.reshape(count, channels), target.reshape(count, channels))
        return
    padded = np.zeros((2, count + -count % GROUP, channels), source.dtype.newbyteorder("="))
    padded[0, :count].reshape(source.shape)[...] = source
    kernel(padded[0], padded[1])
    target[...] = padded[1, :count].reshape(source.shape)


def _pieces(height: int, width: int, size: int) -> Iterator[Piece]:
    rows = max(size // width, 1)
    for top in range(0, height, rows):
        for left in range(0, width, size):
            yield slice(top, top + rows), slice(left, left + size)


def _next(waiting: list[Piece]) -> Piece | None:
    try:
        return waiting.pop()
    except IndexError:
        return None


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
