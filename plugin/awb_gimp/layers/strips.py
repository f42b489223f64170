"""How strips of pixels travel to the engine and back: in shared memory, or else through the pipes.

A pipe copies every byte twice each way, which for floats takes half as long as correcting them.
"""

import os
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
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
        self._is_result: deque[bool] = deque()  # for each answer that is on its way

    def send(self, pixels: bytes, mask: bytes | None, width: int) -> None:
        """Make this the strip of the next requests."""
        self._engine.do_later.take_strip(self._placed(pixels), mask, width)
        self._is_result.append(False)

    def request(self, slot: str, window: Sequence[int] | None = None, share: bool = False) -> None:
        """Its correction, or its `share` of the second light. At most `AHEAD` may wait for `receive`."""
        later = self._engine.do_later
        (later.second_share if share else later.apply)(slot, window, self._room())
        self._is_result.append(True)

    def receive(self) -> bytes:
        try:
            while not self._is_result.popleft():
                self._engine.receive()
            return self._fetched(self._engine.receive())
        except Problem:
            while self._is_result:  # or their answers would be taken for those of later requests
                self._is_result.pop()
                with suppress(Problem):
                    self._engine.receive()
            raise

    def _placed(self, pixels: bytes) -> bytes | tuple[int, int]:
        return pixels

    def _room(self) -> int | None:
        return None

    def _fetched(self, answer: Any) -> bytes:
        return bytes(answer)


class SharedStrips(PipedStrips):
    def __init__(self, engine: Engine) -> None:
        super().__init__(engine)
        self._memory, address = engine.memory.map(_CELLS * _CELL_BYTES)
        self._memory[:_TOKEN_BYTES] = token = os.urandom(_TOKEN_BYTES)
        engine.do.share_memory(token, address=address, size=len(self._memory))
        cells = range(0, len(self._memory), _CELL_BYTES)
        self._sources, self._results = cycle(cells[:AHEAD]), cycle(cells[AHEAD:])

    def _placed(self, pixels: bytes) -> tuple[int, int]:
        start = next(self._sources)
        self._memory[start : start + len(pixels)] = pixels
        return start, start + len(pixels)

    def _room(self) -> int:
        return next(self._results)

    def _fetched(self, answer: Any) -> bytes:
        return self._memory[answer[0] : answer[1]]


@lru_cache(maxsize=1)
def strips_for(engine: Engine) -> PipedStrips:
    try:
        return SharedStrips(engine)
    except EngineLost:
        raise
    except (OSError, Problem):
        return PipedStrips(engine)


def corrected_row(engine: Engine, slot: str, pixels: bytes, width: int) -> bytes:
    strips = PipedStrips(engine)
    strips.send(pixels, None, width)
    strips.request(slot)
    return strips.receive()
