"""Chikane and Fuh's method: rough and precise whites, and a mode for how far they are trusted."""

import numpy as np

from ..colour.gains import proper_gains
from ..declaration import Finding, method
from ..measure.ranking import mean_of
from ..measure.white_ratio import RATIO_HIGH, RATIO_LOW, check_ratios
from ..measure.ycbcr import chroma, luma
from ..options import number
from ..sampling.sample import Sample
from ..status import Status

_COLOURLESS = 6 / 255  # with less chroma than this, Cr/Cb is mostly noise


@method(
    "chiou-fuh",
    "Chiou–Fuh",
    "Corrects by the pixels that could be white, and holds back when there are few.",
    number(
        "chroma_threshold",
        "Most chroma",
        "A pixel with no more chroma than this, on a scale of 255, is roughly white.",
        default=60,
        minimum=0,
        maximum=255,
    ),
    number(
        "luma_threshold",
        "Least luma",
        "A precise white is at least this bright.",
        default=0.4,
        minimum=0,
        maximum=1,
    ),
    number(
        "rough_share",
        "Rough whites needed",
        "The share of rough whites that is enough.",
        default=0.2,
        minimum=0,
        maximum=1,
    ),
    number(
        "precise_share",
        "Precise whites needed",
        "The share of precise ones that is enough.",
        default=0.01,
        minimum=0,
        maximum=1,
    ),
    RATIO_LOW,
    RATIO_HIGH,
)
def chiou_fuh(
    sample: Sample,
    chroma_threshold: float,
    luma_threshold: float,
    rough_share: float,
    precise_share: float,
    ratio_low: float,
    ratio_high: float,
) -> Finding:
    check_ratios(ratio_low, ratio_high)
    cb, cr = chroma(sample.encoded)
    size, ratio = np.sqrt(cb * cb + cr * cr), cr / cb
    rough = size <= chroma_threshold / 255
    white_hue = (size <= _COLOURLESS) | ((ratio >= ratio_low) & (ratio <= ratio_high))
    precise = rough & white_hue & (luma(sample.encoded) >= luma_threshold)
    mode = _enough(rough, rough_share) + _enough(precise, precise_share)
    details = {"mode": mode, "rough_whites": rough.mean(), "precise_whites": precise.mean()}
    if mode == 0:
        note = "too little in the picture could be white, left as it is"
        return Finding(status=Status.NOT_JUDGED, note=note, details=details)
    if mode == 2:
        return Finding(gains=_gains(sample, precise), details=details)
    both = np.array([_gains(sample, each) for each in (rough, precise) if each.any()])
    return Finding(gains=both[np.abs(np.log(both)).argmin(axis=0), range(3)], details=details)


def _enough(whites: np.ndarray, share: float) -> int:
    return int(whites.any() and whites.mean() >= share)


def _gains(sample: Sample, whites: np.ndarray) -> np.ndarray:
    mean = mean_of(sample.pixels, whites)
    return proper_gains(luma(mean) / mean)
