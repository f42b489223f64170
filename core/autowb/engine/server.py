"""Answers requests on standard input and output until the host closes the pipe."""

import ctypes
import gc
import os
import queue
import signal
import sys
import threading
from contextlib import suppress
from typing import Any

import numpy as np

from ..errors import Error
from ..learned import weights
from ..version import VERSION
from . import wire
from .session import Session

_PR_SET_PDEATHSIG = 1


def main() -> None:
    if sys.platform == "linux":  # even a frozen engine then ends with its host
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    # Whatever prints from now on goes to standard error, and cannot corrupt the pipe.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    requests: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, requests), daemon=True).start()
    session = Session()
    answers.write(b"\n")
    wire.send(answers, {"version": VERSION})
    _warm_up()
    gc.freeze()  # the host starts us with the collector off, as imports leave no garbage
    gc.enable()
    while True:
        wire.send(answers, _answer(session, requests.get()))


def _warm_up() -> None:
    """The slow parts of a first estimate, done while GIMP's plug-in is still starting."""
    np.percentile([0], 50)  # its first call imports numpy.ma
    with suppress(Exception):  # the request that needs them meets this again, and reports it
        weights.load(weights.WEIGHTS_FILE)


def _answer(session: Session, request: dict[str, Any]) -> dict[str, Any]:
    try:
        return {"answer": getattr(session, request["do"])(*request["args"], **request["kwargs"])}
    except Error as error:
        return {"error": error.message, "kind": type(error).__name__}
    except MemoryError:
        return {"error": "there is not enough memory; close other pictures or programs", "kind": "Error"}


def _listen(source: Any, requests: queue.SimpleQueue) -> None:
    try:
        while request := wire.receive(source):
            requests.put(request)
    finally:
        os._exit(0)  # the host is gone; do not finish work that nobody waits for
