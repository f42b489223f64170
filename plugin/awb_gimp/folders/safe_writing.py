"""Puts a finished file in place at once, so that a stopped run leaves no half-written one."""

import os
import shutil
from pathlib import Path

_PARTIAL = ".autowb-partial"


def publish(finished: Path, target: Path, overwrite: bool) -> None:
    """Move `finished` to `target`. Raises `FileExistsError` unless the name is free or `overwrite` is set."""
    partial = target.with_name(f".{target.name[-100:]}{_PARTIAL}")
    try:
        shutil.move(finished, partial)  # a copy only between disks
        if not overwrite:
            try:
                os.link(partial, target)  # unlike a rename, it fails if the name was taken meanwhile
                return
            except OSError:  # or the disk has no links, like a memory card
                if os.path.lexists(target):
                    raise FileExistsError(target) from None
        os.replace(partial, target)
    finally:
        partial.unlink(missing_ok=True)
