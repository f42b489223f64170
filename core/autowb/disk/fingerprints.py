"""Knows a file again by its content, whatever became of its name and dates."""

import hashlib
import math
import os
from contextlib import suppress
from pathlib import Path

from ..containers import split
from ..errors import Error

_PIECE = 1 << 20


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


def pixel_digest(path: Path) -> str:
    """Of a photo's coded pixels, so that a caption does not change it. Otherwise, of all its bytes."""
    with suppress(OSError, Error):
        if os.path.isfile(path):
            return digest(hashlib.blake2b(split(path.read_bytes(), math.inf).data).hexdigest())
    return digest(fingerprint(path))
