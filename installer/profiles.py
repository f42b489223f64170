"""Finds the user's GIMP 3 profiles, and says what to get when there is none."""

import contextlib
import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path

from . import Refusal
from .programs import Failed, output_of
from .sandboxes import SANDBOXES, installed_sandboxes, unconfined_gimps

_GET_GIMP = "Get GIMP 3 from https://www.gimp.org/downloads/ and start it once."
_TOO_OLD = f"GIMP 2 cannot run this plug-in. {_GET_GIMP}"


def profile_roots(platform: str, environment: Mapping[str, str], home: Path) -> list[Path]:
    """The folders that hold one profile for each version of GIMP."""
    if platform == "win32":
        return [Path(environment.get("APPDATA") or home / "AppData" / "Roaming") / "GIMP"]
    if platform == "darwin":
        return [home / "Library" / "Application Support" / "GIMP"]
    configured = Path(environment.get("XDG_CONFIG_HOME") or home / ".config")
    return [configured / "GIMP", *(home / sandbox.own_profiles for sandbox in SANDBOXES)]


def existing_profiles(major: int = 3) -> list[Path]:
    if major == 3 and (chosen := os.environ.get("GIMP3_DIRECTORY")):
        return [Path.home() / chosen]
    roots = profile_roots(sys.platform, os.environ, Path.home())
    found = (each for root in roots for each in sorted(root.glob(f"{major}.*")))
    return [each for each in found if each.is_dir() and re.fullmatch(r"\d\.\d+", each.name)]


def find_profiles() -> list[Path]:
    if found := existing_profiles():
        return found
    versions = _installed_versions()
    for command, version in versions.items():
        if version == 3:
            # GIMP must make its profile itself, or it would skip importing the user's older settings.
            print("GIMP 3 has not been started yet. Starting it once, without a window…", flush=True)
            with contextlib.suppress(Failed):
                output_of(*command, "--no-interface", "--no-data", "--no-fonts", "--quit", timeout=180)
            if found := existing_profiles():
                return found
            raise Refusal("GIMP 3 has no profile yet. Start GIMP once, close it, and run install.py again.")
    if versions or existing_profiles(major=2):
        raise Refusal(f"Only GIMP 2.10 or older was found. {_TOO_OLD}")
    raise Refusal(
        f"No GIMP 3 profile was found. {_GET_GIMP} If you have it, pass its profile with --gimp-dir: "
        "the folder above plug-ins in Edit → Preferences → Folders → Plug-ins."
    )


def given_profile(path: str) -> Path:
    profile = Path(path).expanduser().absolute()
    profile = profile.parent if profile.name == "plug-ins" else profile
    if re.fullmatch(r"(\.gimp-)?2\.\d+", profile.name):
        raise Refusal(f"{profile} is a profile of GIMP {profile.name.removeprefix('.gimp-')}. {_TOO_OLD}")
    return profile


def lacks_python(profile: Path) -> bool:
    """True if GIMP listed its plug-ins at its last start, and its own Python console was not among them."""
    listing = profile / "pluginrc"
    return listing.is_file() and b"python-fu-" not in listing.read_bytes()


def _installed_versions() -> dict[tuple[str, ...], int]:
    commands: list[tuple[str, ...]] = [(program,) for program in unconfined_gimps()]
    commands += [sandbox.gimp for sandbox in installed_sandboxes()]
    versions = {}
    for command in commands:
        with contextlib.suppress(Failed):
            if found := re.search(r"(\d)\.\d+\.\d+", output_of(*command, "--version", timeout=60)):
                versions[command] = int(found[1])
    return versions
