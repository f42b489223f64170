"""Gives the plug-in a NumPy of its own, in one folder for each version of Python."""

import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from awb_gimp.launch import NUMPY_PREFIX

from . import Refusal
from .copying import copy_numpy
from .payload import OR_A_BUNDLE
from .programs import Failed, output_of, succeeds

_IMPORT = "import sys; sys.path.append(sys.argv[1]); import numpy.linalg"
_OTHER_WAYS = f"pass --python with a Python that has NumPy, {OR_A_BUNDLE}"


class Python(NamedTuple):
    command: Sequence[str]
    version: tuple[int, int]
    wheel_platforms: Sequence[str] = ()  # where they are not this system's
    gets_replaced: bool = False  # by an update of the system or the sandbox, under the same path


def provide(staging: Path, python: Python, installed: Sequence[Path]) -> None:
    """Copied from one of the `installed` plug-ins if it works, so that an upgrade needs no network."""
    version = "{}.{}".format(*python.version)
    target = staging / f"{NUMPY_PREFIX}{version}"
    # Release 1.0.0 kept its NumPy in the last three.
    places = (target.name, f"env/lib/python{version}/site-packages", "env/Lib/site-packages", "flatpak-numpy")
    if not target.exists():
        candidates = (folder / place for folder in installed for place in places if (folder / place).is_dir())
        working = (each for each in candidates if succeeds(*python.command, "-I", "-S", "-c", _IMPORT, each))
        if source := next(working, None):
            copy_numpy(source, target)
        else:
            print(f"Fetching NumPy for Python {version}…", flush=True)
            _download(target, version, python)
    if python.gets_replaced:
        _provide_for_successor(staging, python, installed)


def _provide_for_successor(staging: Path, python: Python, installed: Sequence[Path]) -> None:
    major, minor = python.version
    version = f"{major}.{minor + 1}"
    target = staging / f"{NUMPY_PREFIX}{version}"
    if target.exists():
        return
    if source := next((each / target.name for each in installed if (each / target.name).is_dir()), None):
        copy_numpy(source, target)
        return
    print(
        f"Fetching NumPy for Python {version} too, so that an update does not stop the plug-in…", flush=True
    )
    try:
        _download(target, version, python)
    except Refusal:
        print(f"There is none to be had now. When that Python becomes {version}, run install.py again.")


def _download(target: Path, version: str, python: Python) -> None:
    os.environ["PIP_REQUIRE_VIRTUALENV"] = "0"  # nothing goes into the Python itself
    with tempfile.TemporaryDirectory() as name:
        packages = Path(name, "packages")
        try:
            output_of(
                *(_python_with_pip(Path(name)), "-m", "pip", "install", "--disable-pip-version-check"),
                *("--retries=2", "--no-user", "--no-compile", "--only-binary=:all:", f"--target={packages}"),
                *(f"--platform={platform}" for platform in python.wheel_platforms),
                *(f"--python-version={version}", "numpy>=1.24"),
            )
        except Failed as error:
            raise Refusal(
                f"NumPy for Python {version} could not be downloaded ({error}). "
                f"Check the network, {_OTHER_WAYS}."
            ) from None
        copy_numpy(packages, target)


def _python_with_pip(work: Path) -> Path:
    if succeeds(sys.executable, "-m", "pip", "--version"):
        return Path(sys.executable)
    try:
        output_of(sys.executable, "-m", "venv", work / "pip")
    except Failed:
        raise Refusal(
            "This Python has no pip to fetch NumPy with. "
            f"On Debian and Ubuntu, install python3-venv; or {_OTHER_WAYS}."
        ) from None
    return work / ("pip/Scripts/python.exe" if sys.platform == "win32" else "pip/bin/python")
