"""The benchmark's photo, and its ways of measuring."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import skimage.data
from PIL import Image

from ..pictures import with_cast

MIB = 2**20
Timed = Callable[[], float]


def photo(width: int = 6000, height: int = 4000) -> np.ndarray:
    """A lamp-lit photo with some blown highlights. Noise keeps tables from having it too easy."""
    small = Image.fromarray(with_cast(skimage.data.astronaut(), (1.1, 0.85, 0.5)))
    large = np.asarray(small.resize((width, height), Image.Resampling.BICUBIC))
    noise = np.random.default_rng(0).integers(-3, 4, large.shape, np.int16)
    return (large + noise).clip(0, 255).astype(np.uint8)


def in_two_lights(pixels: np.ndarray) -> np.ndarray:
    """The lamp gives way to a window's light toward the right."""
    gains = np.linspace((1, 1, 0.85), (0.55, 0.7, 1), pixels.shape[1], dtype=np.float32)
    return (pixels * gains).astype(pixels.dtype)


def depths(pixels: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    yield "8-bit", pixels
    noise = np.random.default_rng(1).integers(0, 256, pixels.shape, np.uint8)
    deep = pixels.astype(np.uint16) * 256 + noise
    yield "16-bit", deep
    yield "float", deep / np.float32(65535)


def timed(work: Callable[..., object], *arguments: object) -> Timed:
    def run() -> float:
        started = time.perf_counter()
        work(*arguments)
        return time.perf_counter() - started

    return run


def against(ours: Timed, theirs: Timed, rounds: int) -> str:
    """The two take turns, and each one's best round counts.

    GIMP's own command takes three times as long in some rounds, so a median would flatter us.
    """
    pairs = [(ours(), theirs()) for _ in range(rounds)]
    mine, other = (1000 * min(column) for column in zip(*pairs, strict=True))
    return f"{mine / other:.2f}× ({mine:.0f} / {other:.0f} ms)"


@contextlib.contextmanager
def peak_memory(**marks: str) -> Iterator[dict[str, int]]:
    """The peak MiB of the processes whose command lines hold each mark. It reads Linux's /proc."""
    peaks, finished = dict.fromkeys(marks, 0), threading.Event()

    def watch() -> None:
        while not finished.wait(0.05):
            for process in Path("/proc").glob("[0-9]*"):
                with contextlib.suppress(OSError, IndexError):
                    command = (process / "cmdline").read_text(errors="replace")
                    for name in (name for name, mark in marks.items() if mark in command):
                        kib = int((process / "status").read_text().partition("VmHWM:")[2].split()[0])
                        peaks[name] = max(peaks[name], kib // 1024)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peaks
    finally:
        finished.set()
        watcher.join()


def print_table(head: list[str], rows: dict[str, list[str]]) -> None:
    for cells in [head, ["---"] * len(head), *([name, *cells] for name, cells in rows.items())]:
        print(f"| {' | '.join(cells)} |")
    print(flush=True)
