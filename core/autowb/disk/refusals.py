"""Why a file was not written. A message is a cause, a semicolon and a cure that a front end may reword."""

import errno
from pathlib import Path

from ..errors import Error

_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, None)


class TargetExists(Error):
    """A file has that name, and replacing it was not allowed."""


class BadTarget(Error):
    """Nothing may be written under that name, whatever is allowed."""


def exists(path: Path) -> TargetExists:
    return TargetExists("{path} exists already; allow replacing it, or choose another name", path=str(path))


def unwritable(path: Path, error: OSError) -> BadTarget:
    facts = {"path": str(path), "cause": error.strerror or str(error)}
    if error.errno in _FULL:
        return BadTarget("cannot write {path} ({cause}); free some space or choose another place", **facts)
    return BadTarget("cannot write {path} ({cause}); choose another place", **facts)


def unreadable(error: OSError) -> Error:
    return Error("it cannot be opened ({strerror}); check its name and permissions", strerror=error.strerror)


def replaces_input(target: Path, original: Path) -> BadTarget:
    return BadTarget(
        "writing {path} would replace the input {original}; choose another place",
        path=str(target),
        original=str(original),
    )
