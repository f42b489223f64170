"""Where GIMP 3 runs: on this system if it has one, else in a Debian root folder built for it.

AUTOWB_GIMP=3.0 or 3.2 asks for that version. `python -m tools.gimp.system` only sets it up.
"""

import os
import platform
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from .. import debian
from ..debian import PROJECT as PROJECT
from ..debian import run

DISPLAY_PROGRAMS = ("xvfb-run", "xdotool", "openbox")
CONSOLE = "gimp-console"
# No NumPy: the plug-in must work in a GIMP whose own Python lacks it.
_PACKAGES = (
    "gimp gir1.2-gimp-3.0 python3-gi python3-venv locales procps "
    "xvfb xauth xdotool openbox fonts-dejavu-core adwaita-icon-theme "
    "libheif-plugin-aomenc libheif-plugin-x265"
)
_ENGINE_ENVIRONMENT = "opt/engine"
_SUITES = {"3.0": "trixie", "3.2": "forky"}  # the Debian release that has each GIMP
_UNAVAILABLE_STATUS = 69  # EX_UNAVAILABLE; .ci/run tells it from a fault of this program


class NoGimp(debian.Unavailable):
    """GIMP 3 is neither installed nor can it be built here."""


@dataclass(frozen=True)
class System:
    root: Path | None  # None for this system itself

    @property
    def python(self) -> str:
        """A Python with NumPy, as GIMP's plug-ins see it."""
        return f"/{_ENGINE_ENVIRONMENT}/bin/python" if self.root else sys.executable

    @property
    def has_display(self) -> bool:
        return bool(self.root) or all(map(shutil.which, DISPLAY_PROGRAMS))

    def command(self, arguments: list[str], shared: list[Path]) -> list[str]:
        """`arguments`, run where GIMP is, with the `shared` folders at their usual paths."""
        if self.root:
            return debian.inside(self.root, arguments, shared)
        return [_installed_console(), *arguments[1:]] if arguments[0] == CONSOLE else arguments


def find_system(version: str | None = None) -> System:
    version = version or os.environ.get("AUTOWB_GIMP")
    if version and version not in _SUITES:
        raise NoGimp(f"there is no test GIMP {version}; set AUTOWB_GIMP to {' or '.join(_SUITES)}")
    installed = _installed_version()
    if installed and version in (None, "", installed):
        return System(None)
    version = version or "3.0"
    try:
        return System(debian.root_folder(f"gimp-{version}", _SUITES[version], _PACKAGES, _finish))
    except debian.Unavailable as reason:
        raise NoGimp(f"GIMP {version} is not on the PATH, and could not be built: {reason}") from None


def _installed_console() -> str:
    """On Windows and macOS, the program's name may end in its version."""
    names = [CONSOLE, *(f"{CONSOLE}-{version}" for version in reversed(_SUITES))]
    return next(filter(None, map(shutil.which, names)), CONSOLE)


def _installed_version() -> str | None:
    try:
        found = re.search(r"\b(3\.\d+)\.\d+", run(_installed_console(), "--version"))
    except debian.Unavailable:
        return None
    return found[1] if found else None


def _finish(root: Path) -> None:
    """Adds a German locale, and a Python with NumPy for the engine."""
    run("chroot", root, "/usr/bin/localedef", "-i", "de_DE", "-f", "UTF-8", "de_DE.UTF-8")
    run("chroot", root, "/usr/bin/python3", "-m", "venv", "--without-pip", f"/{_ENGINE_ENVIRONMENT}")
    packages = next((root / _ENGINE_ENVIRONMENT).glob("lib/python3.*/site-packages"))
    run(
        *(sys.executable, "-m", "pip", "install", "numpy", "--only-binary=:all:", f"--target={packages}"),
        f"--python-version={packages.parent.name.removeprefix('python')}",
        *(f"--platform=manylinux{tag}_{platform.machine()}" for tag in ("_2_28", "_2_27", "2014")),
        "--no-compile",
    )
    python = f"/{_ENGINE_ENVIRONMENT}/bin/python"
    run("chroot", root, python, "-m", "compileall", "-q", f"/{packages.relative_to(root)}")


if __name__ == "__main__":
    try:
        find_system()
    except NoGimp as reason:
        print(reason, file=sys.stderr)
        sys.exit(_UNAVAILABLE_STATUS)
