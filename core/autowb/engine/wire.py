"""A message on the pipe: one line (a marker, then JSON), followed by the binary parts whose sizes it lists.

In the JSON, `{"$part": 0}` stands for the first of those parts, and `{"$template": ..., "facts": ...}` for a
`Message`, which the host translates. The plug-in's `wire.py` is the other end.
"""

import json
import os
from collections.abc import Mapping
from typing import Any, BinaryIO

from ..errors import Message

MARKER = b"\x02autowb "


def receive(pipe: BinaryIO) -> Any:
    """None once the host is gone."""
    line = pipe.readline()
    if not line:
        return None
    sizes, _, body = line.removeprefix(MARKER).partition(b"\t")
    parts = [pipe.read(size) for size in json.loads(sizes)]
    if [len(part) for part in parts] != json.loads(sizes):
        return None
    return json.loads(body, object_hook=lambda each: parts[each["$part"]] if "$part" in each else each)


def send(pipe: BinaryIO, message: Mapping[str, Any]) -> None:
    parts: list[bytes] = []
    body = json.dumps(_plain(message, parts))
    pipe.write(MARKER + f"{[len(part) for part in parts]}\t{body}\n".encode())
    pipe.writelines(parts)
    pipe.flush()


def _plain(value: Any, parts: list[bytes]) -> Any:
    if isinstance(value, Message):
        facts = {name: _fact(fact) for name, fact in value.facts.items()}
        return {"$template": value.template, "facts": _plain(facts, parts)}
    if isinstance(value, bytes):
        parts.append(value)
        return {"$part": len(parts) - 1}
    if isinstance(value, Mapping):
        return {name: _plain(each, parts) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each, parts) for each in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _fact(fact: Any) -> str | float:
    return fact if isinstance(fact, str | int | float) else str(fact)
