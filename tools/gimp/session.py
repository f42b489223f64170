"""Starts GIMP with the plug-in freshly installed, and moves NumPy pictures in and out of it."""

import contextlib
import os
import signal
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .remote import GimpError, Link
from .system import PROJECT, System

MAIN = "python-fu-auto-white-balance"
_STORAGE = {
    "u8": "uint8",
    "u16": "uint16",
    "u32": "uint32",
    "half": "float16",
    "float": "float32",
    "double": "float64",
}
_START_SECONDS = 300
_SETTINGS = (
    """(show-welcome-dialog no) (check-updates no) (color-profile-policy keep) (config-version "{}")"""
)


class Outcome(NamedTuple):
    status: str
    message: str
    seconds: float
    results: list[Any]


class Workshop:
    """A folder that GIMP can see, with a profile in it that has the plug-in."""

    def __init__(
        self, system: System, folder: Path, profile_name: str = "profile", settings: str = ""
    ) -> None:
        self.system, self.folder, self.profile = system, folder, folder / profile_name
        self.plug_in = self.profile / "plug-ins" / "auto-white-balance"
        self.run(system.python, PROJECT / "install.py", "--gimp-dir", self.profile, "--python", system.python)
        version = self.run("gimp-console", "--version").split()[-1]
        (self.profile / "gimprc").write_text(f"{_SETTINGS.format(version)} {settings}\n")

    def command(self, *arguments: str | Path, language: str = "C.UTF-8") -> list[str]:
        # GIMP finds its Python on the PATH, and must not find this project's own.
        path = os.pathsep.join(each for each in os.get_exec_path() if not Path(each).is_relative_to(PROJECT))
        variables = [f"GIMP3_DIRECTORY={self.profile}", f"LC_ALL={language}", "LANGUAGE=en", "NO_AT_BRIDGE=1"]
        variables += [f"TMPDIR={self.folder}", f"PATH={'/usr/bin:/bin' if self.system.root else path}"]
        return self.system.command(["env", *variables, *map(str, arguments)], [self.folder])

    def run(self, *arguments: str | Path) -> str:
        done = subprocess.run(
            self.command(*arguments), text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        if done.returncode:
            raise GimpError(f"{arguments[0]} ended with status {done.returncode}:\n{done.stdout}")
        return done.stdout

    @contextlib.contextmanager
    def gimp(self, screen: str | None = None, language: str = "C.UTF-8") -> Iterator["Session"]:
        """Without windows, or with them on a virtual `screen` such as "1366x768"."""
        stem = self.folder / f"gimp-{time.monotonic_ns()}"
        pipes, log = [stem.with_suffix(end) for end in (".in", ".out")], stem.with_suffix(".log")
        for pipe in pipes:
            os.mkfifo(pipe)
        code = (
            f"import sys; sys.dont_write_bytecode = True; sys.path.append({str(PROJECT)!r});"
            f"from tools.gimp.agent import serve; serve(*{list(map(str, pipes))!r})"
        )
        program = ["gimp-console", "--no-interface", "--no-data"]
        if screen:
            desktop = ["sh", "-c", 'openbox & exec "$@"', "-", "gimp", "--new-instance", "--no-splash"]
            server = f"--server-args=-screen 0 {screen}x24 -nocursor -fbdir {self.folder}"
            program = ["xvfb-run", "--auto-servernum", server, *desktop]
        command = self.command(
            *program, "--batch-interpreter=python-fu-eval", "-b", code, "--quit", language=language
        )
        with log.open("wb") as output:
            process = subprocess.Popen(command, stdout=output, stderr=output, start_new_session=True)
        try:
            with contextlib.closing(_connect(process, pipes[0], pipes[1], log)) as link:
                yield Session(link, log)
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0 if screen else 10)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM if screen else signal.SIGKILL)
            process.wait()


def _connect(process: subprocess.Popen, requests: Path, answers: Path, log: Path) -> Link:
    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        try:
            descriptor = os.open(requests, os.O_WRONLY | os.O_NONBLOCK)
        except OSError:  # nobody reads it yet
            time.sleep(0.05)
            continue
        os.set_blocking(descriptor, True)
        return Link(os.fdopen(descriptor, "wb"), answers.open("rb"))
    raise GimpError(f"GIMP did not start its Python console:\n{log.read_text(errors='replace')}")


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
