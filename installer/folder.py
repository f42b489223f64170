"""The plug-in's folder in a profile. It changes as a whole, or not at all."""

import contextlib
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from awb_gimp.catalog import DECLARATIONS_FILE
from awb_gimp.language import LOCALE_FOLDER
from awb_gimp.launch import NUMPY_PREFIX, SETTINGS_FILE

from . import Refusal
from .payload import NAME, SCRIPT

_OWN = (
    *(SCRIPT, "awb_gimp", "engine", LOCALE_FOLDER, f"{NUMPY_PREFIX}*", SETTINGS_FILE, DECLARATIONS_FILE),
    *("start-up-error.log", "__pycache__"),
    *("env", "flatpak-numpy"),  # of release 1.0.0
)
_OF_A_BUNDLE = ("python", "licenses", "README.txt")
_WORK = ".autowb-work"


def folder_in(profile: Path) -> Path:
    return profile / "plug-ins" / NAME


def is_ours(target: Path) -> bool:
    return any((target / name).exists() for name in ("awb_gimp", SETTINGS_FILE, _WORK))


@contextlib.contextmanager
def work_folder(target: Path) -> Iterator[Path]:
    """On the plug-in's own disk, so that moving is renaming.

    Not from `tempfile`: on Windows, what is made in such a folder from an administrator's prompt
    keeps rights that lock the user out.
    """
    work = target / _WORK
    shutil.rmtree(work, ignore_errors=True)  # of a run that was cut off
    work.mkdir(parents=True)
    try:
        if "LocalCache" in set(work.resolve().parts) - set(work.parts):
            raise Refusal(
                "The Microsoft Store's Python writes to a private copy of AppData, which GIMP does not see. "
                "Run install.py with a Python from python.org, or use the bundle."
            )
        yield work
    finally:
        shutil.rmtree(work, ignore_errors=True)
        with contextlib.suppress(OSError):
            target.rmdir()  # only if nothing is left in it


@contextlib.contextmanager
def replaced(target: Path, new: list[Path], work: Path) -> Iterator[None]:
    """Puts `new` in the place of the plug-in's own files, and puts those back if the block fails."""
    old = work / "old"
    old.mkdir()
    entries = _own_entries(target)
    _refuse_if_in_use(entries)
    moves = [(entry, old / entry.name) for entry in entries] + [(entry, target / entry.name) for entry in new]
    done = []
    try:
        for source, destination in moves:
            os.rename(source, destination)
            done.append((source, destination))
        yield
    except BaseException:
        for source, destination in reversed(done):
            os.rename(destination, source)
        raise


def uninstall(profile: Path) -> bool:
    """True if there was something to remove. Files that the user added stay."""
    target = folder_in(profile)
    if not is_ours(target):
        return False
    with work_folder(target) as work, replaced(target, [], work):
        return True


def _own_entries(target: Path) -> list[Path]:
    is_bundle = (target / "python" / "stdlib.zip").exists()
    patterns = (*_OWN, *_OF_A_BUNDLE) if is_bundle else _OWN
    return [entry for pattern in patterns for entry in target.glob(pattern)]


def _refuse_if_in_use(entries: list[Path]) -> None:
    """Windows lets nobody delete a program or library that is loaded, nor open it for writing."""
    if sys.platform != "win32":
        return
    files = (
        file for entry in entries for file in entry.rglob("*") if file.suffix in (".exe", ".dll", ".pyd")
    )
    for file in (each for each in files if os.access(each, os.W_OK)):
        try:
            file.open("r+b").close()
        except PermissionError:
            raise Refusal(
                f"The plug-in is running ({file} is in use), so nothing was changed. "
                "Close GIMP, and run install.py again."
            ) from None
