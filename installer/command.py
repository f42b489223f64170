"""The command line of install.py."""

import argparse
import io
import shutil
import sys
from pathlib import Path

from . import PROJECT, Refusal, account, folder, installation, payload, profiles, pythons
from .sandboxes import SANDBOXES, Sandbox, installed_sandboxes, snaps_copies, unconfined_gimps

_NO_PYTHON = (
    "At its last start, the GIMP of {} had no Python support, so it cannot show the plug-in yet. "
    "On Debian and Ubuntu, install gir1.2-gimp-3.0 and python3-gi; on Windows, run GIMP's installer again "
    "with Python ticked; or get GIMP from https://www.gimp.org/downloads/. Then restart GIMP."
)
_UNSEEN = (
    "The GIMP {} cannot read what was installed, so it will not show the plug-in. "
    "Start it once, so that it makes its profile, and run install.py again."
)
_NOT_WRITABLE = (
    "Close GIMP, and check that the folder is yours and the disk has room. If an administrator installed "
    "the plug-in, run install.py as an administrator once more: it then leaves the folder to you."
)


def main() -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # some consoles have no arrows
    parser = argparse.ArgumentParser(
        description="Install the Auto White Balance plug-in for GIMP 3, or upgrade it."
    )
    parser.add_argument(
        "--gimp-dir", metavar="PROFILE", help="a GIMP profile (default: every GIMP 3 profile found)"
    )
    parser.add_argument(
        "--python",
        metavar="PATH",
        help="use this Python and its NumPy, with no download (default: fetch a NumPy for the plug-in)",
    )
    parser.add_argument("--uninstall", action="store_true", help="remove the plug-in")
    args = parser.parse_args()
    try:
        given = profiles.given_profile(args.gimp_dir) if args.gimp_dir else None
        account.leave_root(given)
        if args.uninstall:
            _uninstall([given] if given else profiles.existing_profiles())
        else:
            _install([given] if given else profiles.find_profiles(), args.python)
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return 1
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else error
        print(f"{cause}. {_NOT_WRITABLE}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _install(found: list[Path], python: str | None) -> None:
    runner = pythons.given_python(python) if python else None
    sandboxes = installed_sandboxes()
    found = _with_a_gimp(found, sandboxes)
    unserved = set(sandboxes)
    for profile in found:
        users = _sandboxes_using(profile, sandboxes)
        unserved -= set(users)
        faults = installation.install(profile, runner, users, found)
        but = f" But not for every GIMP: {installation.describe(faults, bool(python))}" if faults else ""
        place = folder.folder_in(profile)
        print(f"Installed {payload.title()} in {place}.{but or ' The engine passed its trial.'}")
    for sandbox in unserved:
        if unserved == set(sandboxes) and not unconfined_gimps():
            raise Refusal(_UNSEEN.format(sandbox.name))
        print(_UNSEEN.format(sandbox.name))
    if runner and Path(runner["python"]).is_relative_to(PROJECT):
        print(f"The plug-in uses {runner['python']}, so keep this folder.")
    lacking = [profile for profile in found if profiles.lacks_python(profile)]
    if lacking == found:
        raise Refusal(_NO_PYTHON.format(lacking[0]))
    for profile in lacking:
        print(_NO_PYTHON.format(profile))
    print("Restart GIMP, open a photo, and choose Filters → Colors → Auto White Balance.")


def _with_a_gimp(found: list[Path], sandboxes: list[Sandbox]) -> list[Path]:
    """Leaves out the profiles of sandboxes that are gone, as the engine cannot be tried for them."""
    gone = [each for each in SANDBOXES if each not in sandboxes]
    orphans = {profile: each.name for profile in found for each in gone if each.owns(profile)}
    for profile, name in orphans.items():
        print(f"Leaving out {profile}: it belongs to the GIMP {name}, which is not installed.")
    if len(orphans) == len(found):
        raise Refusal("No other profile was found. Start your GIMP once, and run install.py again.")
    return [profile for profile in found if profile not in orphans]


def _sandboxes_using(profile: Path, sandboxes: list[Sandbox]) -> list[Sandbox]:
    profile.mkdir(parents=True, exist_ok=True)
    owners = [each for each in sandboxes if each.owns(profile)]
    return owners or [each for each in sandboxes if each.can_read(profile)]


def _uninstall(found: list[Path]) -> None:
    removed = [profile for profile in found if folder.uninstall(profile)]
    for profile in removed:
        print(f"Removed from {profile}.")
    if removed:  # a plug-in in another profile makes its copy again
        shutil.rmtree(snaps_copies(), ignore_errors=True)
    else:
        print("The plug-in is not installed there, so nothing was removed.")
