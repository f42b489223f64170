"""The brightest values are white: each channel's (Land 1977, Scientific American 237; as in Lam 2005),
or the brightest pixels' (the perfect reflector, as in Zapryanov, Ivanova and Nikolova 2011).
"""

from dataclasses import replace

import numpy as np

from ..declaration import Finding, method
from ..measure.ranking import highest, mean_of, percentile_of
from ..measure.ycbcr import luma
from ..options import choice, number
from ..sampling.sample import Sample
from ..status import Status

PERCENTILE = number(
    "percentile",
    "Percentile",
    "The percentile that stands for each channel's maximum; 100 trusts the single brightest value.",
    default=99.5,
    minimum=50,
    maximum=100,
)
_REFERENCE = choice(
    "reference",
    "Bring white to",
    "Whether the white that was found keeps its green, keeps its luma, or is raised to full white.",
    *("green", "luma", "white"),
)


@method("retinex", "Retinex", "Makes the maxima of the three channels equal.", _REFERENCE, PERCENTILE)
def retinex(sample: Sample, reference: str, percentile: float) -> Finding:
    return _made_white(percentile_of(sample.pixels, percentile), reference)


@method(
    "perfect-reflector",
    "Perfect Reflector",
    "Makes the brightest pixels neutral.",
    choice("rank", "Rank by", "Whether brightness is a pixel's luma or its R + G + B.", "luma", "sum"),
    number(
        "top_percent",
        "Brightest share (%)",
        "The share of the brightest pixels that is averaged; 0 takes the single brightest.",
        default=0.5,
        minimum=0,
        maximum=100,
    ),
    replace(_REFERENCE, default="luma"),
)
def perfect_reflector(sample: Sample, rank: str, top_percent: float, reference: str) -> Finding:
    brightness = luma(sample.pixels) if rank == "luma" else sample.pixels.sum(axis=0)
    return _made_white(mean_of(sample.pixels, highest(brightness, top_percent)), reference)


def _made_white(colour: np.ndarray, reference: str) -> Finding:
    if not colour.any():
        return Finding(status=Status.NOT_JUDGED, note="too few pixels are lit, left as it is")
    return Finding(gains={"green": colour[1], "luma": luma(colour), "white": 1.0}[reference] / colour)
