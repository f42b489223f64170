"""Levels for each channel, as GIMP 3's Colors → Auto → White Balance sets them: in linear light."""

import numpy as np

from ..declaration import Finding, method
from ..measure.ranking import percentile_of
from ..options import number
from ..sampling.sample import Sample
from ..status import Status

_NO_RANGE = 1e-4  # of the brightest channel


@method(
    "stretch",
    "Stretch Levels",
    "Stretches each channel from black to white, which fixes faded scans.",
    number(
        "clip_shadows",
        "Clip shadows (%)",
        "The share of each channel that becomes black.",
        default=0.6,
        minimum=0,
        maximum=49,
    ),
    number(
        "clip_highlights",
        "Clip highlights (%)",
        "The share of each that becomes white.",
        default=0.6,
        minimum=0,
        maximum=49,
    ),
    unused=("adaptation",),
)
def stretch(sample: Sample, clip_shadows: float, clip_highlights: float) -> Finding:
    low, high = (percentile_of(sample.pixels, each) for each in (clip_shadows, 100 - clip_highlights))
    has_range = high - low > _NO_RANGE * high.max()
    if not has_range.any():
        return Finding(
            status=Status.NOT_JUDGED, note="one flat colour has no range to stretch, left as it is"
        )
    slopes = np.where(has_range, 1 / (high - low), 1)
    offsets = np.where(has_range, -low * slopes, 0)
    return Finding(levels=np.column_stack([np.zeros(3), slopes, offsets, np.maximum(high, 1)]))
