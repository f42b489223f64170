"""Chooses the Python that runs the engine."""

import json
import os
import re
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from . import Refusal, own_numpy
from .payload import Settings
from .programs import Failed, last_line, output_of
from .sandboxes import Sandbox

_PROBE = (
    "import json, os, sys, numpy; print(); print(json.dumps("
    "[sys.version_info[:2], numpy.__version__, os.path.dirname(numpy.__path__[0])]))"
)
_SANDBOX_PROBE = (
    "import json, platform, sys; print(); "
    "print(json.dumps([sys.version_info[:2], platform.machine(), sys.executable]))"
)


def given_python(name: str) -> Settings:
    # A virtual environment's Python is a link that must not be followed.
    python = os.path.abspath(shutil.which(os.path.expanduser(name)) or name)
    if not os.path.isfile(python):
        raise Refusal(
            f"There is no Python at {python}. Give the path of the program itself, or leave out --python."
        )
    try:
        version, numpy_version, folder = json.loads(last_line(output_of(python, "-c", _PROBE, timeout=120)))
    except (Failed, ValueError) as error:
        raise Refusal(
            f"{python} cannot import NumPy ({error}). Install NumPy for it, "
            "or leave out --python to have NumPy fetched."
        ) from None
    if version < [3, 10] or [int(part) for part in numpy_version.split(".")[:2]] < [1, 24]:
        raise Refusal(
            f"{python} is Python {version[0]}.{version[1]} with NumPy {numpy_version}, but autowb needs "
            "Python 3.10 and NumPy 1.24 or newer. Choose another, "
            "or leave out --python to have NumPy fetched."
        )
    # The engine starts isolated, so it would not see a NumPy in the user's own site folder.
    return {"python": python, "search": [folder]}


def this_python(staging: Path, installed: Sequence[Path]) -> Settings:
    """The Python that runs the installer, with a NumPy in `staging`."""
    python = _outside_virtual_environment()
    is_the_distributions = sys.platform == "linux" and python in ("/usr/bin/python", "/usr/bin/python3")
    own_numpy.provide(
        staging, own_numpy.Python([python], sys.version_info[:2], (), is_the_distributions), installed
    )
    return {"python": python, "search": [], "own_numpy": True}


def _outside_virtual_environment() -> str:
    """A virtual environment may be deleted with the download."""
    if not os.path.exists(os.path.join(os.path.dirname(sys.executable), os.pardir, "pyvenv.cfg")):
        return sys.executable
    base = getattr(sys, "_base_executable", sys.executable)
    return base if base != sys.executable else os.path.realpath(base)  # Python 3.10 does not know its base


def sandbox_python(sandbox: Sandbox, staging: Path, installed: Sequence[Path]) -> Settings:
    """The sandbox's own Python, with a NumPy in `staging`."""
    version, machine, python = json.loads(last_line(output_of(*sandbox.python, "-I", "-c", _SANDBOX_PROBE)))
    platforms = [f"manylinux{tag}_{machine}" for tag in ("_2_28", "_2_27", "2014")]
    own_numpy.provide(staging, own_numpy.Python(sandbox.python, tuple(version), platforms, True), installed)
    # Each update of a Snap has a new number.
    return {
        "python": re.sub(r"^(/snap/[^/]+)/x?\d+/", r"\1/current/", python),
        "search": [],
        "own_numpy": True,
    }
