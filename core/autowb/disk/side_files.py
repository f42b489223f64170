"""What is written beside the results: contact sheets, reports, saved corrections, tables."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from . import leftovers, refusals, sidecars
from .atomic import atomic_file, check_free
from .places import StrPath, entry, spelling


def check_side_file(path: StrPath, inputs: Iterable[StrPath], overwrite: bool) -> None:
    """Raises `Error` unless `path` may be written. `inputs` are all that the run reads or writes besides."""
    target, place, name = Path(path), entry(path), spelling(path)
    for each in map(Path, inputs):
        if place is None and not each.exists() and spelling(each) == name:
            raise refusals.BadTarget("a result is to be named {path}; choose another name", path=str(target))
        if place is not None and place in map(entry, (each, *sidecars.of(each))):
            raise refusals.replaces_input(target, each)
    check_free(target, overwrite)
    with suppress(OSError):
        folder = Path(os.path.realpath(target)).parent
        leftovers.clear(folder, os.listdir(folder))


def write_side_file(path: StrPath, data: bytes, inputs: Iterable[StrPath], overwrite: bool) -> None:
    """Write whole or not at all, and never in an input's place."""
    check_side_file(path, inputs, overwrite)
    with atomic_file(Path(path), overwrite=overwrite) as file:
        file.write(data)
