"""Gives a picture the look of a reference. It is not among the methods, as it needs a second picture."""

from dataclasses import replace

import numpy as np

from ..colour.curves import Curve
from ..colour.differences import mean_difference
from ..cues.both_ways import read_both_ways, removal_by
from ..cues.colour_map import ColourMap, distances, fitted, in_srgb, usual_tones, with_fitted_curves
from ..cues.overlap import Overlap, find_overlap
from ..declaration import Finding, method
from ..learned import sensor
from ..sampling.non_photos import is_black_and_white
from ..sampling.sample import BLACK, Sample
from ..status import Status

_FITTED_COLOURS = 1024
_USUAL_MISFIT, _NO_LIGHT = 3, 1e-6  # the former times the median
_NOISE, _UNSEEN = 0.005, 0.001  # encoded
_KNEE = 0.88  # a bright sky must match too, or the seam shows
_NEARLY_BLOWN = 0.96
_WORST_FIT = 0.2  # the distance that is left; beyond it, the frames show different things after all
_VISIBLE = 1.5  # ΔE
_ALIKE = "its light is like the reference's already"


@method(
    "match",
    "Match",
    "Gives the picture the look of a reference photo.",
    defaults={"border": "skip", "max_gain": 100},
    unused=("domain",),
)
def match(sample: Sample, reference: Sample) -> Finding:
    overlap = find_overlap(sample, reference)
    colours = in_srgb(sample, sample.linear[:, :: sample.linear.shape[1] // _FITTED_COLOURS | 1])
    if overlap is not None and (found := _fitted_on(overlap, usual_tones(sample.white))):
        # A difference that shows only at a seam is still taken out.
        is_same = distances(found(overlap.own), overlap.own).mean() < _UNSEEN
        finding = Finding() if is_same else replace(found.finding(sample), knee=_KNEE)
        finding = replace(finding, details={"matched_by": "overlap"})
        is_alike = not _is_visible(found, colours, sample.white, match_brightness=False)
    else:
        found = _by_lights(sample, reference, colours)
        is_alike = not _is_visible(found, colours, sample.white, match_brightness=True)
        finding = Finding() if is_alike else replace(found.finding(sample), anchor=sample.few_voters)
        finding = replace(finding, details={"matched_by": "light"})
    return replace(finding, status=Status.ALIKE, note=_ALIKE) if is_alike else finding


def _is_visible(found: ColourMap, colours: np.ndarray, white: float, match_brightness: bool) -> bool:
    before, after = ((each / white).clip(0).T for each in (colours, found(colours)))
    return mean_difference(after, before, match_brightness=match_brightness) >= _VISIBLE


def _fitted_on(overlap: Overlap, tones: list[Curve]) -> ColourMap | None:
    """With Geman and McClure's weights, so that what moved between the frames hardly counts."""
    step = overlap.own.shape[1] // _FITTED_COLOURS | 1
    own, other = overlap.own[:, ::step], overlap.other[:, ::step]
    found = ColourMap(np.diag(np.median(other, axis=1) / np.median(own, axis=1).clip(_NO_LIGHT)))
    for tried in (tones[:1], tones[:1], tones, tones):
        wanted = _unclipped(other, found(own))
        left = distances(found(own), wanted)
        weights = (1 + (left / (_USUAL_MISFIT * np.median(left) + _NOISE)) ** 2) ** -2
        found = fitted(own, wanted, tried, weights)
    curved = with_fitted_curves(found, own, wanted, weights)
    misfit, with_curves = (
        np.average(distances(each(own), wanted), weights=weights) for each in (found, curved)
    )
    if misfit > _WORST_FIT:
        return None
    return curved if misfit - with_curves > _UNSEEN else found


def _unclipped(seen: np.ndarray, predicted: np.ndarray) -> np.ndarray:
    """A clipped channel tells only that it was at least that bright, or that dark."""
    is_blown, is_crushed = (seen > _NEARLY_BLOWN) & (seen <= 1), seen < BLACK
    return np.where((is_blown & (predicted > seen)) | (is_crushed & (predicted < seen)), predicted, seen)


def _by_lights(sample: Sample, reference: Sample, colours: np.ndarray) -> ColourMap:
    """Takes this picture's light out of its `colours`, and puts the reference's in."""
    removal, undone = _removal(sample, sample.white), _removal(reference, sample.white).inverse
    # The network's matrix also hedges against its own errors, which run backwards would be amplified.
    addition = ColourMap(sensor.making_gray(undone.matrix.sum(axis=1)), undone.tone).inverse
    relit = addition(removal(colours).clip(0))
    return fitted(colours, relit, (removal.tone, addition.tone))


def _removal(sample: Sample, white: float) -> ColourMap:
    """The best guess, with no caution: whoever asks for a match wants even a slight warmth carried over."""
    return removal_by(read_both_ways(sample).answer, white, share=0 if is_black_and_white(sample) else 1)
