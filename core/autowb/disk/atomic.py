"""Write a file completely or not at all."""

import os
import shutil
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import Error
from . import attributes, leftovers, refusals
from .dates import Dates, set_dates

Hook = Callable[[Path], None]  # is given the finished file, while that still has its hidden name

# Windows' "access denied", "sharing violation" and "lock violation": all come from replacing an open file.
_IN_USE = (5, 32, 33)
# Virus scanners and the search index open each new file for a moment.
_WAITS = (0.05, 0.2, 0.75)


def check_free(target: Path, overwrite: bool) -> None:
    if os.path.isdir(target):
        raise refusals.BadTarget("{path} is a folder; choose another name", path=str(target))
    if os.path.lexists(target) and not overwrite:
        raise refusals.exists(target)


@contextmanager
def atomic_file(
    target: Path,
    *,
    overwrite: bool,
    dates: Dates | None = None,
    before_naming: Hook | None = None,
    notes: list[str] | None = None,
) -> Iterator[BinaryIO]:
    """A hidden file beside `target`, which takes that name only if the block ends well. Adds to `notes`."""
    check_free(target, overwrite)
    with partial_file(target) as partial:
        with partial.open("x+b") as file:
            yield file
        if before_naming:
            before_naming(partial)
        remarks = put_in_place(partial, target, overwrite=overwrite, dates=dates)
    if notes is not None:
        notes += remarks


@contextmanager
def partial_file(target: Path, suffix: str = "") -> Iterator[Path]:
    """A free, hidden name beside `target`. What still has that name after the block is removed."""
    partial = Path(os.path.realpath(target)).with_name(leftovers.new_name(suffix))
    try:
        with writing(target):
            partial.parent.mkdir(parents=True, exist_ok=True)
            yield partial
    finally:
        with suppress(OSError):
            partial.unlink()
        leftovers.in_hand.discard(partial.name)


@contextmanager
def writing(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise refusals.unwritable(target, error) from error


def put_in_place(partial: Path, target: Path, *, overwrite: bool, dates: Dates | None = None) -> list[str]:
    """Give a finished `partial_file` its name, in one step. Returns notes on what a replaced file loses."""
    with partial.open("r+b") as file:
        os.fsync(file.fileno())  # or a power cut could take both the old and the new
    final = Path(os.path.realpath(target))
    notes = attributes.carry_over(final, partial) if overwrite and final.is_file() else []
    if dates:
        set_dates(partial, dates)
    if overwrite:
        _replace(partial, final)
    else:
        _claim(partial, final)
    return notes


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
    raise Error(
        "{file} is open in another program, or not yours to change; close it there and try again",
        file=str(final),
    )


def _claim(partial: Path, final: Path) -> None:
    # Unlike a rename, a link fails if another program has taken the name meanwhile.
    try:
        os.link(partial, final)
    except OSError:
        if os.path.lexists(final):
            raise refusals.exists(final) from None
        partial.rename(final)  # Memory cards and some network drives have no links.
