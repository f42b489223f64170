"""Work through files on several cores, with a progress bar, and stop cleanly when told to."""

import signal
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from ..applying.pieces import usable_cores
from ..batch import Item, Outcome, Value, run_each
from ..errors import Error
from . import console
from .cures import worded, worded_note

# Each worker holds one whole picture in memory.
_MOST_WORKERS_BY_DEFAULT = 8
_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


def worker_count(asked: int | None, files: int) -> int:
    return max(1, min(asked or min(usable_cores(), _MOST_WORKERS_BY_DEFAULT), files))


def process(
    work: Callable[[Item], tuple[Value, list[str]]],
    items: Sequence[Item],
    jobs: int | None,
    *,
    name: Callable[[Item], object] = str,
    on_success: Callable[[Outcome[Item, Value]], None],
    on_each: Callable[[Outcome[Item, Value]], None] | None = None,
) -> int:
    """Do `work` on every item, print the notes and failures, and return how many failed."""
    failures = 0
    with _with_progress(work, items, jobs) as outcomes:
        for outcome in outcomes:
            if on_each:
                on_each(outcome)
            if outcome.error is None:
                on_success(outcome)
            else:
                console.failure(name(outcome.item), outcome.error)
                failures += 1
            for message in outcome.notes:
                console.note(name(outcome.item), worded_note(message))
    return failures


def quietly(
    work: Callable[[Item], tuple[Value, list[str]]], items: Sequence[Item], *, jobs: int | None, title: str
) -> Generator[Outcome[Item, Value], None, None]:
    """Do `work` on every item, and print only the progress bar."""
    with _with_progress(work, items, jobs, title) as outcomes:
        yield from outcomes


@contextmanager
def _with_progress(
    work: Callable[[Item], tuple[Value, list[str]]], items: Sequence[Item], jobs: int | None, title: str = ""
) -> Iterator[Iterable[Outcome[Item, Value]]]:
    def with_our_cures(item: Item) -> tuple[Value, list[str]]:
        try:
            return work(item)
        except Error as error:
            raise Error(worded(error)) from None
        except MemoryError:
            raise Error("there is not enough memory; close other programs or use --jobs 1") from None

    hidden = None if len(items) > 1 else True  # None hides the bar unless there is a terminal.
    with (
        _threads(worker_count(jobs, len(items))) as executor,
        tqdm(
            run_each(with_our_cures, items, executor),
            title,
            len(items),
            leave=False,
            unit="file",
            disable=hidden,
        ) as bar,
    ):
        yield bar


@contextmanager
def terminate_as_interrupt() -> Iterator[None]:
    """Let `kill` and a closed terminal clean up as Ctrl-C does."""
    with _stop_signals(signal.default_int_handler):
        yield


@contextmanager
def _threads(count: int) -> Iterator[ThreadPoolExecutor | None]:
    """Threads suffice, as the codecs and NumPy release the interpreter's lock."""
    if count == 1:
        yield None
        return
    executor = ThreadPoolExecutor(count)
    try:
        yield executor
    finally:
        # A thread cannot be interrupted. Leaving before it is done would strand its unfinished file.
        with _stop_signals(signal.SIG_IGN):
            executor.shutdown(cancel_futures=True)


@contextmanager
def _stop_signals(handler: Any) -> Iterator[None]:
    numbers = _STOP_SIGNALS if threading.current_thread() is threading.main_thread() else []
    # What is ignored already, as under nohup, stays ignored.
    before = {n: signal.signal(n, handler) for n in numbers if signal.getsignal(n) != signal.SIG_IGN}
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)
