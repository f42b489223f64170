"""The `records` of finished runs, kept among the user's own settings so that the photos' folders stay clean.

Entries are lines of a key and JSON, spread over 256 files by their keys. They name no file, and the oldest
give way.
"""

import json
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

_MOST_BYTES = 1 << 18  # in each file; half of it holds 400 results
_lock = threading.Lock()  # Windows does not append in one step


def folder() -> Path:
    if os.path.isabs(chosen := os.environ.get("XDG_STATE_HOME", "")):
        return Path(chosen, "autowb")
    home = os.path.expanduser("~")
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or home, "autowb")
    return Path(home, "Library/Application Support" if sys.platform == "darwin" else ".local/state", "autowb")


def get(key: str) -> Any:
    """The newest value under a key of hexadecimal digits, or None."""
    with suppress(OSError, ValueError):
        _, found, rest = _file(key).read_bytes().rpartition(f"\n{key} ".encode())
        if found:
            return json.loads(rest.partition(b"\n")[0])
    return None


def put(key: str, value: Any) -> bool:
    """False if it cannot be written."""
    path = _file(key)
    with _lock, suppress(OSError):
        if not path.is_absolute():  # there is no home
            return False
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("ab") as file:
            # The line break comes first, so that a torn line does not spoil the next.
            file.write(f"\n{key} {json.dumps(value, separators=(',', ':'))}".encode())
        if path.stat().st_size > _MOST_BYTES:
            newer = path.with_suffix(".new")
            newer.write_bytes(path.read_bytes()[-_MOST_BYTES // 2 :])
            newer.replace(path)
        return True
    return False


def _file(key: str) -> Path:
    return folder() / "history" / key[:2]
