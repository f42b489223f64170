"""Starts GIMP with the plug-in freshly installed, and moves NumPy pictures in and out of it."""

import contextlib
import os
import shutil
import subprocess
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .processes import guarded
from .remote import GimpError, Link, Listener
from .system import CONSOLE, PROJECT, System

MAIN = "python-fu-auto-white-balance"
_STORAGE = {
    "u8": "uint8",
    "u16": "uint16",
    "u32": "uint32",
    "half": "float16",
    "float": "float32",
    "double": "float64",
}
_VARIABLES = {"LC_ALL": "C.UTF-8", "LANGUAGE": "en", "NO_AT_BRIDGE": "1"}
_SETTINGS = (
    """(show-welcome-dialog no) (check-updates no) (color-profile-policy keep) (config-version "{}")"""
)


class Outcome(NamedTuple):
    status: str
    message: str
    seconds: float
    results: list[Any]


class Workshop:
    """A folder that GIMP can see, with a profile in it. Unless it is `bare`, the profile has the plug-in."""

    def __init__(
        self,
        system: System,
        folder: Path,
        profile_name: str = "profile",
        settings: str = "",
        bare: bool = False,
    ) -> None:
        self.system, self.folder, self.profile = system, folder, folder / profile_name
        self.plug_in = self.profile / "plug-ins" / "auto-white-balance"
        if bare:
            return
        self.run(system.python, PROJECT / "install.py", "--gimp-dir", self.profile, "--python", system.python)
        version = self.run(CONSOLE, "--version").split()[-1]
        (self.profile / "gimprc").write_text(f"{_SETTINGS.format(version)} {settings}\n")

    def forget_bytecode(self) -> None:
        """Makes GIMP's Python like that of gimp.org's builds, which has none and writes none."""
        for cache in list(self.plug_in.glob("awb_gimp/**/__pycache__")):
            shutil.rmtree(cache)
        (self.profile / "environ").mkdir(exist_ok=True)
        variables = f"PYTHONDONTWRITEBYTECODE=1\nPYTHONPYCACHEPREFIX={self.folder / 'no-bytecode'}\n"
        (self.profile / "environ" / "pygimp.env").write_text(variables, encoding="utf-8")

    def run(self, *arguments: str | Path, **variables: str) -> str:
        with self._started(arguments, subprocess.PIPE, variables) as process:
            said = process.communicate()[0].decode(errors="replace")
        if process.returncode:
            raise GimpError(f"{arguments[0]} ended with status {process.returncode}:\n{said}")
        return said

    @contextlib.contextmanager
    def gimp(self, screen: str | None = None, language: str = "C.UTF-8") -> Iterator["Session"]:
        """Without windows, or with them on a virtual `screen` such as "1366x768"."""
        stem = self.folder / f"gimp-{time.monotonic_ns()}"
        invitation, log = stem.with_suffix(".json"), stem.with_suffix(".log")
        code = (
            f"import sys; sys.dont_write_bytecode = True; sys.path.append({str(PROJECT)!a});"
            f"from tools.gimp.agent import serve; serve({str(invitation)!a})"
        )
        program = self._on_screen(screen, stem) if screen else [CONSOLE, "--no-interface", "--no-data"]
        command = [*program, "--batch-interpreter=python-fu-eval", "-b", code, "--quit"]
        with (
            contextlib.closing(Listener(invitation)) as listener,
            log.open("wb") as output,
            self._started(command, output, {"LC_ALL": language}) as process,
        ):
            link = listener.accept(lambda: process.poll() is None)
            if link is None:
                raise GimpError(f"GIMP did not start its Python console:\n{log.read_text(errors='replace')}")
            with contextlib.closing(link):
                yield Session(link, log)
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0 if screen else 10)

    def _on_screen(self, screen: str, folder: Path) -> list[str]:
        """The screen's memory is a file in `folder`, which is named like the log."""
        folder.mkdir()
        # Root folders do not see each other's lock files, so each test run starts at a number of its own.
        number = f"--server-num={100 + os.getpid() % 5000}"
        server = f"--server-args=-screen 0 {screen}x24 -nocursor -fbdir {folder}"
        desktop = ["sh", "-c", 'openbox & exec "$@"', "-", "gimp", "--new-instance", "--no-splash"]
        return ["xvfb-run", number, "--auto-servernum", server, *desktop]

    def _started(
        self, arguments: Sequence[str | Path], output: Any, variables: dict[str, str]
    ) -> contextlib.AbstractContextManager["subprocess.Popen[bytes]"]:
        # GIMP finds its Python on the PATH, and must not find this project's own.
        path = os.pathsep.join(each for each in os.get_exec_path() if not Path(each).is_relative_to(PROJECT))
        environment = {**os.environ, **_VARIABLES, "PATH": path, "TMPDIR": str(self.folder)}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # a user's GIMP compiles the plug-in only once
        environment["XDG_STATE_HOME"] = str(self.folder / "state")
        environment |= {"GIMP3_DIRECTORY": str(self.profile), **variables}
        command = self.system.command(list(map(str, arguments)), [self.folder])
        return guarded(command, env=environment, stdout=output, stderr=subprocess.STDOUT)


class Session:
    def __init__(self, link: Link, log: Path) -> None:
        self.module, self.log = link.module, log
        self.inside = link.module("tools.gimp.inside")
        self.Gimp, self.Gio = link.module("gi.repository.Gimp"), link.module("gi.repository.Gio")

    def call(self, procedure: str, **arguments: Any) -> Outcome:
        return Outcome(*self.inside.call(procedure, **arguments))

    def balance(self, *layers: Any, procedure: str = MAIN, **arguments: Any) -> Outcome:
        return self.call(procedure, image=layers[0].get_image(), drawables=layers, **arguments)

    def open(self, file: Path) -> Any:
        """The file's top layer."""
        image = self.Gimp.file_load(self.Gimp.RunMode.NONINTERACTIVE, self.Gio.File.new_for_path(file))
        return image.get_layers()[0]

    def layer(
        self, pixels: np.ndarray, image: Any = None, trc: str = "NON_LINEAR", profile: bytes | None = None
    ) -> Any:
        """A new layer that stores exactly these pixels, in `image` or in a new one."""
        height, width, channels = pixels.shape
        if image is None:
            storage = next(name for name, dtype in _STORAGE.items() if dtype == pixels.dtype)
            image = self.inside.new_image(width, height, f"{storage.upper()}_{trc}", profile)
        return self.inside.new_layer(image, width, height, channels == 4, pixels.tobytes())

    def pixels(self, drawable: Any) -> np.ndarray:
        return _array(*self.inside.stored(drawable))

    def view(self, image: Any) -> np.ndarray:
        """What the canvas shows, without alpha."""
        return _array(*self.inside.stored_view(image))[..., :3]


def _array(data: bytes, format_name: str, height: int, width: int) -> np.ndarray:
    storage = format_name.partition(" ")[2].split("-")[0]  # a palette's format has no such part
    return np.frombuffer(data, _STORAGE.get(storage, "uint8")).reshape(height, width, -1)
