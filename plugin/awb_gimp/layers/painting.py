"""Streams a layer through the engine. GIMP reads and writes while the engine computes."""

import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from ..engine import Engine
from ..libraries import Gegl, Gimp
from .regions import Reader, Region, few_tiles_kept, read_selection, write
from .source import SourceLayer
from .strips import AHEAD, BLOCK_BYTES, strips_for

Progress = Callable[[float], object]

_PROGRESS_SECONDS = 0.05  # between updates; the work waits for each

# Once it has freed a block this large, glibc keeps smaller ones for reuse, and need not clear new ones.
bytes(8 * BLOCK_BYTES)


class Target(NamedTuple):
    """Where the result of the correction in an engine's slot goes."""

    slot: str
    buffer: Gegl.Buffer
    share: bool = False  # the second light's share, in place of the pixels
    format_name: str | None = None  # of the answer, if it is not the source's


@few_tiles_kept()
def paint(
    engine: Engine,
    source: SourceLayer,
    targets: list[Target],
    progress: Progress,
    blend_selection: bool = False,
    pixels: Reader | None = None,
) -> None:
    """Read the source once, or other `pixels` in its place, and write each target."""
    pixels = pixels or source.reader()
    blocks = list(source.changed.blocks(BLOCK_BYTES // source.layer.get_bpp()))
    strips = strips_for(engine)
    waiting: deque[tuple[Target, Region]] = deque()

    def write_oldest() -> None:
        target, block = waiting.popleft()
        write(target.buffer, block, target.format_name or source.format_name, strips.receive())

    for done, block in enumerate(blocks):
        data = pixels(block)
        mask = read_selection(source.image, block.moved(*source.origin)) if blend_selection else None
        window = block.window_in(source.mapped)
        strips.send(data, mask, block.width)
        for target in targets:
            strips.request(target.slot, window, target.share)
            waiting.append((target, block))
            if len(waiting) >= AHEAD:
                write_oldest()
        progress(done / len(blocks))
    while waiting:
        write_oldest()


def progress_of(index: int, count: int) -> Progress:
    """Shows the share that is done of one layer among `count`."""
    due = 0.0

    def show(share: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            Gimp.progress_update((index + share) / count)
            due = time.monotonic() + _PROGRESS_SECONDS

    return show
