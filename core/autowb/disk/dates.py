"""A file's own dates. For a scan they are often the only ones there are."""

import os
import sys
from pathlib import Path
from typing import NamedTuple

from .refusals import unreadable

# Windows counts tenths of microseconds from 1601.
_WINDOWS_EPOCH = 116_444_736_000_000_000


class Dates(NamedTuple):
    """Nanoseconds since 1970."""

    accessed: int
    modified: int
    created: int | None = None


def file_dates(path: str | os.PathLike[str]) -> Dates:
    """The dates of a file, to give to `write_picture`. Raises `Error` if it cannot be opened.

    >>> file_dates(__file__).modified == os.stat(__file__).st_mtime_ns
    True
    """
    try:
        status = os.stat(path)
    except OSError as error:
        raise unreadable(error) from error
    created = None
    if sys.platform == "win32":
        created = getattr(status, "st_birthtime_ns", None) or status.st_ctime_ns
    elif sys.platform == "darwin":
        created = int(status.st_birthtime * 1e9)
    return Dates(status.st_atime_ns, status.st_mtime_ns, created)


def set_dates(path: Path, dates: Dates) -> None:
    if dates.created is not None:
        _set_created(path, dates.created)
    os.utime(path, ns=(dates.accessed, dates.modified))


def _set_created(path: Path, created: int) -> None:
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        ticks = ctypes.c_uint64(created // 100 + _WINDOWS_EPOCH)
        with path.open("r+b") as file:
            handle = ctypes.c_void_p(msvcrt.get_osfhandle(file.fileno()))
            ctypes.windll.kernel32.SetFileTime(handle, ctypes.byref(ticks), None, None)
    else:
        # macOS moves the creation date back to any earlier date of change.
        os.utime(path, ns=(created, created))
