"""The mean of the network's predictions for a picture and its mirror image, which errs a little less."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from ..colour.curves import Tone
from ..learned.answer import Answer
from ..learned.network import Prediction
from ..learned.reading import read
from ..sampling.sample import Sample
from .colour_map import ColourMap

_READ: WeakKeyDictionary[Sample, Prediction] = WeakKeyDictionary()


def read_both_ways(sample: Sample) -> Prediction:
    if sample not in _READ:
        mirrored = replace(sample, linear_grid=sample.linear_grid[..., ::-1], visible=sample.visible[:, ::-1])
        (_, first), (_, second) = read(sample), read(mirrored)
        answer = Answer(
            (first.answer.logarithm + second.answer.logarithm) / 2,
            float(np.sqrt(first.answer.contrast * second.answer.contrast)),
            float(np.sqrt(first.answer.shoulder * second.answer.shoulder)),
        )
        _READ[sample] = Prediction(
            answer, (first.gate + second.gate) / 2, (first.log_error + second.log_error) / 2
        )
    return _READ[sample]


def removal_by(answer: Answer, white: float, share: float = 1) -> ColourMap:
    return ColourMap(answer.matrix(share), Tone(answer.contrast, answer.shoulder, white))
