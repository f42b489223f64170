"""Streams a layer through the engine. GIMP reads and writes while the engine computes."""

from collections import deque
from collections.abc import Callable

from ..engine import Engine
from ..libraries import Gegl, Gimp
from .regions import Region, read, read_selection
from .source import SourceLayer

_BLOCK_BYTES = 2 << 20
_AHEAD = 3  # requests on their way; this bounds the memory of both processes

Progress = Callable[[float], object]


def paint(
    engine: Engine,
    source: SourceLayer,
    targets: dict[str, Callable[[], Gegl.Buffer]],
    progress: Progress = Gimp.progress_update,
    blend_selection: bool = False,
    region: Region | None = None,
) -> None:
    """Read the source once, and write the correction in each engine slot to that slot's buffer."""
    layer = source.layer
    blocks = list((region or source.changed).blocks(_BLOCK_BYTES // layer.get_bpp()))
    waiting: deque[tuple[str, Region]] = deque()

    def write_oldest() -> None:
        slot, block = waiting.popleft()
        _, (data,) = engine.receive()
        buffer = targets[slot]()  # a new buffer each time, so that written tiles do not pile up here
        buffer.set(block.rectangle, source.format_name, data)
        buffer.flush()

    for done, block in enumerate(blocks):
        parts = [read(layer, block, source.format_name)]
        if blend_selection:
            parts.append(read_selection(layer, block))
        for slot in targets:
            engine.send("apply", *parts, slot=slot, width=block.width)
            parts = []
            waiting.append((slot, block))
            if len(waiting) >= _AHEAD:
                write_oldest()
        progress(done / len(blocks))
    while waiting:
        write_oldest()
