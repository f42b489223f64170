"""From GIMP 3.2 on, the Snap may read its profile but neither run a program nor load a library there.

So it runs the plug-in's Python and NumPy from a copy in its own folder.
"""

import contextlib
import hashlib
import os
import shutil
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

COPIES = "autowb"  # in $SNAP_USER_COMMON
_UNFINISHED = "unfinished-"
_ABANDONED_AFTER = 3600  # seconds


def runnable_copy(plug_in: str, parts: Sequence[str]) -> str:
    """A folder that holds these parts of the plug-in. They are copied once, and anew when they change."""
    common = os.environ.get("SNAP_USER_COMMON")
    if not common or not parts:
        return plug_in
    copy = Path(common, COPIES, _stamp(plug_in, parts))
    if not copy.is_dir():
        copy.parent.mkdir(parents=True, exist_ok=True)
        _remove_others(copy)
        with tempfile.TemporaryDirectory(prefix=_UNFINISHED, dir=copy.parent) as work:
            for part in parts:
                shutil.copytree(Path(plug_in, part), Path(work, "new", part), copy_function=shutil.copyfile)
            try:
                Path(work, "new").rename(copy)
            except OSError:
                if not copy.is_dir():  # otherwise another of the plug-in's processes was quicker
                    raise
    return str(copy)


def _stamp(plug_in: str, parts: Sequence[str]) -> str:
    files = []
    for part in parts:
        for parent, folders, names in os.walk(os.path.join(plug_in, part)):
            folders[:] = [name for name in folders if name != "__pycache__"]
            for name in names:
                status = os.stat(os.path.join(parent, name))
                files.append((parent[len(plug_in) :], name, status.st_size, status.st_mtime_ns))
    return hashlib.blake2b(ascii(sorted(files)).encode(), digest_size=8).hexdigest()


def _remove_others(copy: Path) -> None:
    for other in copy.parent.iterdir():
        with contextlib.suppress(OSError):
            is_in_work = (
                other.name.startswith(_UNFINISHED) and time.time() - other.stat().st_mtime < _ABANDONED_AFTER
            )
            if other != copy and not is_in_work:
                shutil.rmtree(other)
