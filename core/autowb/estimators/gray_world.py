"""Gray world (Buchsbaum 1980, J. Franklin Institute 310): gain = mean(G) / mean(channel)."""

import numpy as np

from ..declaration import Finding, method
from ..measure.ycbcr import luma
from ..options import number
from ..sampling.sample import Sample
from ..status import Status


@method(
    "gray-world",
    "Gray World",
    "Makes the average colour gray.",
    number(
        "min_brightness",
        "Least brightness",
        "Only pixels brighter than this count.",
        default=0,
        minimum=0,
        maximum=1,
    ),
    number(
        "tolerance",
        "Tolerance",
        "Leave the picture alone if both gains are this near 1.",
        default=0,
        minimum=0,
        maximum=1,
    ),
)
def gray_world(sample: Sample, min_brightness: float, tolerance: float) -> Finding:
    pixels = sample.pixels
    if min_brightness:
        pixels = pixels.compress(luma(sample.encoded) > min_brightness, axis=1)
        if not pixels.size:
            return Finding(
                status=Status.NOT_JUDGED, note="no pixel is brighter than min_brightness, left as it is"
            )
    mean = pixels.mean(axis=1).astype(float)
    gains = mean[1] / mean
    if np.abs(gains - 1).max() <= tolerance:
        return Finding(status=Status.NO_CAST, note="already balanced")
    return Finding(gains=gains)
