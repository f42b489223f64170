"""Gives a picture the look of a reference. It is not among the methods, as it needs a second picture."""

from dataclasses import replace

import numpy as np

from ..colour.curves import Curve, Tone
from ..cues.colour_map import ColourMap, distances, fitted, in_srgb, usual_tones
from ..cues.overlap import Overlap, find_overlap
from ..declaration import Finding, method
from ..learned.confidence import applied_share
from ..learned.reading import read
from ..sampling.non_photos import is_black_and_white
from ..sampling.sample import Sample

_CAUTION = 0.3
_FITTED_COLOURS = 2048
_USUAL_MISFIT, _NO_LIGHT = 3, 1e-6  # the former times the median
_NOISE, _UNSEEN = 0.005, 0.001  # encoded
_WORST_FIT = 0.08  # the median distance that is left; beyond it, the frames show different things after all


@method(
    "match",
    "Match",
    "Gives the picture the look of a reference photo.",
    defaults={"border": "skip"},
    unused=("domain",),
)
def match(sample: Sample, reference: Sample) -> Finding:
    overlap = find_overlap(sample, reference)
    if overlap is not None and (found := _fitted_on(overlap, usual_tones(sample.white))):
        details = {"matched_by": "overlap"}
        is_alike = distances(found(overlap.own), overlap.own).mean() < _UNSEEN
        return Finding(details=details) if is_alike else found.finding(sample, details)
    return _by_lights(sample, reference)


def _fitted_on(overlap: Overlap, tones: list[Curve]) -> ColourMap | None:
    """With Geman and McClure's weights, so that what moved between the frames hardly counts."""
    step = overlap.own.shape[1] // _FITTED_COLOURS | 1
    own, other = overlap.own[:, ::step], overlap.other[:, ::step]
    found = ColourMap(np.diag(np.median(other, axis=1) / np.median(own, axis=1).clip(_NO_LIGHT)))
    for tried in (tones[:1], tones, tones):
        left = distances(found(own), other)
        found = fitted(
            own, other, tried, (1 + (left / (_USUAL_MISFIT * np.median(left) + _NOISE)) ** 2) ** -2
        )
    return found if np.median(distances(found(own), other)) < _WORST_FIT else None


def _by_lights(sample: Sample, reference: Sample) -> Finding:
    """Takes this picture's light out, and puts the reference's in. The brightness stays."""
    removal, addition = _removal(sample, sample.white), _removal(reference, sample.white).inverse
    colours = in_srgb(sample, sample.linear[:, :: sample.linear.shape[1] // _FITTED_COLOURS | 1])
    relit = addition(removal(colours).clip(0)).clip(0)
    found = fitted(colours, relit, (removal.tone, addition.tone))
    return replace(found.finding(sample, {"matched_by": "light"}), anchor=sample.few_voters)


def _removal(sample: Sample, white: float) -> ColourMap:
    _, prediction = read(sample)
    answer = prediction.answer
    share = 0 if is_black_and_white(sample) else applied_share(prediction, _CAUTION)
    return ColourMap(answer.matrix(share), Tone(answer.contrast, answer.shoulder, white))
