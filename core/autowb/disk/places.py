"""When two paths are one file: through links, in another case, or under another spelling."""

import os
import stat
import unicodedata
from collections.abc import Hashable
from pathlib import Path

StrPath = str | os.PathLike[str]

_JUNCTION = 0xA0000003  # IO_REPARSE_TAG_MOUNT_POINT


def identity(path: StrPath) -> str:
    """Equal for two spellings of one path, whether or not it exists."""
    return os.path.normcase(os.path.realpath(path))


def folded(name: str) -> str:
    """Equal for names that a disk which ignores case takes for one."""
    return unicodedata.normalize("NFC", name).casefold()


def spelling(path: StrPath) -> str:
    """Equal for paths that would clash on any disk."""
    return folded(identity(path))


def entry(path: StrPath) -> Hashable | None:
    """Equal for two paths if replacing the one replaces the other. None where there is no file.

    The disk itself says whether case matters. Hard links differ, as each is replaced alone.
    """
    folder, name = os.path.split(identity(path))
    try:
        file, parent = os.stat(path), os.stat(folder)
    except (OSError, ValueError):
        return None
    place = (parent.st_dev, parent.st_ino) if parent.st_ino else folder  # some network drives number nothing
    return place, folded(name), file.st_ino


def is_in_place(source: Path, target: Path) -> bool:
    """Whether `target` names `source` itself, rather than leading there through a link of its own."""
    if (file := entry(source)) is None or file != entry(target):
        return False
    # A shell remembers the links that led to its folder, where Python does not.
    return _links_on(source) ^ _links_on(target) <= _links_on(Path(os.environ.get("PWD", "")))


def is_link(path: StrPath) -> bool:
    """A symbolic link, or one of Windows' junctions."""
    try:
        status = os.lstat(path)
    except OSError:
        return False
    return stat.S_ISLNK(status.st_mode) or getattr(status, "st_reparse_tag", 0) == _JUNCTION


def _links_on(path: Path) -> set[tuple[str, str]]:
    path = path.absolute()
    return {(identity(each.parent), folded(each.name)) for each in (path, *path.parents) if is_link(each)}
