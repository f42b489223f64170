"""Write a file completely or not at all."""

import errno
import os
import secrets
import shutil
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import Error
from .dates import Dates, set_dates

# Windows' "access denied", "sharing violation" and "lock violation": all come from replacing an open file.
_IN_USE = (5, 32, 33)
# Virus scanners and the search index open each new file for a moment.
_WAITS = (0.05, 0.2, 0.75)


def check_free(target: Path, overwrite: bool) -> None:
    if os.path.isdir(target):
        raise Error(f"{target} is a folder; choose another name with -o")
    if os.path.lexists(target) and not overwrite:
        raise _taken(target)


@contextmanager
def atomic_file(target: Path, *, overwrite: bool, dates: Dates | None = None) -> Iterator[BinaryIO]:
    """A hidden file beside `target`, which takes that name only if the block ends well."""
    check_free(target, overwrite)
    final = Path(os.path.realpath(target))
    partial = final.with_name(f".autowb-{secrets.token_hex(8)}.part")
    try:
        final.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if dates:
            set_dates(partial, dates)
        if overwrite:
            _replace(partial, final)
        else:
            _claim(partial, final)
    except OSError as error:
        cause = error.strerror or str(error)
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, None)
        cure = "free some space or choose another place" if full else "choose another place"
        raise Error(f"cannot write {target} ({cause}); {cure} with -o") from error
    finally:
        with suppress(OSError):
            partial.unlink()


def _replace(partial: Path, final: Path) -> None:
    """The new file gets the old one's permissions, read-only included."""
    if os.name != "nt" or not final.exists():
        with suppress(OSError):
            shutil.copymode(final, partial)
        partial.replace(final)
        return
    # Windows neither replaces nor deletes a read-only file, so that mark is lifted meanwhile.
    mode = final.stat().st_mode
    final.chmod(mode | stat.S_IWRITE)
    try:
        _replace_when_closed(partial, final)
    finally:
        with suppress(OSError):
            final.chmod(mode)


def _replace_when_closed(partial: Path, final: Path) -> None:
    for wait in (0, *_WAITS):
        time.sleep(wait)
        try:
            partial.replace(final)
        except OSError as error:
            if getattr(error, "winerror", None) not in _IN_USE:
                raise
        else:
            return
    raise Error(f"{final} is open in another program, or not yours to change; close it there and try again")


def _claim(partial: Path, final: Path) -> None:
    # Unlike a rename, a link fails if another program has taken the name meanwhile.
    try:
        os.link(partial, final)
    except OSError:
        if os.path.lexists(final):
            raise _taken(final) from None
        partial.rename(final)  # Memory cards and some network drives have no links.


def _taken(target: Path) -> Error:
    return Error(f"{target} exists already; add --overwrite to replace it, or choose another name with -o")
