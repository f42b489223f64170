"""What the file system knows of a file: a file manager's tags, its owner, and who may read it."""

import ctypes
import os
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_LOST_TAGS = "the tags or access rights that the file system held for it could not all be kept"
_LOST_OWNER = "it has a new owner, since only an administrator can keep the old one"


def carry_over(old: Path, new: Path) -> list[str]:
    """Give them to the file that is to replace `old`. Returns notes on what that cannot have."""
    notes = []
    try:
        _copy_attributes(old, new)
    except OSError:
        notes.append(_LOST_TAGS)
    if sys.platform != "win32":
        before = old.stat()
        for owner in before.st_uid, -1:  # Anyone may choose among their own groups.
            with suppress(OSError):
                os.chown(new, owner, before.st_gid)
        if new.stat().st_uid != before.st_uid:
            notes.append(_LOST_OWNER)
    return notes


if sys.platform == "win32":
    _ACCESS_LIST = 4
    _NO_HANDLE = ctypes.c_void_p(-1).value

    class _Stream(ctypes.Structure):
        _fields_ = (("size", ctypes.c_int64), ("name", ctypes.c_wchar * 296))

    def _copy_attributes(old: Path, new: Path) -> None:
        for name in _streams(old):
            with open(f"{old}{name}", "rb") as source, open(f"{new}{name}", "wb") as target:
                shutil.copyfileobj(source, target)
        rights = _rights(old)
        if rights not in (b"", _rights(new)) and not ctypes.windll.advapi32.SetFileSecurityW(
            str(new), _ACCESS_LIST, rights
        ):
            raise ctypes.WinError()
        new.chmod(stat.S_IREAD | stat.S_IWRITE)  # Some systems derive the read-only mark from those rights.

    def _streams(path: Path) -> Iterator[str]:
        """NTFS's alternate data streams."""
        system, stream = ctypes.WinDLL("kernel32"), _Stream()
        system.FindFirstStreamW.restype = ctypes.c_void_p
        search = ctypes.c_void_p(system.FindFirstStreamW(str(path), 0, ctypes.byref(stream), 0))
        if search.value == _NO_HANDLE:
            return
        names = [stream.name]
        while system.FindNextStreamW(search, ctypes.byref(stream)):
            names.append(stream.name)
        system.FindClose(search)
        yield from (name for name in names if name != "::$DATA")

    def _rights(path: Path) -> bytes:
        """Empty on a disk that knows none."""
        room, length = ctypes.create_string_buffer(2**16), ctypes.c_uint32()
        ask = ctypes.windll.advapi32.GetFileSecurityW
        return (
            room.raw[: length.value]
            if ask(str(path), _ACCESS_LIST, room, len(room), ctypes.byref(length))
            else b""
        )

elif sys.platform == "darwin":
    _ACCESS_LIST_AND_ATTRIBUTES = 1 | 4  # copyfile(3)

    def _copy_attributes(old: Path, new: Path) -> None:
        if ctypes.CDLL(None).copyfile(os.fsencode(old), os.fsencode(new), None, _ACCESS_LIST_AND_ATTRIBUTES):
            raise OSError

else:

    def _copy_attributes(old: Path, new: Path) -> None:
        names = []
        with suppress(OSError):  # Some file systems have none.
            names = os.listxattr(old)
        # The user's own come first, as an access list may forbid writing them. The kernel sets its own.
        for name in sorted(names, reverse=True):
            if not name.startswith("security."):
                os.setxattr(new, name, os.getxattr(old, name))
