"""Copies code into the plug-in's folder."""

import shutil
from collections.abc import Sequence
from pathlib import Path

_NOT_NEEDED_TO_RUN_NUMPY = (
    *("__pycache__", "tests", "testing", "_simd.*", "f2py", "distutils", "_pyinstaller", "*.pyi", "*.pxd"),
    *("_core/include", "_core/lib", "core/include", "core/lib", "random/lib", "random/_examples"),
)


def copy_tree(source: Path, target: Path, leave_out: Sequence[str]) -> None:
    """Copies content alone, so that the copies get the rights and dates of new files in `target`."""
    target.mkdir(parents=True, exist_ok=True)
    for entry in source.iterdir():
        if any(map(entry.match, leave_out)):
            continue
        if entry.is_dir():
            copy_tree(entry, target / entry.name, leave_out)
        else:
            shutil.copyfile(entry, target / entry.name)


def copy_numpy(packages: Path, target: Path) -> None:
    """From a folder of packages into one directly below the plug-in's.

    What is left of NumPy then ends at plug-ins/a/b/c/d, the deepest folder that a new GIMP copies.
    """
    for name in ("numpy", "numpy.libs"):
        if (packages / name).is_dir():
            copy_tree(packages / name, target / name, _NOT_NEEDED_TO_RUN_NUMPY)
