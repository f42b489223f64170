"""Knows a file again by its content, whatever became of its name and dates."""

import hashlib
import mmap
import os
from pathlib import Path

_PIECE = 1 << 20
_LANDMARKS, _LANDMARK_BYTES = 8, 12
_LEAST_VARIETY = 7  # different bytes in a landmark; a stretch of blank paper marks nothing
_LEAST_LANDMARKS = 4


def digest(*texts: str) -> str:
    return hashlib.blake2b("\0".join(texts).encode(errors="surrogatepass"), digest_size=12).hexdigest()


def fingerprint(path: Path) -> str:
    """Empty for what cannot be read."""
    state = hashlib.blake2b(digest_size=12)
    if not os.path.isfile(path):
        return ""
    try:
        with path.open("rb") as file:
            while piece := file.read(_PIECE):
                state.update(piece)
    except OSError:
        return ""
    return state.hexdigest()


def landmarks(result: Path, original: Path) -> list[str]:
    """Snippets of coded pixels that `result` has and `original` lacks. They outlast a change of keywords."""
    size, found = result.stat().st_size, []
    with result.open("rb") as file:
        for number in range(1, _LANDMARKS + 1):
            file.seek(size * number // (_LANDMARKS + 1))
            if len(set(snippet := file.read(_LANDMARK_BYTES))) >= _LEAST_VARIETY:
                found.append(snippet.hex())
    shared = _present(original, found)
    return [each for each in found if each not in shared]


def shows(path: Path, marks: list[str]) -> bool:
    """Whether the file has these landmarks. One may be missing, having lain in the metadata."""
    return len(marks) >= _LEAST_LANDMARKS and len(_present(path, marks)) >= len(marks) - 1


def _present(path: Path, marks: list[str]) -> list[str]:
    try:
        with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            return [each for each in marks if data.find(bytes.fromhex(each), 0) >= 0]
    except (OSError, ValueError):
        return []
