"""A double click on Windows opens a window that would close before its words can be read."""

import contextlib
import ctypes
import sys
from pathlib import PureWindowsPath

_MOST_PROCESSES = 16
_LONGEST_PATH = 32768
_QUERY_LIMITED_INFORMATION = 0x1000


def hold_open() -> None:
    if closes_with_python():
        with contextlib.suppress(EOFError, KeyboardInterrupt):
            input("\nPress Enter to close this window.")


def closes_with_python() -> bool:
    """True if no shell shares the window, only Python and its launcher."""
    if sys.platform != "win32" or not (sys.stdin and sys.stdin.isatty()):
        return False
    processes = (ctypes.c_ulong * _MOST_PROCESSES)()
    count = ctypes.windll.kernel32.GetConsoleProcessList(processes, _MOST_PROCESSES)
    return 0 < count <= _MOST_PROCESSES and all(_program(each).startswith("py") for each in processes[:count])


def _program(process_id: int) -> str:
    if sys.platform != "win32":
        return ""
    kernel = ctypes.windll.kernel32
    process = kernel.OpenProcess(_QUERY_LIMITED_INFORMATION, False, process_id)
    path = ctypes.create_unicode_buffer(_LONGEST_PATH)
    kernel.QueryFullProcessImageNameW(process, 0, path, ctypes.byref(ctypes.c_ulong(_LONGEST_PATH)))
    kernel.CloseHandle(process)
    return PureWindowsPath(path.value).name.lower()
