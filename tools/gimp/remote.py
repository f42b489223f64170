"""Stand-ins for objects inside a running GIMP, so that code out here reads like a GIMP script."""

import contextlib
import json
import os
import pickle
import secrets
import socket
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

_START_SECONDS = 300


class GimpError(Exception):
    """A call raised inside GIMP, or GIMP is gone."""


class Link:
    def __init__(self, connection: socket.socket) -> None:
        connection.settimeout(None)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._requests, self._answers = connection.makefile("wb"), connection.makefile("rb")

    def module(self, name: str) -> Any:
        return Remote(self, 0).import_module(name)

    def exchange(self, number: int, attribute: str | None, arguments: Any, keywords: dict[str, Any]) -> Any:
        named = {name: _outward(value) for name, value in keywords.items()}
        try:
            pickle.dump((number, attribute, _outward(arguments), named), self._requests, protocol=4)
            self._requests.flush()
            succeeded, result = pickle.load(self._answers)
        except (EOFError, OSError) as error:
            raise GimpError("GIMP has quit") from error
        if not succeeded:
            raise GimpError(result)
        return self._inward(result)

    def close(self) -> None:
        self._answers.close()
        with contextlib.suppress(ConnectionError):
            self._requests.close()

    def _inward(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self._inward(each) for each in value]
        return Remote(self, value["object"]) if isinstance(value, dict) else value


class Listener:
    """Waits for the agent on the loopback address, as Windows has no FIFOs.

    Answers are unpickled, so only a caller that has read the password in `invitation` is let in.
    """

    def __init__(self, invitation: Path) -> None:
        self._server = socket.create_server(("127.0.0.1", 0))
        self._server.settimeout(0.1)
        self._password = secrets.token_hex()
        invitation.touch(0o600)
        invitation.write_text(json.dumps([*self._server.getsockname(), self._password]))

    def accept(self, is_running: Callable[[], bool]) -> Link | None:
        deadline = time.monotonic() + _START_SECONDS
        while is_running() and time.monotonic() < deadline:
            with contextlib.suppress(TimeoutError), self._server.accept()[0] as connection:
                connection.settimeout(10)
                if secrets.compare_digest(connection.recv(len(self._password)), self._password.encode()):
                    return Link(connection)  # its files keep the socket open
        return None

    def close(self) -> None:
        self._server.close()


class Remote:
    def __init__(self, link: Link, number: int) -> None:
        self._link, self._number = link, number

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self._link.exchange(self._number, name, [], {})

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._link.exchange(self._number, None, arguments, keywords)


def _outward(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_outward(each) for each in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return {"object": value._number} if isinstance(value, Remote) else value
