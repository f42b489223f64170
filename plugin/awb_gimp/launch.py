"""Starts the engine's process as `engine.json` says, and knows the cure when that fails."""

import contextlib
import json
import os
import subprocess
import sys
from typing import Any

from .language import _
from .problem import EngineLost

SETTINGS_FILE = "engine.json"
NUMPY_PREFIX = "numpy-for-"  # install.py's folders: one for each version of Python

_START = """
import gc, os, sys
gc.disable()
engine, numpy_prefix, *search = sys.argv[1:]
if numpy_prefix:
    version = "%d.%d" % sys.version_info[:2]
    search.append(numpy_prefix + version)
    if not os.path.isdir(search[-1]):
        sys.exit(f"Python is now {version}, and the plug-in has no NumPy for that")
sys.path = [engine, *sys.path, *search]
from autowb.engine.server import main
main()
"""
# GIMP's bundles point these at their own Python and libraries, which would break another Python.
_FOREIGN_VARIABLES = ("PYTHON", "LD_LIBRARY_PATH", "LD_PRELOAD", "DYLD_", "__PYVENV")
_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")  # the last is Apple's
_C_RUNTIME = "vcruntime140_1.dll"  # the newer of the two that the Windows bundle calls
_PATIENCE = 30.0  # seconds for one answer; the slowest takes under one


class Fault(EngineLost):
    """Keeps the cause apart, because the installer has other cures than the plug-in."""

    def __init__(self, cause: str, cure: str) -> None:
        super().__init__(f"{cause} {cure}")
        self.cause = cause


class Launcher:
    def __init__(self, folder: str) -> None:
        self._folder = folder
        try:
            settings = _settings(folder)
            self._python = os.fspath(settings["python"])
            # Relative paths keep working when GIMP copies the profile for its next version.
            self._search = [os.path.join(folder, path) for path in settings["search"]]
            self.patience = float(settings.get("patience", _PATIENCE))
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            cure = _("Install the plug-in again, from its bundle or with install.py.")
            raise Fault(_("The white balance engine is not set up."), cure) from None
        self._bundle = settings.get("bundle")
        self._has_own_numpy = bool(settings.get("own_numpy"))

    def start(self, descriptors: list[int]) -> "subprocess.Popen[bytes]":
        binaries = self._folder_of_binaries()
        python = os.path.join(binaries, self._python)
        if self._has_own_numpy and _sandbox() == "snap" and not os.path.exists(python):
            python = sys.executable  # an update of the Snap may move its Python
        if self._bundle and not os.access(python, os.X_OK):
            with contextlib.suppress(OSError):
                os.chmod(python, 0o755)  # some unzip programs drop the run bit
        # Without `site`, no other NumPy can come before the plug-in's own.
        flags = ["-I", "-S"] if self._has_own_numpy else ["-I"]
        numpy_prefix = os.path.join(binaries, NUMPY_PREFIX) if self._has_own_numpy else ""
        places = [os.path.join(self._folder, "engine"), numpy_prefix, *self._search]
        try:
            return subprocess.Popen(
                [python, *flags, "-c", _START, *places],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                pass_fds=descriptors,
                env=_environment(),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            cause = _("The white balance engine's Python, {python}, cannot be run ({reason}).")
            raise Fault(cause.format(python=python, reason=error.strerror), self.cure()) from None

    def cure(self) -> str:
        cure = _("Run install.py from the autowb download again to fix it.")
        if self._bundle:
            cure = _(
                "This is the bundle for {system}. Delete the folder {folder}, and unzip the bundle for this "
                "computer in its place."
            ).format(system=self._bundle, folder=self._folder)
        return " ".join([*self._blockers(), cure])

    def _blockers(self) -> list[str]:
        """What may stop an install that is whole."""
        if sys.platform == "darwin" and self._bundle:
            return [_("If macOS has blocked it, follow README.txt in the plug-in's folder.")]
        if sys.platform != "win32":
            return []
        hints = [
            _(
                "If Smart App Control is on (Windows Security → App & browser control), it may have blocked "
                "the engine. It allows no exceptions, so installing again will not help then."
            )
        ]
        system = os.path.join(os.environ.get("SYSTEMROOT", ""), "System32")
        places = system, os.path.dirname(os.path.join(self._folder, self._python))
        if self._bundle and not any(os.path.exists(os.path.join(each, _C_RUNTIME)) for each in places):
            hints.insert(
                0, _("It needs the Microsoft Visual C++ Redistributable (x64): get that from Microsoft.")
            )
        return hints

    def _folder_of_binaries(self) -> str:
        if _sandbox() != "snap":
            return self._folder
        from . import snap  # its imports would hold up every other start

        try:
            names = sorted(os.listdir(self._folder))
            parts = ["python"] if self._bundle else [name for name in names if name.startswith(NUMPY_PREFIX)]
            return snap.runnable_copy(self._folder, parts)
        except OSError as error:
            cause = _("The white balance engine cannot be copied into the Snap's own folder ({reason}).")
            cure = _("Check that the disk has room.")
            raise Fault(cause.format(reason=error.strerror or error), f"{cure} {self.cure()}") from None


def _sandbox() -> str:
    if os.path.exists("/.flatpak-info"):
        return "flatpak"
    # Another Snap, such as a terminal, hands its variables to the unconfined GIMP that it starts.
    return "snap" if os.environ.get("SNAP_NAME") == "gimp" else ""


def _settings(folder: str) -> dict[str, Any]:
    """GIMPs in and outside of sandboxes can share one profile, and each has its own Python."""
    with open(os.path.join(folder, SETTINGS_FILE), encoding="utf-8-sig") as file:  # Notepad may add a BOM
        settings = json.load(file)
    return {**settings, **settings.get(_sandbox(), {})}


def _environment() -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if not name.startswith(_FOREIGN_VARIABLES)}
    # BLAS would spend the start-up on threads that these small products never use.
    return {**kept, **dict.fromkeys(_BLAS_THREADS, "1")}
