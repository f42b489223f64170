"""Names the better method when `auto` is given a faded or an underwater picture."""

from dataclasses import replace

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import SRGB_CURVE
from ..declaration import Finding
from ..looking.non_photos import some_pixels
from ..looking.sample import Sample

_NOTES = {
    "faded": "this looks like a faded print or slide; try the method faded",
    "underwater": "this looks like a photo taken under water; try the method underwater",
}
_PIXELS = 2048


def with_suggestion(finding: Finding, sample: Sample) -> Finding:
    light = mix(np.array(sample.space.to_srgb) / sample.white, some_pixels(sample, _PIXELS))
    values = SRGB_CURVE.encode(light.clip(0, 1))
    better = "underwater" if _looks_underwater(values) else "faded" if _looks_faded(values) else None
    if better is None:
        return finding
    return replace(finding, details={**finding.details, "suggestion": better, "note": _NOTES[better]})


def _looks_underwater(values: np.ndarray) -> bool:
    lit = values[:, values.max(axis=0) > 0.1]
    return bool(lit.size and (lit[0] < 0.6 * lit[1]).mean() > 0.6)


def _looks_faded(values: np.ndarray) -> bool:
    black = np.percentile(values, 0.5, axis=1)
    return bool(black.max() > 0.2 and np.ptp(black) > 0.1)
