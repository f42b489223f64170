"""Runs the core as a child process and talks to it. Needs no `gi`, so the installer uses it too."""

import contextlib
import os
import queue
import sys
import threading
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import IO, Any, cast

from . import wire
from .engine_types import Session
from .language import _
from .launch import Fault, Launcher
from .problem import EngineLost, Refusal, sentence
from .shared_memory import SharedMemory

FOLDER = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))

_PIPE_BYTES = 1 << 20
_KILLED = -9  # the status after SIGKILL
_PATIENT = 20  # times the usual patience


class _Requests:
    """Stands in for the engine's `Session`, so that mypy checks each request against its code."""

    def __init__(self, call: Callable[..., Any]) -> None:
        self._call = call

    def __getattr__(self, name: str) -> Callable[..., Any]:
        return partial(self._call, name)


class Engine:
    """Requests are answered in order, and several may be on their way at once."""

    def __init__(self, folder: str = FOLDER) -> None:
        self._launcher = Launcher(folder)
        self.memory = SharedMemory()
        self._process = self._launcher.start(self.memory.descriptors)
        self._timeout = self._launcher.patience
        self._outgoing: queue.SimpleQueue[list[bytes] | None] = queue.SimpleQueue()
        self._incoming: queue.SimpleQueue[dict[str, Any] | None] = queue.SimpleQueue()
        self._last_error_line: deque[bytes] = deque(maxlen=1)
        self._lock = threading.Lock()
        self._has_started = False
        self._lost: EngineLost | None = None
        # Pipes have no portable timeout, so threads do the waiting.
        self._listener = threading.Thread(target=self._read_errors, daemon=True)
        self._listener.start()
        for job in (self._write, self._read):
            threading.Thread(target=job, daemon=True).start()

    @property
    def do(self) -> Session:
        """The requests, as methods: `engine.do.show(preview, slot)`."""
        return cast(Session, _Requests(self.ask))

    @property
    def do_patiently(self) -> Session:
        """For a request that takes as long as a disk, a network or a series makes it."""
        return cast(Session, _Requests(self._ask_patiently))

    @property
    def do_later(self) -> Session:
        """These return at once, and `receive` gives their answers."""
        return cast(Session, _Requests(self._send))

    def ask(self, request: str, /, *args: Any, **kwargs: Any) -> Any:
        """Several threads may ask, and take turns."""
        with self._lock:
            self._send(request, *args, **kwargs)
            return self.receive()

    @property
    def is_busy(self) -> bool:
        """True while another thread waits for an answer."""
        return self._lock.locked()

    def _ask_patiently(self, request: str, /, *args: Any, **kwargs: Any) -> Any:
        self._timeout = self._launcher.patience * _PATIENT
        try:
            return self.ask(request, *args, **kwargs)
        finally:
            self._timeout = self._launcher.patience

    def _send(self, request: str, /, *args: Any, **kwargs: Any) -> None:
        self._outgoing.put(wire.packed({"do": request, "args": args, "kwargs": kwargs}))

    def receive(self) -> Any:
        if not self._has_started:
            self._next()
            self._has_started = True
        reply = self._next()
        if "error" in reply:
            raise Refusal(sentence(reply["error"]), reply["kind"])
        return reply["answer"]

    def close(self) -> None:
        self._outgoing.put(None)
        self._process.kill()  # it holds nothing worth saving
        self._process.wait()
        self.memory.close()

    def __enter__(self) -> "Engine":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _next(self) -> dict[str, Any]:
        if self._lost is None:
            try:
                if message := self._incoming.get(timeout=self._timeout):
                    return message
                cause = self._why_it_ended()
            except queue.Empty:
                cause = _("The white balance engine gave no answer for {seconds} seconds.")
                cause = cause.format(seconds=f"{self._timeout:g}")
            self.close()
            cure = _("Try once more. If it fails again: {cure}").format(cure=self._launcher.cure())
            self._lost = Fault(cause, cure)
        raise self._lost

    def _why_it_ended(self) -> str:
        self._listener.join(1)
        self.close()  # Its pipes end a moment before it has a status.
        status = self._process.returncode
        if status == _KILLED:
            said = _("the system ended it, perhaps for lack of memory")
        else:
            said = b"".join(self._last_error_line).decode(errors="replace").strip()[-300:]
        if self._has_started:
            cause = _("The white balance engine stopped ({reason}).")
        else:
            cause = _("The white balance engine could not start ({reason}).")
        return cause.format(reason=said or _("exit status {status}").format(status=status))

    def _write(self) -> None:
        pipe = _pipe(self._process.stdin)
        with contextlib.suppress(OSError), pipe:  # the reader reports a dead engine
            while chunks := self._outgoing.get():
                pipe.writelines(chunks)
                pipe.flush()

    def _read(self) -> None:
        with contextlib.suppress(OSError, ValueError), _pipe(self._process.stdout) as pipe:
            while reply := wire.receive(pipe):
                self._incoming.put(reply)
        self._incoming.put(None)

    def _read_errors(self) -> None:
        with _pipe(self._process.stderr) as pipe:
            self._last_error_line.extend(line for line in pipe if line.strip())


def _pipe(pipe: IO[bytes] | None) -> IO[bytes]:
    assert pipe is not None
    if sys.platform == "linux":  # the default 64 KiB would make the two processes take turns
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    return pipe


_early: list[Engine] = []


def start_early() -> None:
    with contextlib.suppress(EngineLost):  # `start` meets it again, when GIMP can show it
        _early.append(Engine())


def start() -> Engine:
    return _early.pop() if _early else Engine()
