"""Starts a program so that neither it nor its children outlive their use."""

import contextlib
import subprocess
import sys
from collections.abc import Iterator, Sequence
from typing import Any

# Waits for the end of its input, which also comes when we are killed. Then it ends the process group:
# politely, so that Xvfb removes its lock, and after two seconds by force, since GIMP can hang in its handler.
_GUARD = """
read -r line
kill -s TERM -- "-$1"
for tenth in $(seq 20); do kill -s 0 -- "-$1" || exit; sleep 0.1; done
kill -s KILL -- "-$1"
"""


@contextlib.contextmanager
def guarded(command: Sequence[str], **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    """The process, in a group of its own. All of that ends with the block."""
    process = subprocess.Popen(command, start_new_session=True, **options)
    if sys.platform == "win32":
        try:
            yield process
        finally:
            if process.poll() is None:
                subprocess.run(["taskkill", "/T", "/F", "/PID", str(process.pid)], capture_output=True)
            process.wait()
        return
    guard = subprocess.Popen(
        ["sh", "-c", _GUARD, "guard", str(process.pid)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    assert guard.stdin
    with guard, process, guard.stdin:  # closes the guard's input, then waits for both
        yield process
