"""The network's view of a sample, worked out once however often the options change."""

from dataclasses import replace
from weakref import WeakKeyDictionary

from ..sampling.sample import Sample
from . import weights
from .network import Prediction, predict
from .thumbnail import Thumbnail

_READ: WeakKeyDictionary[Sample, tuple[Thumbnail, Prediction]] = WeakKeyDictionary()


def read(sample: Sample) -> tuple[Thumbnail, Prediction]:
    if sample not in _READ:
        thumbnail = Thumbnail.of(sample)
        prediction = predict(weights.load(weights.WEIGHTS_FILE), thumbnail)
        answer = prediction.answer.for_exposure(sample.exposed_white / sample.white, thumbnail.level)
        _READ[sample] = thumbnail, replace(prediction, answer=answer)
    return _READ[sample]
