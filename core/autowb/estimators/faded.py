"""Faded prints and slides: a curve for each channel, from the picture's own grays to a full range.

A dye that fades loses a share of its density, and a stain adds some. Both are straight lines in
the logarithm of light, so that is where the work is done.
"""

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..declaration import Finding, method
from ..measure.gray_axis import TONES, gray_axis
from ..options import number
from ..sampling.sample import Sample
from ..sampling.specks import without_specks

_FLARE = 0.02  # linear light; below it, a scan holds more stray light and noise than dye
_LEAST_RANGE = 0.03  # in logarithms, from black to white
_BLACK, _WHITE = 0.0025, 0.88  # linear light; the rest is room for what lies beyond the two
_BRIGHTENING = 0.85  # how far a dim white is taken there, as the scene may have had none
_MOST_CONTRAST = 1.7  # times that of the dye that has kept most
_STEEPEST = 4.0  # codes for each code; steeper, the steps of an 8-bit scan show through its grain
_TRIES = 8
_CODES = np.linspace(0, 1, 256)


@method(
    "faded",
    "Faded Photo",
    "Restores the colours and contrast of an old print or slide.",
    number(
        "contrast", "Restore contrast", "1 brings back black and white; 0 mends only the colours.", 1, 0, 1
    ),
    defaults={"border": "skip"},
    unused=("domain", "adaptation"),
)
def faded(sample: Sample, contrast: float) -> Finding:
    light, counted = without_specks(sample)
    axis = gray_axis(_logarithm(np.minimum(light, 1).astype(float)), counted, _LEAST_RANGE)
    if axis is None:
        return Finding(details={"note": "one flat colour has no range to restore, left as it is"})
    as_scanned = sample.space.luminance.clip(0) @ axis[:, [0, -1]]
    restored = _restored_range(axis, as_scanned)
    ends = as_scanned + contrast * (restored - as_scanned)
    middle_gray = np.exp(axis[:, len(TONES) * 2 // 3]) - _FLARE
    return Finding(curves=_gentle_curves(axis, ends), light=middle_gray.clip(1e-4))


def _logarithm(light: np.ndarray) -> np.ndarray:
    return np.log(light + _FLARE)


def _restored_range(axis: np.ndarray, as_scanned: np.ndarray) -> np.ndarray:
    """The logarithms of black and white in the result."""
    full_black, full_white = _logarithm(np.array([_BLACK, _WHITE]))
    brightest = axis[:, -1].max()
    white = max(min(brightest + _BRIGHTENING * (full_white - brightest), full_white), as_scanned[1])
    black = max(full_black, white - _MOST_CONTRAST * np.ptp(axis, axis=1).max())
    return np.array([min(black, as_scanned[0]), white])


def _gentle_curves(axis: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The curves for as much of the range as does not band. All three give way, so gray stays gray."""
    scanned = _encoded(axis)
    for _ in range(_TRIES):
        wanted = _encoded(ends[0] + TONES * (ends[1] - ends[0]))
        slopes = np.diff(wanted) / np.diff(scanned).clip(1e-6)
        steepness = np.median(slopes, axis=1).max()
        if steepness <= _STEEPEST:
            break
        ends = ends.mean() + (ends - ends.mean()) * max(0.95 * _STEEPEST / steepness, 0.5)
    return np.array([_curve(channel, wanted) for channel in scanned]).round(5)


def _encoded(logarithms: np.ndarray) -> np.ndarray:
    return SRGB_CURVE.encode((np.exp(logarithms) - _FLARE).clip(0, 1))


def _curve(scanned: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Through the given points. Beyond them it eases into 0 and 1, so that nothing is crushed."""
    slopes = (np.diff(wanted) / np.diff(scanned).clip(1e-6)).clip(0.1, _STEEPEST)
    toe = wanted[0] - _eased(scanned[0] - _CODES, scanned[0], wanted[0], slopes[0])
    shoulder = wanted[-1] + _eased(_CODES - scanned[-1], 1 - scanned[-1], 1 - wanted[-1], slopes[-1])
    middle = np.interp(_CODES, scanned, wanted)
    return np.where(scanned[0] > _CODES, toe, np.where(scanned[-1] < _CODES, shoulder, middle))


def _eased(distances: np.ndarray, run: float, room: float, slope: float) -> np.ndarray:
    """A hyperbola that sets out at `slope` and has risen by `room` at the end of its `run`."""
    along = (distances / max(run, 1e-6)).clip(0, 1)
    haste = max(slope * run / max(room, 1e-6), 1)
    return min(room, _STEEPEST * run) * haste * along / (1 + (haste - 1) * along)
