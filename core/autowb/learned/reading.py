"""The network's view of a sample, worked out once however often the options change."""

from dataclasses import replace
from weakref import WeakKeyDictionary

from ..sampling.sample import Sample
from . import weights
from .network import Prediction, predict
from .thumbnail import Thumbnail

_CACHE: WeakKeyDictionary[Sample, tuple[Thumbnail, Prediction]] = WeakKeyDictionary()


def read(sample: Sample) -> tuple[Thumbnail, Prediction]:
    """The thumbnail is well exposed, and the answer is for the sample as it is."""
    thumbnail, prediction = read_thumbnail(sample)
    answer = prediction.answer.for_exposure(sample.exposed_white / sample.white, thumbnail.level)
    return thumbnail, replace(prediction, answer=answer)


def read_thumbnail(sample: Sample) -> tuple[Thumbnail, Prediction]:
    """The thumbnail, and the prediction for it as it is exposed."""
    if sample not in _CACHE:
        thumbnail = Thumbnail.of(sample)
        _CACHE[sample] = thumbnail, predict(weights.load(weights.WEIGHTS_FILE), thumbnail)
    return _CACHE[sample]
