"""The file of weights: plain arrays of half-precision floats, named as in `tools/training`."""

from functools import cache
from pathlib import Path

import numpy as np

WEIGHTS_FILE = Path(__file__).parent.parent / "data" / "auto.npz"

Weights = dict[str, np.ndarray]


@cache
def load(file: Path) -> Weights:
    with np.load(file, allow_pickle=False) as stored:
        return {name: stored[name].astype(np.float32) for name in stored.files}
