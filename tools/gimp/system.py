"""Where GIMP 3 runs: on this system if it has one, else in a Debian root folder built for it.

AUTOWB_GIMP=3.0 or 3.2 asks for that version.
"""

import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
DISPLAY_PROGRAMS = ("xvfb-run", "xdotool", "openbox")
# No NumPy: the plug-in must work in a GIMP whose own Python lacks it.
_PACKAGES = (
    "gimp gir1.2-gimp-3.0 python3-gi python3-venv locales procps "
    "xvfb xauth xdotool openbox fonts-dejavu-core adwaita-icon-theme "
    "libheif-plugin-aomenc libheif-plugin-x265"
)
_ENGINE_ENVIRONMENT = "opt/engine"
_SUITES = {"3.0": "trixie", "3.2": "forky"}  # the Debian release that has each GIMP
_READY = "autowb-ready-1"


class NoGimp(Exception):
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
        if self.root is None:
            return arguments
        steps = [["mount", "--rbind", f"/{name}", f"{self.root}/{name}"] for name in ("dev", "proc")]
        for folder in (PROJECT, *shared):
            steps += [
                ["mkdir", "-p", f"{self.root}{folder}"],
                ["mount", "--bind", str(folder), f"{self.root}{folder}"],
            ]
        script = " && ".join(map(shlex.join, [*steps, ["exec", "chroot", str(self.root), *arguments]]))
        # In a namespace of its own, no mount outlives the command.
        return ["unshare", "--mount", "env", "PATH=/usr/sbin:/usr/bin:/sbin:/bin", "sh", "-c", script]


def find_system(version: str | None = None) -> System:
    version = version or os.environ.get("AUTOWB_GIMP")
    if version and version not in _SUITES:
        raise NoGimp(f"there is no test GIMP {version}; set AUTOWB_GIMP to {' or '.join(_SUITES)}")
    installed = _installed_version()
    if installed and version in (None, "", installed):
        return System(None)
    version = version or "3.0"
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    root = cache / "autowb" / f"gimp-{version}"
    if sys.platform != "linux" or os.geteuid() != 0 or not shutil.which("apt-get"):
        raise NoGimp("GIMP 3 is not on the PATH, and building a test GIMP needs root on Debian or Ubuntu")
    try:
        _run("unshare", "--mount", "true")
        if not (root / _READY).exists():
            _build(root, version)
    except (OSError, subprocess.CalledProcessError) as error:
        detail = (getattr(error, "output", None) or str(error)).strip().splitlines()[-1]
        raise NoGimp(f"the test GIMP could not be built ({detail})") from error
    return System(root)


def _installed_version() -> str | None:
    try:
        found = re.search(r"\b(3\.\d+)\.\d+", _run("gimp-console", "--version"))
    except (OSError, subprocess.CalledProcessError):
        return None
    return found[1] if found else None


def _hosts_apt_options() -> list[str]:
    """mmdebstrap does not inherit whether the host accepts a mirror's index that is past its date."""
    answer = _run("apt-config", "shell", "value", "Acquire::Check-Valid-Until").strip()
    values = shlex.split(answer.removeprefix("value="))
    return [f'--aptopt=Acquire::Check-Valid-Until "{value}"' for value in values]


def _build(root: Path, version: str) -> None:
    print(f"Building a test GIMP {version} in {root} (about 1 GB; only once)…", file=sys.stderr, flush=True)
    if not shutil.which("mmdebstrap"):
        _run("apt-get", "update")
        _run("apt-get", "install", "-y", "mmdebstrap", "debian-archive-keyring")
    if root.exists():
        _run("rm", "-rf", "--one-file-system", root)  # an interrupted build
    root.parent.mkdir(parents=True, exist_ok=True)
    _run(
        "mmdebstrap", "--variant=apt", f"--include={_PACKAGES}", *_hosts_apt_options(), _SUITES[version], root
    )
    _run("chroot", root, "/usr/bin/localedef", "-i", "de_DE", "-f", "UTF-8", "de_DE.UTF-8")
    _run("chroot", root, "/usr/bin/python3", "-m", "venv", "--without-pip", f"/{_ENGINE_ENVIRONMENT}")
    packages = next((root / _ENGINE_ENVIRONMENT).glob("lib/python3.*/site-packages"))
    _run(
        *(sys.executable, "-m", "pip", "install", "numpy", "--only-binary=:all:", f"--target={packages}"),
        f"--python-version={packages.parent.name.removeprefix('python')}",
        *(f"--platform=manylinux{tag}_{platform.machine()}" for tag in ("_2_28", "_2_27", "2014")),
    )
    _run(
        "chroot",
        root,
        f"/{_ENGINE_ENVIRONMENT}/bin/python",
        "-m",
        "compileall",
        "-q",
        f"/{packages.relative_to(root)}",
    )
    (root / _READY).touch()


def _run(*command: str | Path) -> str:
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    return subprocess.run(
        command, check=True, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=environment
    ).stdout
