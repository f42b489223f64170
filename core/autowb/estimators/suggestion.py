"""`auto`'s choice of job: it hands a faded or an underwater picture to the method made for that.

A wrong hint costs more trust than a missing one, so each sign is one that few sound photos show.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import SRGB_CURVE
from ..declaration import Finding
from ..sampling.non_photos import is_flat_graphic, some_pixels
from ..sampling.sample import Sample
from .auto import auto
from .faded import faded
from .underwater import underwater

_JOBS = {"faded": faded, "underwater": underwater}
_TAKEN = {
    "faded": "this looks like a faded print or slide, and was restored as one",
    "underwater": "this looks like a photo taken under water, and was corrected as one",
}
_CONFIDENCE = 0.6  # about how often a job leaves less than ΔE 5
_HINTS = {
    "faded": "this looks like a faded print or slide; try the method faded",
    "underwater": "this looks like a photo taken under water; try the method underwater",
}
_PIXELS = 2048
_FEWEST_PIXELS = 256

# Values are encoded sRGB. The thresholds part real scans and dives from some 2,500 published photos.
_LIT, _CLIPPED = 0.1, 0.97
_MUCH_RED, _LITTLE_RED, _NO_RED = 0.8, 0.55, 0.2  # against green
_CYAN_LEAN, _VIOLET_LEAN = 0.08, -0.06  # of green from the mean of red and blue, as no daylight leans
_MOSTLY, _PARTLY, _HARDLY, _ALL_OVER = 0.5, 0.2, 0.08, 0.85  # shares of the picture
_PERCENTILES = (0.5, 5, 50, 99.5)  # black, the shadows, the middle and white
_MOST_COLOUR, _VIVID_SHARE = 0.3, 0.03  # faded dyes leave nothing vivid
_LEAST_BLACK, _WEAK_BLACK, _FOGGED_BLACK = 0.04, 0.06, 0.15
_TINTED, _STRONGLY_TINTED = 0.02, 0.05  # between the channels of black
_HARD_FLOOR, _FLOOR, _SOFT_FLOOR = 0.03, 0.05, 0.15  # from black to the shadows
_DIM_WHITE, _DULL_WHITE = 0.72, 0.94
_LEAST_VARIETY = 0.2  # of the colours; a picture of one coloured thing has no black either


def job_or_light(sample: Sample, pick_job: bool, **options: Any) -> Finding:
    """`auto`'s finding: that of the job that the picture calls for, or else the light that its model sees."""
    job = _job_for(sample)
    if job is None:
        return auto.find(sample, **options)
    user_chose = sample.masked or any(
        options[each.name] is not None for each in auto.own_options if each.kind == "color"
    )
    if user_chose or not pick_job:
        finding = auto.find(sample, **options)
        return replace(finding, details={**finding.details, "suggestion": job, "note": _HINTS[job]})
    finding = _JOBS[job].find(sample, **{each.name: each.default for each in _JOBS[job].own_options})
    details = {"job": job, "suggestion": job, "note": _TAKEN[job], "confidence": _CONFIDENCE}
    return replace(finding, details=details)


def settings_for(finding: Finding, settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that shape a finding. An option that `auto` or its job ignores has the job's default."""
    if "job" not in finding.details:
        return settings
    job = _JOBS[str(finding.details["job"])]
    ignored = (*auto.unused, *job.unused)
    return settings | {each.name: each.default for each in job.options if each.name in ignored}


def _job_for(sample: Sample) -> str | None:
    light = mix(np.array(sample.space.to_srgb) / sample.white, some_pixels(sample, _PIXELS))
    values = SRGB_CURVE.encode(light.clip(0, 1))
    lit = values.compress(values.max(axis=0) > _LIT, axis=1)
    if lit.shape[1] < _FEWEST_PIXELS:
        return None
    job = "underwater" if _looks_underwater(lit) else "faded" if _looks_faded(values, lit) else None
    return None if job is None or is_flat_graphic(sample) else job


def _looks_underwater(lit: np.ndarray) -> bool:
    """Water takes red away. A camera set for lamps adds blue instead, until it clips."""
    red, green, blue = lit
    is_sea = (2 * blue > green) & (red < _LITTLE_RED * green)  # leaves have less blue
    cyan = np.mean(is_sea & (_green_lean(lit) > _CYAN_LEAN))
    redless = np.mean(is_sea & (red < _NO_RED * green))
    is_water = cyan > _MOSTLY or (redless > _MOSTLY and cyan > _PARTLY)
    return bool(is_water and np.mean(red > green) < _HARDLY and np.mean(blue > _CLIPPED) < _PARTLY)


def _looks_faded(values: np.ndarray, lit: np.ndarray) -> bool:
    """A wrong light leaves black black. Faded dyes lift and tint it, and the shadows pile up there."""
    black, shadows, middle, white = np.percentile(values, _PERCENTILES, axis=1)
    floor, tint = shadows - black, np.ptp(black)
    if black.max() < _WEAK_BLACK or tint < _TINTED or _has_vivid_colours(values):
        return False
    if np.ptp(values - values.mean(axis=0), axis=1).max() < _LEAST_VARIETY:
        return False
    is_fogged = black.max() > _FOGGED_BLACK and black.min() > _LEAST_BLACK and tint > _STRONGLY_TINTED
    is_magenta = black[0] > black[1] and middle[2] > middle[1]
    has_lost_a_dye = floor.mean() < _SOFT_FLOOR and (is_magenta or floor.min() < _HARD_FLOOR)
    has_darkened = white.max() < _DIM_WHITE and floor.mean() < _FLOOR
    has_turned_violet = white.max() < _DULL_WHITE and _is_violet(lit)
    return bool((is_fogged and has_lost_a_dye) or has_darkened or has_turned_violet)


def _has_vivid_colours(values: np.ndarray) -> bool:
    colours = values - values.mean(axis=0)
    beside_the_cast = np.linalg.norm(colours - colours.mean(axis=1, keepdims=True), axis=0)
    return bool(np.mean(beside_the_cast > _MOST_COLOUR) > _VIVID_SHARE)


def _is_violet(lit: np.ndarray) -> bool:
    """Blue all over, and with nearly as much red as green, which a blue light would have taken."""
    red, green, blue = lit
    violet = (_green_lean(lit) < _VIOLET_LEAN) & (blue > red)
    return bool(violet.mean() > _ALL_OVER and np.mean(red > _MUCH_RED * green) > _MOSTLY)


def _green_lean(lit: np.ndarray) -> np.ndarray:
    return (2 * lit[1] - lit[0] - lit[2]) / lit.max(axis=0)
