"""What the command prints. Results go to standard output, all else to standard error."""

import io
import logging
import os
import re
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterable, Sequence

from tqdm import tqdm

# What would steer a terminal, break a line or turn the direction of writing, if a file's name held it.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def prepare() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write to a file or a pipe in a code page that lacks most of the world's letters.
            needs_utf8 = os.name == "nt" and not stream.isatty() and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if needs_utf8 else None, errors="backslashreplace")
    warnings.formatwarning = lambda message, *_: f"autowb: note: {plain(str(message))}\n"
    # The readers put what matters into our own words.
    warnings.filterwarnings("ignore", module=r"PIL\.|tifffile")
    for library in "tifffile", "imagecodecs":
        logging.getLogger(library).setLevel(logging.CRITICAL)


def plain(text: str) -> str:
    """One line, in which control characters are spelled out."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def result(line: str) -> None:
    tqdm.write(plain(line))


def say(message: str) -> None:
    tqdm.write(plain(message), file=sys.stderr)


def note(subject: object, message: str) -> None:
    say(f"{subject}: note: {message}")


def notes(remarks: Iterable[tuple[object, str]]) -> None:
    """One line for all the subjects that share a message."""
    subjects = defaultdict(list)
    for subject, message in remarks:
        subjects[message].append(subject)
    for message, several in subjects.items():
        note(some(several), message)


def failure(subject: object, message: str) -> None:
    say(f"autowb: {subject}: {message}")


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def some(names: Sequence[object], most: int = 5) -> str:
    shown = ", ".join(str(name) for name in names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Print rows in columns, all but the first aligned to the right."""
    rows = [[plain(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *others in rows:
        print("   ".join([first.ljust(widths[0]), *map(str.rjust, others, widths[1:])]))
