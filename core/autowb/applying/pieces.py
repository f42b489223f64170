"""Runs a correction over a picture in pieces that fit the cache, on several threads."""

import os
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import numpy as np

from ..blas import one_blas_thread
from .lookup_tables import GROUP, Kernel

_PIECE_PIXELS = 1 << 17
_MOST_THREADS = 8  # beyond this, memory and the interpreter's lock set the pace

# Once it has freed a block this large, glibc keeps smaller ones for reuse. Otherwise every piece's
# scratch arrays may be mapped and zeroed anew, which triples the time. The block is never touched.
np.empty(16 << 20, np.uint8)


Piece = tuple[slice, slice]
_Part = TypeVar("_Part")


def corrected(kernel: Kernel, source: np.ndarray) -> np.ndarray:
    """A corrected copy of one piece."""
    target = np.empty(source.shape, source.dtype.newbyteorder("="))
    correct(kernel, source, target, in_place=False)
    return target


def for_each(job: Callable[[Piece], None], pixels: np.ndarray, threads: int | None, scale: float = 1) -> None:
    """Do `job` for every piece of the picture."""
    parallel_for(job, _tiles(pixels, scale), threads)


def _tiles(pixels: np.ndarray, scale: float) -> list[Piece]:
    """Smaller pieces save memory, and cost time."""
    size = int(scale * (_PIECE_PIXELS if pixels.itemsize == 1 else _PIECE_PIXELS // 2))
    height, width = pixels.shape[:2]
    rows = max(size // width, 1)
    return [
        (slice(top, top + rows), slice(left, left + size))
        for top in range(0, height, rows)
        for left in range(0, width, size)
    ]


@one_blas_thread()
def parallel_for(job: Callable[[_Part], None], parts: list[_Part], threads: int | None) -> None:
    """Each thread has a stretch of its own, or two would wait for the same new page of the result."""
    count = max(min(threads or usual_threads(), len(parts) // 2), 1)
    queues = [
        deque(parts[len(parts) * each // count : len(parts) * (each + 1) // count]) for each in range(count)
    ]
    failures: list[BaseException] = []

    def work(own: deque[_Part]) -> None:
        try:
            with np.errstate(all="ignore"):
                while not failures and (part := _next(own, queues)):
                    job(part)
        except BaseException as failure:
            failures.append(failure)

    workers = [threading.Thread(target=work, args=[each], daemon=True) for each in queues[1:]]
    for worker in workers:
        worker.start()
    work(queues[0])
    for worker in workers:
        worker.join()
    if failures:
        raise failures[0]


def correct(kernel: Kernel, source: np.ndarray, target: np.ndarray, in_place: bool) -> None:
    count, channels = source.shape[0] * source.shape[1], source.shape[2]
    plain = source.flags.c_contiguous and target.flags.c_contiguous and source.dtype.isnative
    if plain and not in_place and count % GROUP == 0:
        kernel(source.reshape(count, channels), target.reshape(count, channels))
        return
    padded = np.zeros((2, count + -count % GROUP, channels), source.dtype.newbyteorder("="))
    padded[0, :count].reshape(source.shape)[...] = source
    kernel(padded[0], padded[1])
    target[...] = padded[1, :count].reshape(source.shape)


def _next(own: deque[_Part], queues: list[deque[_Part]]) -> _Part | None:
    """A thread that is done goes on from the far end of another's stretch."""
    for take in (own.popleft, *(each.pop for each in queues)):
        with suppress(IndexError):
            return take()
    return None


def usual_threads(spared: int = 0) -> int:
    """One for each core, but for those that are `spared` for other work."""
    return max(min(usable_cores() - spared, _MOST_THREADS), 1)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
