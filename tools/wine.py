"""A Windows Python under Wine. `python -m tools.wine [ARGUMENTS]` runs pytest with it."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path, PureWindowsPath
from typing import Any

from . import debian
from .bundle import parts
from .bundle.platforms import PLATFORMS, PYTHON
from .debian import CACHE, PROJECT

_PACKAGES = "wine wine64 qemu-user libc6-arm64-cross libstdc++6-arm64-cross"
_WINDOWS = PLATFORMS["windows-x86_64"]
_VARIABLES = {
    # No offer to download .NET or a browser; and Microsoft's C runtime, as Wine's lacks what NumPy calls.
    "WINEDLLOVERRIDES": "mscoree,mshtml=;ucrtbase=n,b",
    "WINEDEBUG": "-all",
    "LC_ALL": "C.UTF-8",  # for file names; Windows programs still get code page 1252
    "DISPLAY": "",
}
_TESTS = ("tests", "--ignore=tests/gimp", "--ignore=tests/install")
_NOT_FOR_TESTS = ("autowb", "build", "dask", "import-linter", "mypy", "ruff", "lief", "torch")
_ON_WINDOWS_ONLY = ("colorama",)  # pip reads the packages' markers for this system, not for its target


def emulators() -> Path:
    """A root folder with Wine, and with QEMU for 64-bit Arm."""
    return debian.root_folder("emulators", "trixie", _PACKAGES)


def windows_path(path: Path) -> str:
    return str(PureWindowsPath("Z:", path))


@dataclass(frozen=True)
class Wine:
    """A fresh Windows in `folder`, which is all that it sees of this system besides the project."""

    folder: Path
    python: Path

    @classmethod
    def start(cls, folder: Path) -> "Wine":
        wine = cls(folder, _python_with_packages() / "python.exe")
        wine.run("wineboot", "--init").check_returncode()
        shutil.copy(wine.python.with_name("ucrtbase.dll"), folder / "wine/drive_c/windows/system32")
        return wine

    def run(self, *arguments: str | Path, **how: Any) -> "subprocess.CompletedProcess[str]":
        """Paths become Windows's. `how` is for `subprocess.run`; by default the output is collected."""
        words = [windows_path(each) if isinstance(each, Path) else each for each in arguments]
        # Wine's server lives in this command's mount namespace, so it has to end with it.
        script = 'cd "$0" && wine "$@"; status=$?; wineserver --kill; wineserver --wait; exit $status'
        shared = [self.folder, self.python.parent]
        # Now and then a service of Wine's outlives the server, and would hold our pipe open for good.
        line = ["sh", "-c", script, str(PROJECT), *words]
        command = debian.inside(emulators(), line, shared, no_orphans=True)
        environment = {**os.environ, **_VARIABLES, "WINEPREFIX": str(self.folder / "wine")}
        environment["PYTHONPATH"] = windows_path(PROJECT / "core")
        environment["XDG_RUNTIME_DIR"] = str(self.folder)  # or Wine's Wayland driver complains in the output
        environment.pop("TMPDIR", None)  # with it, Debian's Wine aborts
        environment.pop("CI", None)  # tests that need one of Linux's programs may skip here
        how = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "input": "", **how}
        return subprocess.run(command, env=environment, encoding="cp1252", errors="replace", **how)


def _requirements() -> list[str]:
    """What the tests import, at the versions that they have here."""
    declared = [each for each in metadata.requires("autowb") or [] if '"train"' not in each]
    names = sorted({re.split(r"[^\w.-]", each)[0] for each in declared} - set(_NOT_FOR_TESTS))
    return [*(f"{name}=={metadata.version(name)}" for name in names), *_ON_WINDOWS_ONLY]


def _python_with_packages() -> Path:
    requirements = _requirements()
    recipe = hashlib.sha256(repr([PYTHON, requirements]).encode()).hexdigest()
    folder = CACHE / f"windows-python-{recipe[:8]}"
    with debian.locked("windows-python"):
        if not (folder / "ready").exists():
            shutil.rmtree(folder, ignore_errors=True)
            parts.conda_environment(folder, _WINDOWS.conda, [PYTHON])
            # Its libraries are in Library/bin, where only an activated environment would look.
            for library in folder.glob("Library/bin/*.dll"):
                shutil.copy(library, folder / "DLLs")
            parts.wheels(folder / "Lib/site-packages", _WINDOWS, requirements)
            (folder / "ready").touch()
    return folder


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        wine = Wine.start(Path(folder))
        # Wine's console would redraw the lines, so the output goes through a pipe.
        with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as relay:
            pytest = ("-m", "pytest", "-p", "no:cacheprovider", *(sys.argv[1:] or _TESTS))
            return wine.run(wine.python, *pytest, stdout=relay.stdin).returncode


if __name__ == "__main__":
    try:
        sys.exit(main())
    except debian.Unavailable as reason:
        sys.exit(f"Wine cannot be used: {reason}")
