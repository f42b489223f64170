"""The requests that correct a picture at full size, one strip at a time.

Pixels come and go as parts of the messages or, with a `Span` and `result_at`, in the shared memory.
"""

import mmap
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ..applying.pieces import usual_threads
from ..correction import Correction
from ..errors import Error
from .layout import Layout, mask_for

Span = tuple[int, int]  # a start and an end in the shared memory


class StripRequests:
    _layout: Layout
    _corrections: dict[str, Correction]
    _strip: tuple[np.ndarray, np.ndarray | None]
    _memory: np.ndarray

    def share_memory(self, token: bytes, address: Any, size: int) -> None:
        """`address` is a name on Windows, and elsewhere a descriptor. The memory starts with `token`."""
        memory: mmap.mmap | bytes = b""
        with suppress(OSError, ValueError):
            memory = mmap.mmap(-1, size, address) if sys.platform == "win32" else mmap.mmap(address, size)
        # A sandbox or a wrapper around Python may have put something else at that address.
        if memory[: len(token)] != token:
            raise Error("memory cannot be shared")
        self._memory = np.frombuffer(memory, np.uint8)

    def take_strip(self, data: bytes | Span, mask: bytes | None, width: int) -> None:
        """Make these the pixels of the next requests."""
        pixels = self._layout.pixels(
            data if isinstance(data, bytes) else self._memory[slice(*data)].data, width
        )
        self._strip = pixels, mask_for(pixels, mask)

    def apply(
        self, slot: str, window: Sequence[int] | None = None, result_at: int | None = None
    ) -> bytes | Span:
        """The strip, corrected within its mask."""
        pixels, mask = self._strip
        is_direct = result_at is not None and pixels.dtype == self._layout.dtype
        out = self._room_for(pixels, result_at) if is_direct else None
        threads = usual_threads(spared=1)  # the host moves the next strip meanwhile
        correction, space = self._corrections[slot], self._layout.space
        result = correction.apply(pixels, space=space, out=out, threads=threads, window=window)
        if mask is not None:
            self._layout.blend(pixels, result, mask)
        return self._answer(self._layout.data(result, pixels), result_at)

    def split(self, slot: str, into: list[str]) -> None:
        """Put the uniform corrections for the main light and for the second `into` two slots."""
        self._corrections.update(zip(into, self._corrections[slot].parts(), strict=True))

    def second_share(
        self, slot: str, window: Sequence[int] | None = None, result_at: int | None = None
    ) -> bytes | Span:
        """How much of the second light each pixel of the strip has, in single floats."""
        share = self._corrections[slot].second_share(self._strip[0], space=self._layout.space, window=window)
        return self._answer(share.astype(np.float32, copy=False), result_at)

    def _answer(self, result: np.ndarray, result_at: int | None) -> bytes | Span:
        if result_at is None:
            return result.tobytes()
        if not np.may_share_memory(result, self._memory):
            self._room_for(result, result_at)[...] = result
        return result_at, result_at + result.nbytes

    def _room_for(self, pixels: np.ndarray, start: int | None) -> np.ndarray:
        return self._memory[start:][: pixels.nbytes].view(pixels.dtype).reshape(pixels.shape)
