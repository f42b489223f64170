"""The hidden names of unfinished files, and clearing away those that a killed run left."""

import ctypes
import os
import platform
import re
import secrets
import sys
import time
import zlib
from collections.abc import Iterable
from pathlib import Path

from ..errors import Message

# The last two are the forms of earlier releases, which do not say who is writing.
_NAME = re.compile(
    r"\.autowb-(?P<machine>[0-9a-f]{8})-(?P<process>\d{1,9})-[0-9a-f]{12}\.part(\.[^.]*)?"
    r"|\.autowb-[0-9a-f]{16}\.part"
    r"|\..*\.autowb-partial(\.\w+)?"
)
_ABANDONED_AFTER = 3600  # seconds without a change
_QUERY_PROCESS, _ACCESS_DENIED, _STILL_ACTIVE = 0x1000, 5, 259  # Windows' numbers

in_hand: set[str] = set()  # the names that this process is writing


def new_name(suffix: str) -> str:
    name = f".autowb-{_machine()}-{os.getpid()}-{secrets.token_hex(6)}.part{suffix}"
    in_hand.add(name)
    return name


def is_partial(name: str) -> bool:
    return _NAME.fullmatch(name) is not None


def clear(folder: Path, names: Iterable[str]) -> list[tuple[Path, str]]:
    """Remove those of `names` whose writer is gone. Returns a note for each that nobody may be writing."""
    notes: list[tuple[Path, str]] = []
    for name in names:
        if (match := _NAME.fullmatch(name)) is None or name in in_hand:
            continue
        path, is_from_here = folder / name, match["machine"] == _machine()
        try:
            status = path.lstat()
            # In its last moment a file may bear its original's dates, but its writer is alive then.
            if is_from_here and _is_running(int(match["process"])):
                if time.time() - max(status.st_mtime, status.st_ctime) > _ABANDONED_AFTER:
                    path.unlink()
                continue
            if is_from_here or time.time() - status.st_mtime > _ABANDONED_AFTER:
                path.unlink()
                continue
        except FileNotFoundError:
            continue
        except OSError:
            pass
        notes.append((path, Message("another run left this unfinished file; delete it once that has ended")))
    return notes


def _machine() -> str:
    name = os.environ.get("COMPUTERNAME", "") if sys.platform == "win32" else platform.node()
    return f"{zlib.crc32(os.fsencode(name)):08x}"


def _is_running(process: int) -> bool:
    if process == os.getpid():  # an earlier process had our number, as happens in containers
        return False
    if sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.OpenProcess.restype = ctypes.c_void_p
        if not (handle := ctypes.c_void_p(kernel.OpenProcess(_QUERY_PROCESS, False, process))):
            return ctypes.get_last_error() == _ACCESS_DENIED
        code = ctypes.c_ulong()
        kernel.GetExitCodeProcess(handle, ctypes.byref(code))
        kernel.CloseHandle(handle)
        return code.value == _STILL_ACTIVE
    try:
        os.kill(process, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    try:  # a killed process stays in Linux's list until its parent asks after it
        return Path(f"/proc/{process}/stat").read_bytes().rpartition(b") ")[2][:1] != b"Z"
    except OSError:
        return True
