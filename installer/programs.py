"""Runs other programs and collects what they say."""

import subprocess
from pathlib import Path


class Failed(Exception):
    """The program is missing or ended in error. The message is its last line."""


def output_of(*command: str | Path, timeout: float = 900) -> str:
    try:
        done = subprocess.run(
            command,
            capture_output=True,
            stdin=subprocess.DEVNULL,
            text=True,
            errors="replace",
            timeout=timeout,
        )
    except OSError as error:
        raise Failed(error.strerror) from None
    except subprocess.TimeoutExpired:
        raise Failed(f"no answer in {timeout:g} seconds") from None
    if done.returncode:
        raise Failed(last_line(done.stderr) or last_line(done.stdout) or f"exit status {done.returncode}")
    return done.stdout


def last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2].strip()


def succeeds(*command: str | Path) -> bool:
    try:
        output_of(*command, timeout=120)
    except Failed:
        return False
    return True
