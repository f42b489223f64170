"""Fetches Python from conda-forge with micromamba, and wheels with pip."""

import json
import shutil
import sys
from pathlib import Path

from ..debian import Unavailable, run
from .platforms import OLDEST_MACOS, PYTHON_VERSION, Platform


def conda_environment(prefix: Path, conda_platform: str, packages: list[str], *flags: str) -> None:
    if not shutil.which("micromamba"):
        raise Unavailable(
            "micromamba is not on the PATH, and it is what fetches Python from conda-forge. Install it "
            "(Windows: winget install Mamba.Micromamba; macOS: brew install micromamba)"
        )
    run(
        *("micromamba", "create", "--yes", "--no-pyc", "--prefix", prefix, "--platform", conda_platform),
        *("--override-channels", "--channel", "conda-forge", *flags, *packages),
        CONDA_OVERRIDE_OSX=OLDEST_MACOS,  # on another system, micromamba has to be told
    )


def conda_packages(platform: Platform, work: Path) -> dict[str, Path]:
    """Each package's folder in micromamba's cache.

    The environment's own copies will not do: they have its path written into them, which also
    breaks their signatures on macOS.
    """
    prefix = work / "packages"
    conda_environment(prefix, platform.conda, platform.conda_packages, "--no-deps")
    records = [json.loads(file.read_bytes()) for file in prefix.glob("conda-meta/*.json")]
    folders = {record["name"]: Path(record["extracted_package_dir"]) for record in records}
    names = (each.partition("=")[0] for each in platform.conda_packages)
    return {name: folders[name] for name in names}  # micromamba adds pip unasked


def wheels(target: Path, platform: Platform, requirements: list[str]) -> None:
    run(
        *(sys.executable, "-m", "pip", "install", "--only-binary=:all:", "--no-compile", "--target", target),
        *("--python-version", PYTHON_VERSION, "--platform", platform.wheels, *requirements),
    )
