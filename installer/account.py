"""Under sudo, the installer works as the user whose GIMP it is, so that files and trials are that user's."""

import os
import sys
from pathlib import Path

from . import PROJECT, Refusal
from .folder import folder_in
from .profiles import existing_profiles

_ROOT = 0


def leave_root(profile: Path | None) -> None:
    """Becomes the owner of `profile`, or without one the user who called sudo."""
    if sys.platform == "win32" or os.geteuid() != _ROOT:
        return
    import pwd

    if profile:
        user_id = next(each for each in (profile, *profile.parents) if each.exists()).stat().st_uid
    else:
        user_id = int(os.environ.get("SUDO_UID", _ROOT))
    if user_id == _ROOT:
        return
    try:
        user = pwd.getpwuid(user_id)
    except KeyError:  # a disk from another computer: what root installs, everybody can read
        return
    print(f"Working as {user.pw_name}, since the plug-in needs no administrator.")
    os.environ.update(HOME=user.pw_dir, USER=user.pw_name, LOGNAME=user.pw_name)
    for each in [profile] if profile else existing_profiles():
        _hand_over(folder_in(each), user.pw_uid, user.pw_gid)
    os.initgroups(user.pw_name, user.pw_gid)
    os.setgid(user.pw_gid)
    os.setuid(user.pw_uid)
    for needed in (sys.executable, PROJECT / "install.py"):
        if not os.access(needed, os.R_OK):
            raise Refusal(f"{user.pw_name} may not read {needed}. Run install.py as that user, without sudo.")


def _hand_over(plug_in: Path, user_id: int, group_id: int) -> None:
    """An earlier install under sudo left root's folders. Whoever owns them can replace their files."""
    if sys.platform == "win32" or plug_in.is_symlink() or plug_in.parent.is_symlink() or not plug_in.is_dir():
        return
    for _, _, _, descriptor in os.fwalk(plug_in):
        if os.fstat(descriptor).st_uid == _ROOT:
            os.fchown(descriptor, user_id, group_id)
