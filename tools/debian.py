"""Debian packages for the tests: on this system, or in a root folder of another Debian release."""

import contextlib
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "autowb"
_READY = "autowb-ready-1"
_APT = ("apt-get", "-o", "DPkg::Lock::Timeout=600")


class Unavailable(Exception):
    """Something is neither installed nor can it be set up here."""


def run(*command: str | Path, **variables: str) -> str:
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive", **variables}
    try:
        return subprocess.check_output(command, text=True, stderr=subprocess.STDOUT, env=environment)
    except OSError as error:
        raise Unavailable(f"{command[0]}: {error.strerror}") from None
    except subprocess.CalledProcessError as error:
        last_lines = error.output.strip().splitlines()[-3:]
        raise Unavailable(f"{command[0]} failed: {' '.join(last_lines)}") from None


@contextlib.contextmanager
def locked(name: str) -> Iterator[None]:
    """Makes other processes wait for this job, which they would otherwise do at the same time."""
    import fcntl  # Windows has none, and never comes here

    CACHE.mkdir(parents=True, exist_ok=True)
    with open(CACHE / f"{name}.lock", "w") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


def provide(program: str, *packages: str) -> None:
    """Installs `packages` on this system, unless it has `program`."""
    if shutil.which(program):
        return
    _require_root(program)
    with locked("apt"):
        if not shutil.which(program):
            run(*_APT, "update")
            run(*_APT, "install", "--yes", "--no-install-recommends", *packages)


def root_folder(name: str, release: str, packages: str, finish: Callable[[Path], None] | None = None) -> Path:
    """A Debian `release` with `packages`. It is built once, and `finish` adds what is no package."""
    _require_root(name)
    run("unshare", "--mount", "true")
    root = CACHE / name
    with locked(name):
        if not (root / _READY).exists():
            print(f"Building {root} (about 1 GB; only once)…", file=sys.stderr, flush=True)
            provide("mmdebstrap", "mmdebstrap", "debian-archive-keyring")
            run("rm", "-rf", "--one-file-system", root)  # an interrupted build
            options = ["--variant=apt", "--dpkgopt=force-unsafe-io", *_hosts_apt_options()]
            run("mmdebstrap", *options, f"--include={packages}", release, root)
            if finish:
                finish(root)
            (root / _READY).touch()
    return root


def inside(
    root: Path, arguments: Sequence[str], shared: Sequence[Path], no_orphans: bool = False
) -> list[str]:
    """A command that runs `arguments` in `root`, with the project and `shared` at their usual paths.

    With `no_orphans` it sees only its own processes, and they all end with it.
    """
    steps = [["mount", "--rbind", f"/{name}", f"{root}/{name}"] for name in ("dev", "proc")]
    for folder in (PROJECT, *shared):
        steps += [["mkdir", "-p", f"{root}{folder}"], ["mount", "--bind", str(folder), f"{root}{folder}"]]
    script = " && ".join(map(shlex.join, [*steps, ["exec", "chroot", str(root), *arguments]]))
    # In a namespace of its own, no mount outlives the command.
    namespaces = ["--mount", *(["--pid", "--kill-child", "--mount-proc"] if no_orphans else [])]
    return ["unshare", *namespaces, "env", "PATH=/usr/sbin:/usr/bin:/sbin:/bin", "sh", "-c", script]


def _require_root(wanted: str) -> None:
    if sys.platform != "linux" or os.geteuid() != 0 or not shutil.which("apt-get"):
        raise Unavailable(f"setting up {wanted} needs root on Debian or Ubuntu")


def _hosts_apt_options() -> list[str]:
    """mmdebstrap does not inherit whether the host accepts a mirror's index that is past its date."""
    answer = run("apt-config", "shell", "value", "Acquire::Check-Valid-Until").strip()
    values = shlex.split(answer.removeprefix("value="))
    return [f'--aptopt=Acquire::Check-Valid-Until "{value}"' for value in values]
