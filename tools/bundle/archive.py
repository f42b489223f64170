"""Puts the plug-in, its runtime and the instructions into the zip file."""

import os
import stat
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from installer import payload

from . import licences, runtime
from .platforms import Platform

_INSTRUCTIONS = """\
Auto White Balance for GIMP 3 ({title}, {name})

1. In GIMP, open Edit > Preferences > Folders > Plug-ins{preferences}, and note the folder
   that is your own. It is usually {plug_ins}
2. Close GIMP. Move this whole folder, auto-white-balance, into that plug-ins folder.
   If an older one is there, delete it first.
{extra}
Start GIMP, open a photo, and choose Filters > Colors > Auto White Balance.
To uninstall, delete this folder.

The plug-in is free software under the GPL, version 3 or later. That licence, and those of
Python, NumPy and their libraries, are in the folder licenses.
"""
_PLUG_INS = {
    "windows": r"%APPDATA%\GIMP\3.2\plug-ins",
    "macos": "~/Library/Application Support/GIMP/3.2/plug-ins",
    "linux": "~/.config/GIMP/3.2/plug-ins",
}
_EXTRA_STEP = {
    "windows": """\
3. If the plug-in says that its engine cannot start, look at Windows Security > App & browser
   control. Smart App Control blocks unsigned programs that it does not know, and allows no
   exceptions. If that is off, install the Microsoft Visual C++ Redistributable (x64).
""",
    "macos": """\
3. Apple has not notarized the Python in this folder, so macOS blocks it after a download.
   If you trust the download, open Terminal, type the line below and a space, drag this
   folder into the window, and press Return:
       xattr -dr com.apple.quarantine
""",
    "linux": """\
3. Some unzip programs drop the permission to run. If GIMP does not show the plug-in, open
   the properties of auto-white-balance.py and allow it to run as a program.
""",
}


def build(platform: Platform, folder: Path, embeddable: Path | None = None) -> Path:
    """Writes the bundle into `folder`, and returns its path. For `embeddable`, see `python_org`."""
    target = folder / f"autowb-{platform.name}.zip"
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as name:
        work = Path(name)
        plug_in = work / payload.NAME
        # The methods are the same on every system, so this Python can list them for any bundle.
        payload.write(plug_in, {"python": sys.executable, "search": []})
        payload.write_settings(
            plug_in, {"python": runtime.program(platform), "search": [], "bundle": platform.name}
        )
        runtime.assemble(plug_in, platform, work, embeddable if platform.system == "windows" else None)
        licences.complete(plug_in)
        (plug_in / "README.txt").write_text(_instructions(platform))
        _zip(plug_in, work / target.name, programs=[payload.SCRIPT, runtime.program(platform)])
        os.replace(work / target.name, target)
    return target


def _instructions(platform: Platform) -> str:
    return _INSTRUCTIONS.format(
        title=payload.title(),
        name=platform.name,
        preferences=" (on a Mac, under GIMP > Settings)" if platform.system == "macos" else "",
        plug_ins=_PLUG_INS[platform.system],
        extra=_EXTRA_STEP[platform.system],
    )


def _zip(plug_in: Path, target: Path, programs: list[str]) -> None:
    # No fixed date: GIMP and Python go by a file's date to see that it was upgraded.
    now = time.localtime()[:6]
    with zipfile.ZipFile(target, "w") as archive:
        for file in sorted(plug_in.rglob("*")):
            name = file.relative_to(plug_in).as_posix()
            if file.is_file() and "__pycache__" not in name:
                entry = zipfile.ZipInfo(f"{plug_in.name}/{name}", now)
                entry.create_system = 3  # Unix, or unzip programs ignore the permissions
                entry.external_attr = (stat.S_IFREG | (0o755 if name in programs else 0o644)) << 16
                archive.writestr(entry, file.read_bytes(), zipfile.ZIP_DEFLATED)
