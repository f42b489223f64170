"""GIMP as a Flatpak or a Snap. Such a GIMP sees a Python of its own, and not the system's."""

import shutil
import sys
from pathlib import Path
from typing import NamedTuple

from awb_gimp.snap import COPIES

from .programs import succeeds

_FLATPAK_ID = "org.gimp.GIMP"


class Sandbox(NamedTuple):
    name: str  # in lower case, its key in engine.json
    query: tuple[str, ...]
    gimp: tuple[str, ...]
    python: tuple[str, ...]
    own_profiles: str  # below the home folder; it may also use the usual ones

    def owns(self, profile: Path) -> bool:
        return profile.resolve().is_relative_to(Path.home().joinpath(self.own_profiles).resolve())

    def can_read(self, profile: Path) -> bool:
        return succeeds(*self.python, "-I", "-c", "import os, sys; os.listdir(sys.argv[1])", profile)


SANDBOXES = (
    Sandbox(
        "Flatpak",
        query=("flatpak", "info", _FLATPAK_ID),
        gimp=("flatpak", "run", _FLATPAK_ID),
        python=("flatpak", "run", "--command=python3", _FLATPAK_ID),
        own_profiles=f".var/app/{_FLATPAK_ID}/config/GIMP",
    ),
    Sandbox(
        "Snap",
        query=("snap", "list", "gimp"),
        gimp=("snap", "run", "gimp"),
        python=("snap", "run", "--shell", "gimp", "-c", 'exec python3 "$@"', "-"),
        own_profiles="snap/gimp/current/.config/GIMP",
    ),
)


def snaps_copies() -> Path:
    """Where the Snap keeps the copies of NumPy that it is allowed to load."""
    return Path.home() / "snap/gimp/common" / COPIES


def installed_sandboxes() -> list[Sandbox]:
    return [each for each in SANDBOXES if sys.platform == "linux" and succeeds(*each.query)]


def unconfined_gimps() -> list[str]:
    found = filter(None, map(shutil.which, ("gimp-console", "gimp")))
    return [program for program in found if Path(program).resolve().name != "snap"]  # /snap/bin links to it
