"""Holds NumPy's matrix library to one thread while we work, and then gives the caller's setting back.

Our products are small. Its threads gain nothing on them, and spin against ours and against other programs:
on a busy machine, an estimate takes ten times as long with them.
"""

import ctypes
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

# How the builds of OpenBLAS, and MKL, name the functions that get and set the number.
_OPENBLAS = (
    "scipy_openblas_{}_num_threads64_",
    "scipy_openblas_{}_num_threads",
    "openblas_{}_num_threads64_",
    "openblas_{}_num_threads",
)
_NAMES = (
    *((each.format("get"), each.format("set")) for each in _OPENBLAS),
    ("MKL_Get_Max_Threads", "MKL_Set_Num_Threads"),
)


class _Control(NamedTuple):
    get: Callable[[], int]
    set: Callable[[int], None]


_lock = threading.Lock()
_holders, _callers_setting = 0, 1


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Also a decorator. The setting is the whole process's, so the last to leave puts it back."""
    global _holders, _callers_setting
    control = _control()
    with _lock:
        _holders += 1
        if control and _holders == 1 and (_callers_setting := control.get()) > 1:
            control.set(1)
    try:
        yield
    finally:
        with _lock:
            _holders -= 1
            if control and _holders == 0 and _callers_setting > 1:
                control.set(_callers_setting)


@cache
def _control() -> _Control | None:
    """None for a library that cannot be told once it runs, such as Apple's."""
    for file in _libraries():
        for getter, setter in _NAMES:
            with suppress(OSError, AttributeError):
                library = ctypes.CDLL(str(file))
                return _Control(getattr(library, getter), getattr(library, setter))
    return None


def _libraries() -> list[Path]:
    """Asking NumPy's own extension finds what it is linked to, except on Windows."""
    package = Path(np.__file__).parent
    if sys.platform != "win32":
        return [*package.glob("*core/_multiarray_umath*.so")]
    folders = package.with_name("numpy.libs"), package / ".libs", Path(sys.prefix, "Library", "bin")
    return [
        file
        for folder in folders
        for name in ("*openblas*", "mkl_rt*")
        for file in folder.glob(f"{name}.dll")
    ]
