"""From the files, folders and patterns on the command line to a list of pictures."""

import glob
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from .. import Error
from ..containers.refusals import CAMERA_RAW
from ..disk.listing import Listing, in_counting_order, is_housekeeping, is_raw
from ..disk.places import identity
from ..disk.sidecars import without_sidecars
from ..files import format_for_suffix, identify
from . import console


@dataclass(frozen=True)
class Source:
    path: Path
    # The path below the folder in which it was found, to be repeated below an output folder.
    relative: Path
    is_named: bool = False  # outright, rather than found in a folder or by a pattern

    def __str__(self) -> str:
        return str(self.path)


@dataclass
class Inputs:
    sources: list[Source] = field(default_factory=list)
    others: list[Path] = field(default_factory=list)  # passed over, and not to be replaced either
    failed: list[tuple[str, str]] = field(default_factory=list)  # each name with the cause
    # One file was named outright, so the user expects one result rather than a list.
    is_single: bool = False

    def fail(self, name: object, message: str) -> None:
        console.failure(name, message)
        self.failed.append((str(name), message))


def find_inputs(names: list[str], recursive: bool, avoid: Path | None = None) -> Inputs:
    """Each picture once, in the order given. Subfolder `avoid` is not searched."""
    inputs = Inputs()
    found: dict[tuple[str, str], Source] = {}
    twice = []
    for name in names:
        path = Path(os.path.expanduser(name))
        if os.path.isdir(path) and name:
            sources = _pictures_among(_walk(path, recursive, avoid, inputs), path, inputs)
            if not sources:
                hint = "" if recursive else "; -r looks into subfolders"
                inputs.fail(name, f"no pictures in this folder{hint}")
        elif _is_pattern(name) and not os.path.lexists(path):
            root = _literal_start(path)
            sources = _pictures_among(
                _matches(root, path.relative_to(root), recursive, avoid, inputs), root, inputs
            )
            if not sources:
                inputs.fail(name, "no picture matches this pattern; check the folder and the suffix")
        else:
            sources = [Source(path, Path(path.name), is_named=True)]
            inputs.is_single = len(names) == 1
        for source in sources:
            # A link to a picture is one more picture, such as a frame that is held.
            first = found.setdefault(
                (identity(source.path.parent), os.path.normcase(source.path.name)), source
            )
            if os.path.normcase(os.path.abspath(first.path)) != os.path.normcase(
                os.path.abspath(source.path)
            ):
                twice.append((source, "skipped: a link to its folder leads to it a second time"))
    console.notes(twice)
    inputs.sources = list(found.values())
    return inputs


def _is_pattern(name: str) -> bool:
    return any(sign in name for sign in "*?[")


def _literal_start(pattern: Path) -> Path:
    """The folders before the pattern proper. One that exists is meant as it is, even if named `[2026]`."""
    start = Path()
    for part in pattern.parts[:-1]:
        if _is_pattern(part) and not os.path.isdir(start / part):
            break
        start /= part
    return start


def _matches(
    root: Path, pattern: Path, recursive: bool, avoid: Path | None, inputs: Inputs
) -> Iterator[Path]:
    brackets_as_written = glob.glob(str(pattern).replace("[", "[[]"), root_dir=root, recursive=True)
    names = brackets_as_written or glob.glob(str(pattern), root_dir=root, recursive=True)
    for name in sorted(names, key=in_counting_order):
        match = root / name
        if avoid and "**" in pattern.parts and _lies_in(match, avoid) and not _lies_in(root, avoid):
            continue
        folders = Path(name).parts if os.path.isdir(match) else Path(name).parts[:-1]
        if any(
            is_housekeeping(each) and not each.startswith(".") and each not in pattern.parts
            for each in folders
        ):
            continue
        if not os.path.isdir(match):
            yield match
        elif "**" not in pattern.parts:
            yield from _walk(match, recursive, avoid, inputs)


def _lies_in(path: Path, folder: Path) -> bool:
    return Path(identity(path)).is_relative_to(identity(folder))


def _walk(folder: Path, recursive: bool, avoid: Path | None, inputs: Inputs) -> Iterator[Path]:
    listing = Listing()
    yield from listing.walk(folder, recursive, avoid)
    console.notes((path, f"skipped: {reason}") for path, reason in listing.skipped)
    for error in listing.unlisted:
        inputs.fail(error.filename, f"it cannot be listed ({error.strerror}); check its permissions")


def _pictures_among(paths: Iterator[Path], root: Path, inputs: Inputs) -> list[Source]:
    """A file that is named like a picture counts even if it is broken, so that it fails aloud."""
    sources = []
    skipped = []
    for path in without_sidecars(paths):
        try:
            if is_raw(path):
                raise Error(CAMERA_RAW)
            if format_for_suffix(path) is None:
                identify(path)
        except Error as error:
            skipped.append((path, f"skipped: {str(error).partition(';')[0]}"))
            inputs.others.append(path)
        else:
            below = path.relative_to(root)
            sources.append(Source(path, Path(path.name) if ".." in below.parts else below))
    console.notes(skipped)
    return sources
