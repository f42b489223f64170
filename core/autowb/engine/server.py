"""Answers requests on standard input and output until the host closes the pipe.

A message is one line (a marker, then JSON) followed by the binary parts whose `sizes` it lists.
"""

import ctypes
import json
import os
import queue
import signal
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, BinaryIO

import numpy as np

from ..errors import Error
from ..learned import weights
from ..version import VERSION
from .layout import Reply
from .session import Session

MARKER = b"\x02autowb "
_PR_SET_PDEATHSIG = 1


def main() -> None:
    if sys.platform == "linux":  # even a frozen engine then ends with its host
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    # Whatever prints from now on goes to standard error, and cannot corrupt the pipe.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    requests: queue.SimpleQueue[tuple[dict[str, Any], list[np.ndarray]]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, requests), daemon=True).start()
    session = Session()
    answers.write(b"\n")
    _send(answers, {"version": VERSION}, [])
    _warm_up()
    while True:
        _send(answers, *_answer(session, *requests.get()))


def _warm_up() -> None:
    """The slow parts of a first estimate, done while GIMP's plug-in is still starting."""
    np.percentile([0], 50)  # its first call imports numpy.ma
    with suppress(Exception):  # the request that needs them meets this again, and reports it
        weights.load(weights.WEIGHTS_FILE)


def _answer(session: Session, request: dict[str, Any], parts: list[np.ndarray]) -> Reply:
    try:
        reply: Reply = getattr(session, request.pop("do"))(*parts, **request)
    except Error as error:
        return {"error": str(error)}, []
    except MemoryError:
        return {"error": "there is not enough memory; close other pictures or programs"}, []
    return reply


def _listen(source: Any, requests: queue.SimpleQueue) -> None:
    try:
        while line := source.readline():
            request = json.loads(line.removeprefix(MARKER))
            parts = [np.empty(size, np.uint8) for size in request.pop("sizes")]
            if any(source.readinto(part) != part.size for part in parts):
                break
            requests.put((request, parts))
    finally:
        os._exit(0)  # the host is gone; do not finish work that nobody waits for


def _send(target: BinaryIO, reply: dict[str, Any], parts: Sequence[np.ndarray]) -> None:
    target.write(MARKER + json.dumps({**reply, "sizes": [part.nbytes for part in parts]}).encode() + b"\n")
    for part in parts:
        target.write(np.ascontiguousarray(part).data)
    target.flush()
