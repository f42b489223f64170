"""How strips of pixels travel to the engine and back: in shared memory, or else through the pipes.

A pipe copies every byte twice each way, which for floats takes half as long as correcting them.
"""

import os
from functools import lru_cache
from itertools import cycle
from typing import Any

from ..engine import Engine
from ..problem import EngineLost, Problem

BLOCK_BYTES = 2 << 20
AHEAD = 3  # requests on their way; this bounds the memory of both processes
_CELL_BYTES = BLOCK_BYTES * 3 // 2  # a mask in floats is larger than its strip in 8 bits
_CELLS = 2 * AHEAD
_TOKEN_BYTES = 16


class PipedStrips:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def send(self, request: str, pixels: bytes | None, mask: bytes | None, **arguments: Any) -> None:
        """Without `pixels`, the last ones serve again. At most `AHEAD` may wait for `receive`."""
        self._engine.send(request, *(part for part in (pixels, mask) if part is not None), **arguments)

    def receive(self) -> bytes:
        return self._engine.receive()[1][0]


class SharedStrips(PipedStrips):
    def __init__(self, engine: Engine) -> None:
        super().__init__(engine)
        self._memory, address = engine.memory.map(_CELLS * _CELL_BYTES)
        self._memory[:_TOKEN_BYTES] = token = os.urandom(_TOKEN_BYTES)
        engine.ask("share_memory", token, address=address, size=len(self._memory))
        cells = range(0, len(self._memory), _CELL_BYTES)
        self._sources, self._results = cycle(cells[:AHEAD]), cycle(cells[AHEAD:])

    def send(self, request: str, pixels: bytes | None, mask: bytes | None, **arguments: Any) -> None:
        if pixels is not None:
            start = next(self._sources)
            self._memory[start : start + len(pixels)] = pixels
            arguments["source"] = start, start + len(pixels)
        super().send(request, None, mask, result_at=next(self._results), **arguments)

    def receive(self) -> bytes:
        start, end = self._engine.receive()[0]["result"]
        return self._memory[start:end]


@lru_cache(maxsize=1)
def strips_for(engine: Engine) -> PipedStrips:
    try:
        return SharedStrips(engine)
    except EngineLost:
        raise
    except (OSError, Problem):
        return PipedStrips(engine)
