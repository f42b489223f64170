"""Memory that the engine can map too. It has no name on any disk, so a killed process leaves nothing."""

import contextlib
import mmap
import os
import sys
from typing import IO


class SharedMemory:
    """It is made before the engine starts, which on Unix inherits its `descriptors`."""

    def __init__(self) -> None:
        self._file = None if sys.platform == "win32" else _nameless_file()
        self.descriptors = [self._file.fileno()] if self._file else []

    def map(self, size: int) -> tuple[mmap.mmap, int | str]:
        """The memory, and the descriptor or name by which the engine finds it. May raise `OSError`."""
        if sys.platform == "win32":
            name = f"autowb-{os.urandom(16).hex()}"
            return mmap.mmap(-1, size, tagname=name), name
        if self._file is None:
            raise OSError("there is no memory to share")
        # A full disk shows now, and not as a crash later.
        if sys.platform == "linux":
            os.posix_fallocate(self._file.fileno(), 0, size)
        elif self._file.write(bytes(size)) != size:
            raise OSError("there is no room to share")
        return mmap.mmap(self._file.fileno(), size), self._file.fileno()

    def close(self) -> None:
        if self._file:
            self._file.close()


def _nameless_file() -> IO[bytes] | None:
    with contextlib.suppress(AttributeError, OSError):  # only Linux has it, and a sandbox may refuse
        return open(os.memfd_create("autowb"), "r+b", buffering=0)
    import tempfile

    with contextlib.suppress(OSError):
        return tempfile.TemporaryFile(buffering=0)
    return None
