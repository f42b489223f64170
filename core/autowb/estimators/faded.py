"""Faded prints and slides: a curve for each channel, from the picture's own grays to a full range.

A dye that fades loses a share of its density, and a stain adds some. Both are straight lines in
the logarithm of light, so that is where the work is done (Gschwind and Frey 1994, J. Imaging Sci.
Technol. 38). The cast that is then left is judged by `auto`'s model, and folded into the same curves.
"""

from dataclasses import replace

import numpy as np

from ..applying.formula import through_curves
from ..colour.curves import SRGB_CURVE
from ..declaration import Finding, method
from ..measure.gray_axis import TONES, gray_axis
from ..options import added_in, number
from ..sampling.grid import centres
from ..sampling.sample import Sample
from ..sampling.specks import without_specks
from ..status import Status
from .learned_light import learned_light

_FLARE = 0.02  # linear light; below it, a scan holds more stray light and noise than dye
_LEAST_RANGE = 0.03  # in logarithms, from black to white
_BLACK, _WHITE = 0.0025, 0.88  # linear light; the rest is room for what lies beyond the two
_BRIGHTENING = 0.85  # how far a dim white is taken there, as the scene may have had none
_MOST_CONTRAST = 1.7  # times that of the dye that has kept most
_STEEPEST = 4.0  # codes for each code; steeper, the steps of an 8-bit scan show through its grain
_TRIES = 8
_TRUST = 0.6  # in `auto`'s best guess, against the gray axis; between the two is nearer than either
_WHITE_HELD = 12  # a power of the tone; near white, taking the cast out would only clip a channel
_LUMA = np.array([0.299, 0.587, 0.114])
_CODES = np.linspace(0, 1, 256)


@method(
    "faded",
    "Faded Photo",
    "Restores the colours and contrast of an old print or slide.",
    number(
        "contrast",
        "Restore contrast",
        "1 brings back black and white; 0 fixes only the colours.",
        default=1,
        minimum=0,
        maximum=1,
    ),
    added_in(
        3,
        number(
            "saturation",
            "Restore saturation",
            "0 leaves the colours as strong as the restored dyes make them; 1 makes them twice as strong.",
            default=0,
            minimum=0,
            maximum=1,
        ),
    ),
    defaults={"border": "skip"},
    unused=("domain", "adaptation"),
)
def faded(sample: Sample, contrast: float, saturation: float) -> Finding:
    light, counted = without_specks(sample)
    axis = gray_axis(_logarithm(np.minimum(light, 1).astype(float)), counted, _LEAST_RANGE)
    if axis is None:
        return Finding(
            status=Status.NOT_JUDGED, note="one flat colour has no range to restore, left as it is"
        )
    as_scanned = sample.space.luminance.clip(0) @ axis[:, [0, -1]]
    restored = _restored_range(axis, as_scanned)
    ends = as_scanned + contrast * (restored - as_scanned)
    middle_gray = np.exp(axis[:, len(TONES) * 2 // 3]) - _FLARE
    scanned = _encoded(axis)
    wanted = np.tile(_gentle_grays(scanned, ends), (3, 1))
    mended = _seen_through(_curves(scanned, wanted), sample, light)
    curves = _curves(scanned, _without_cast(wanted, mended))
    matrix = np.eye(3) + saturation * (np.eye(3) - _LUMA)
    return Finding(curves=curves, matrix=matrix, light=middle_gray.clip(1e-4))


def _logarithm(light: np.ndarray) -> np.ndarray:
    return np.log(light + _FLARE)


def _restored_range(axis: np.ndarray, as_scanned: np.ndarray) -> np.ndarray:
    """The logarithms of black and white in the result."""
    full_black, full_white = _logarithm(np.array([_BLACK, _WHITE]))
    brightest = axis[:, -1].max()
    white = max(min(brightest + _BRIGHTENING * (full_white - brightest), full_white), as_scanned[1])
    black = max(full_black, white - _MOST_CONTRAST * np.ptp(axis, axis=1).max())
    return np.array([min(black, as_scanned[0]), white])


def _gentle_grays(scanned: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The result at each of `TONES`, over as much of the range as bands in no channel."""
    for _ in range(_TRIES):
        wanted = _encoded(ends[0] + TONES * (ends[1] - ends[0]))
        slopes = np.diff(wanted) / np.diff(scanned).clip(1e-6)
        steepness = np.median(slopes, axis=1).max()
        if steepness <= _STEEPEST:
            break
        ends = ends.mean() + (ends - ends.mean()) * max(0.95 * _STEEPEST / steepness, 0.5)
    return wanted


def _seen_through(curves: np.ndarray, sample: Sample, light: np.ndarray) -> Sample:
    """The sample as the curves leave it, on the smaller grid that `light` has."""
    rows, columns = (centres(*sides) for sides in zip(sample.visible.shape, light.shape[1:], strict=True))
    visible = sample.visible[rows][:, columns]
    values = through_curves(SRGB_CURVE.encode(np.minimum(light, 1).reshape(3, -1)), curves)
    grid = SRGB_CURVE.decode(values).reshape(light.shape) * visible
    places = sample.places[0][rows], sample.places[1][columns]
    return replace(sample, linear_grid=grid, visible=visible, places=places)


def _without_cast(grays: np.ndarray, mended: Sample) -> np.ndarray:
    """Each channel's results at `TONES`, moved toward making gray of what `auto` takes for gray."""
    found = learned_light(mended, caution=0)
    if found.matrix is None or found.tone is None:
        return grays
    ramp = found.tone.encode(SRGB_CURVE.decode(np.tile(_CODES, (3, 1))))
    tinted = found.tone.decode(np.linalg.solve(found.matrix, ramp))
    tinted = np.linalg.solve(mended.space.to_srgb, tinted).clip(0)
    neutral = SRGB_CURVE.encode(mended.space.luminance.clip(0) @ tinted)
    channels = zip(grays, np.maximum.accumulate(SRGB_CURVE.encode(tinted), axis=1), strict=True)
    moved = np.array([gray + np.interp(gray, channel, neutral - channel) for gray, channel in channels])
    moved = grays + (moved - grays) * _TRUST * (1 - TONES**_WHITE_HELD)
    return np.maximum.accumulate(moved.clip(0, 1), axis=1)


def _curves(scanned: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    return np.array([_curve(*channel) for channel in zip(scanned, wanted, strict=True)]).round(5)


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
