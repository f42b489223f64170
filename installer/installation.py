"""Installs into one profile: builds the plug-in beside the old one, swaps it in, and tries it."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from . import Refusal, folder, payload, pythons
from .payload import OR_A_BUNDLE, SCRIPT, Settings
from .programs import Failed
from .sandboxes import Sandbox, snaps_copies, unconfined_gimps


def install(
    profile: Path, python: Settings | None, sandboxes: Sequence[Sandbox], profiles: Sequence[Path]
) -> dict[Sandbox, str]:
    """`sandboxes` can use this profile, and `profiles` may have a NumPy to copy.

    Returns what went wrong in each sandbox that cannot start the engine. If no GIMP can, it refuses.
    """
    target = folder.folder_in(profile)
    if (target / SCRIPT).exists() and not folder.is_ours(target):
        raise Refusal(
            f"{target} holds another plug-in of the same name. Move it away, and run install.py again."
        )
    installed = [target, *map(folder.folder_in, profiles), *snaps_copies().glob("*")]
    faults: dict[Sandbox, str] = {}
    with folder.work_folder(target) as work:
        staging = work / "new"
        settings = dict(python or pythons.this_python(staging, installed))
        for sandbox in () if python else sandboxes:
            try:
                settings[sandbox.name.lower()] = pythons.sandbox_python(sandbox, staging, installed)
            except (Failed, ValueError) as cause:
                faults[sandbox] = f"Its Python does not work ({cause})."
        payload.write(staging, settings)
        with folder.replaced(target, list(staging.iterdir()), work):
            _try_in_place(target)
            faults = _faults_in(sandboxes, target) | faults
            if faults and len(faults) == len(sandboxes) and _is_for_sandboxes_alone(profile, sandboxes):
                raise Refusal(f"Nothing was changed. {describe(faults, bool(python))}")
    return faults


def describe(faults: dict[Sandbox, str], python_was_given: bool) -> str:
    causes = [f"The GIMP {each.name} cannot start the engine. {cause}" for each, cause in faults.items()]
    cure = "Leave out --python" if python_was_given else "Update it and run install.py again"
    return f"{' '.join(causes)} {cure}, {OR_A_BUNDLE}."


def _try_in_place(target: Path) -> None:
    """The first trial may have leaned on the old plug-in's files, which are gone now."""
    try:
        payload.try_engine(target)
    except Failed as cause:
        raise payload.failed_trial(cause) from None
    if sys.platform != "win32" and not os.access(target / SCRIPT, os.X_OK):
        raise Refusal(
            f"GIMP could not start the plug-in, because the disk of {target} lets no program run. "
            "Nothing was changed. Move GIMP's profile to another disk, or mount this one without noexec."
        )


def _faults_in(sandboxes: Sequence[Sandbox], target: Path) -> dict[Sandbox, str]:
    faults = {}
    for sandbox in sandboxes:
        try:
            payload.try_engine(target, sandbox.python)
        except Failed as cause:
            faults[sandbox] = str(cause)
    return faults


def _is_for_sandboxes_alone(profile: Path, sandboxes: Sequence[Sandbox]) -> bool:
    return any(sandbox.owns(profile) for sandbox in sandboxes) or not unconfined_gimps()
