"""Runs inside GIMP's Python console, and carries out the calls of `remote.py`."""

import importlib
import json
import pickle
import socket
import traceback
from typing import Any

_objects: list[Any] = [importlib]


def _outward(value: Any) -> Any:
    """Plain data travels as it is; any other object stays here, and its number travels."""
    if value is None or type(value) in (bool, int, float, str, bytes):
        return value
    if isinstance(value, list | tuple):
        return [_outward(each) for each in value]
    _objects.append(value)
    return {"object": len(_objects) - 1}


def _inward(value: Any) -> Any:
    if isinstance(value, list):
        return [_inward(each) for each in value]
    return _objects[value["object"]] if isinstance(value, dict) else value


def _connect(invitation: str) -> socket.socket:
    with open(invitation, encoding="utf-8") as file:
        host, port, password = json.load(file)
    connection = socket.create_connection((host, port))
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    connection.sendall(password.encode())
    return connection


def serve(invitation: str) -> None:
    with _connect(invitation) as line, line.makefile("rb") as source, line.makefile("wb") as target:
        while source.peek(1):
            number, attribute, arguments, keywords = pickle.load(source)
            try:
                if attribute:
                    result = getattr(_objects[number], attribute)
                else:
                    named = {name: _inward(value) for name, value in keywords.items()}
                    result = _objects[number](*_inward(arguments), **named)
                answer = True, _outward(result)
            except Exception:
                answer = False, traceback.format_exc()
            pickle.dump(answer, target)
            target.flush()
