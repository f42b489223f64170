"""Streams a layer through the engine. GIMP reads and writes while the engine computes."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from ..engine import Engine
from ..libraries import Gegl, Gimp
from .regions import Region, read, read_selection, write
from .source import SourceLayer
from .strips import AHEAD, BLOCK_BYTES, strips_for

Progress = Callable[[float], object]


class Target(NamedTuple):
    """Where the result of the correction in an engine's slot goes."""

    slot: str
    buffer: Callable[[], Gegl.Buffer]  # a new one each time, so that written tiles do not pile up here
    share: bool = False  # the second light's share, in place of the pixels
    format_name: str | None = None  # of the answer, if it is not the source's


def paint(
    engine: Engine,
    source: SourceLayer,
    targets: list[Target],
    progress: Progress,
    blend_selection: bool = False,
    pixels: Gimp.Layer | None = None,
) -> None:
    """Read the source once, or its rendering `pixels`, and write each target."""
    blocks = list(source.changed.blocks(BLOCK_BYTES // source.layer.get_bpp()))
    strips = strips_for(engine)
    waiting: deque[tuple[Target, Region]] = deque()

    def write_oldest() -> None:
        target, block = waiting.popleft()
        write(target.buffer(), block, target.format_name or source.format_name, strips.receive())

    for done, block in enumerate(blocks):
        data = read(pixels or source.layer, block, source.format_name)
        mask = read_selection(source.layer, block) if blend_selection else None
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
    return lambda share: Gimp.progress_update((index + share) / count)
