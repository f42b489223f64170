"""Puts a finished file in place at once, so that a stopped run leaves no half-written one."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..language import _
from ..problem import Problem

_PARTIAL = ".autowb-partial"
_LONGEST_STEM = 50  # letters, so that a long name leaves room for the mark
# Windows' "access denied", "sharing violation" and "lock violation": all come from replacing an open file.
_IN_USE = (5, 32, 33)


@contextmanager
def partial_file(target: Path, overwrite: bool) -> Iterator[Path]:
    """A hidden name beside `target`, with its suffix. The file takes `target`'s name if the block ends well.

    Raises `FileExistsError` unless that name is free or `overwrite` is set.
    """
    final = Path(os.path.realpath(target))
    # Always the same name, so that the next run clears away what a killed one left.
    partial = final.with_name(f".{final.stem[-_LONGEST_STEM:]}{_PARTIAL}{target.suffix}")
    try:
        final.parent.mkdir(parents=True, exist_ok=True)
    except FileExistsError as error:
        raise OSError(
            None, _("a file is in the way of the folder {folder}").format(folder=error.filename)
        ) from None
    try:
        yield partial
        if overwrite and final.exists():
            _replace(partial, final)
        else:
            _claim(partial, final)
    finally:
        with suppress(OSError):
            partial.unlink()


def _replace(partial: Path, final: Path) -> None:
    """The new file gets the old one's permissions, read-only included."""
    with partial.open("r+b") as file:
        os.fsync(file.fileno())  # or a power cut could take both the old and the new
    mode = final.stat().st_mode
    try:
        if os.name == "nt":  # which replaces no read-only file
            final.chmod(mode | stat.S_IWRITE)
        partial.replace(final)
    except OSError as error:
        if getattr(error, "winerror", None) not in _IN_USE:
            raise
        message = _("{file} is open in another program, or not yours to change; close it there and try again")
        raise Problem(message.format(file=final)) from None
    finally:
        with suppress(OSError):
            final.chmod(mode)


def _claim(partial: Path, final: Path) -> None:
    try:
        os.link(partial, final)  # unlike a rename, it fails if the name was taken meanwhile
    except OSError:  # or the disk has no links, like a memory card
        if os.path.lexists(final):
            raise FileExistsError(final) from None
        partial.rename(final)
