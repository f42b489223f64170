"""What a file says of how it was taken, without decoding it."""

import mmap
import os
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..capture import Capture

__all__ = ["Capture", "read_capture"]


def read_capture(path: str | os.PathLike[str]) -> Capture:
    """What a file's EXIF says of the light and the white balance, for `estimate` and `balance`.

    Parameters: path, of a picture in any format of `autowb.files`. It needs NumPy alone.
    Returns: a `Capture`. It raises nothing: of a file that cannot be read, nothing is known.

    >>> read_capture("missing.jpg").light_value is None
    True
    """
    # Imported late, so that those who bring arrays do not wait for every file format.
    from ..containers import ifd, read_xmp
    from ..containers.capture_tags import capture_in
    from ..containers.exif_block import exif_block

    capture = Capture()
    with suppress(OSError, EOFError, *ifd.DAMAGE):
        if os.path.isfile(path):
            with open(path, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
                capture = capture_in(exif_block(data), read_xmp(Path(path)))
    folder, name = os.path.split(os.path.splitext(path)[0])
    return replace(capture, folder=folder, series=re.sub(r"\d+", "", name).casefold())
