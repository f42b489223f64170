"""Cheng, Prasad and Brown 2014: the line through the darkest and the brightest colours."""

import numpy as np

from ..declaration import Finding, method
from ..measure.ranking import highest
from ..options import number
from ..sampling.sample import Sample


@method(
    "pca",
    "Principal Component",
    "Makes the line through the darkest and brightest colours gray.",
    number(
        "top_percent",
        "Share at each end (%)",
        "The share of the darkest pixels, and of the brightest, that is used.",
        default=3.5,
        minimum=0,
        maximum=50,
    ),
)
def pca(sample: Sample, top_percent: float) -> Finding:
    pixels = sample.pixels
    along_mean = (pixels.mean(axis=1, keepdims=True) * pixels).sum(axis=0)
    ends = highest(along_mean, top_percent) | highest(-along_mean, top_percent)
    chosen = pixels.compress(ends, axis=1).astype(float)
    direction = np.abs(np.linalg.eigh(chosen @ chosen.T)[1][:, -1])
    return Finding(gains=direction[1] / direction)
