"""How the time and the memory of `--together` grow with the folder."""

import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

from ..pictures import with_cast
from .measures import peak_memory, photo, print_table, timed

_COUNTS = (1000, 10_000)
_RUN = 25
_LIGHTS = ((1.0, 1.0, 1.0), (0.6, 0.8, 1.3), (0.35, 0.6, 1.6))  # on top of the photo's own lamp


def together() -> None:
    rows = defaultdict(list)
    with tempfile.TemporaryDirectory() as work:
        for count in _COUNTS:
            folder, out = _folder_of(count, Path(work)), f"{work}/out-{count}"
            line = [sys.executable, "-m", "autowb", "balance", "-q", "--together", str(folder), "-o", out]
            environment = {**os.environ, "XDG_STATE_HOME": work}
            with peak_memory(command=out) as peaks:
                seconds = timed(
                    partial(subprocess.run, line, check=True, env=environment, capture_output=True)
                )()
            rows["Time for each photo"].append(f"{1000 * seconds / count:.0f} ms")
            rows["Peak memory"].append(f"{peaks['command']} MiB")
    print_table(["`autowb balance --together` on thumbnails", *(f"{each:,} files" for each in _COUNTS)], rows)


def _folder_of(count: int, parent: Path) -> Path:
    """Runs in three lights. The pictures are tiny, so that their decoding hides nothing."""
    folder, whole, rng = parent / f"{count} photos", photo(192, 192), np.random.default_rng(0)
    folder.mkdir()
    lit = [with_cast(whole, light) for light in _LIGHTS]
    for at in range(count):
        top, left = rng.integers(0, 96, 2)
        part = lit[at // _RUN % len(lit)][top : top + 96, left : left + 96]
        Image.fromarray(part).save(folder / f"{at}.jpg", quality=90)
    return folder
