"""The network's view of a sample, worked out once however often the options change."""

from weakref import WeakKeyDictionary

import numpy as np

from ..looking.sample import Sample
from . import weights
from .network import Prediction, predict
from .thumbnail import Thumbnail

_READ: WeakKeyDictionary[Sample, tuple[Thumbnail, Prediction]] = WeakKeyDictionary()


def read(sample: Sample) -> tuple[Thumbnail, Prediction]:
    if sample not in _READ:
        thumbnail = Thumbnail.of(sample)
        _READ[sample] = thumbnail, predict(weights.load(weights.WEIGHTS_FILE), thumbnail)
    return _READ[sample]


def colour_shifts(sample: Sample) -> tuple[np.ndarray, np.ndarray]:
    """The cast in each cell of an even grid over the sample, and which cells have one.

    The casts, shaped (2, rows, columns), are log(R/G) and log(B/G) of a gray on a camera's sensor.
    """
    thumbnail, prediction = read(sample)
    return prediction.shifts, thumbnail.voters
