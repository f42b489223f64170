"""The plug-in's end of the pipe. The engine's `wire.py` describes the messages."""

import json
from typing import IO, Any

from .language import _

_MARKER = b"\x02autowb "


def packed(message: dict[str, Any]) -> list[bytes]:
    parts: list[bytes] = []

    def as_part(data: bytes) -> dict[str, int]:
        parts.append(bytes(data))
        return {"$part": len(parts) - 1}

    body = json.dumps(message, default=as_part)
    return [_MARKER + f"{[len(part) for part in parts]}\t{body}\n".encode(), *parts]


def receive(pipe: IO[bytes]) -> dict[str, Any] | None:
    """The next message, with its errors and notes in the user's language. None once the engine is gone."""
    while not (line := pipe.readline()).startswith(_MARKER):  # anything else was printed as Python started
        if not line:
            return None
    sizes, _tab, body = line.removeprefix(_MARKER).partition(b"\t")
    parts = [pipe.read(size) for size in json.loads(sizes)]
    if [len(part) for part in parts] != json.loads(sizes):
        return None

    def unpacked(each: dict[str, Any]) -> Any:
        if "$template" in each:
            text = _(each["$template"])
            return text.format(**each["facts"]) if each["facts"] else text
        return parts[each["$part"]] if "$part" in each else each

    message: dict[str, Any] = json.loads(body, object_hook=unpacked)
    return message
