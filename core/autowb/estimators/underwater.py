"""Under water: the subject gets its reds back, and the water keeps its colour.

Curves take away the veil of scattered light and amplify what red there is. Two hinges do the rest.
The first makes up the missing red from green and blue, and leaves what a flash has lit alone. The
second acts only beyond the subject's colour, and returns the water to its own.
"""

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..declaration import Finding, method
from ..looking.sample import Sample
from ..options import number
from .sea import LEVEL, Sea, relative

# All values are sRGB-encoded.
_CODES = np.linspace(0, 1, 256)
_VEIL_REMOVED = 0.6  # some haze is what tells near from far
_GAINS = (0.85, 1.2)  # of green and blue
_MOST_RED_GAIN = 1.8  # more would bring up the noise of an all but empty channel
_WARMEST_GRAY = 1.1  # the red, against the level, that the nearest grays may be given
_WHITE, _MOST_BRIGHTENING = 0.9, 1.3
_SHOULDER = 0.8  # above this, a channel eases into white
_MISSING_RED = LEVEL - [1, 0, 0]
_LEAST_MISSING_RED = 0.15  # keeps the first push short where the cast is faint
# Colours are relative to their level. The water's hinge amplifies noise as these two draw together.
_LEAST_GAP, _WIDE_GAP = 0.05, 0.4
_LEAN = 0.3  # turns the water's hinge away from gray
_LUMA = np.array([0.299, 0.587, 0.114])


@method(
    "underwater",
    "Underwater",
    "Brings back the reds of a subject under water, and keeps the water blue or green.",
    number("water", "Water colour", "How much of its colour the water keeps: 0 is gray, 1 all.", 0.9, 0, 1),
    defaults={"border": "skip"},
    unused=("domain", "adaptation"),
)
def underwater(sample: Sample, water: float) -> Finding:
    sea = Sea.of(sample)
    if sea is None:
        return Finding(details={"note": "one flat colour has no range to restore, left as it is"})
    curves = _curves(sea)
    light = SRGB_CURVE.decode(sea.subject[:, None])[:, 0]
    if not sea.has_water:
        return Finding(curves=curves, light=light, details={"note": "no blue or green water found"})
    subject, cleared_water = (_through(curves, colour) for colour in (sea.subject, sea.water))
    own_colour = relative(sea.water) * (LEVEL @ cleared_water)
    wanted_water = water * own_colour + (1 - water) * (_LUMA @ own_colour)
    return Finding(curves=curves, hinges=_hinges(subject, cleared_water, wanted_water), light=light)


def _curves(sea: Sea) -> np.ndarray:
    white = LEVEL @ sea.brightest
    gains = white / sea.brightest.clip(1e-3)
    gains[0] = np.clip(min(gains[0], _WARMEST_GRAY / max(sea.warmest_gray, 1e-3)), 1, _MOST_RED_GAIN)
    gains[1:] = gains[1:].clip(*_GAINS)
    gains *= np.clip(np.sqrt(_WHITE / max(white, 1e-3)), 1, _MOST_BRIGHTENING)
    veil = _VEIL_REMOVED * sea.darkest[:, None]
    straight = (gains[:, None] * (_CODES - veil) / (1 - veil)).clip(0)
    return np.array([_with_shoulder(channel) for channel in straight]).round(5)


def _with_shoulder(values: np.ndarray) -> np.ndarray:
    """Rising values that may pass 1, bent so that the last is 1."""
    if values[-1] <= 1:
        return values
    room, over = 1 - _SHOULDER, (values - _SHOULDER).clip(0)
    return np.minimum(values, _SHOULDER) + over / (1 + over * (1 / room - 1 / over[-1]))


def _through(curves: np.ndarray, colour: np.ndarray) -> np.ndarray:
    return np.array([np.interp(value, _CODES, curve) for value, curve in zip(colour, curves, strict=True)])


def _hinges(subject: np.ndarray, water: np.ndarray, wanted_water: np.ndarray) -> np.ndarray:
    """Gates and pushes that take the subject to gray and the water to `wanted_water`."""
    subject_colour, water_colour = relative(subject), relative(water)
    gap = np.linalg.norm(water_colour - subject_colour)
    if gap < _WIDE_GAP:  # too alike to be parted: take out a paler cast than the subject's
        paler = (_WIDE_GAP - gap) / max(np.linalg.norm(water_colour - 1), _WIDE_GAP)
        subject_colour = subject_colour + paler * (1 - subject_colour)
    to_gray = (1 - subject_colour) / max(_MISSING_RED @ subject_colour, _LEAST_MISSING_RED)
    outward = _unit(water_colour - subject_colour) + _LEAN * _unit(subject_colour - 1)
    beyond_subject = outward - (outward @ subject_colour) * LEVEL
    reddened = water + to_gray * max(_MISSING_RED @ water, 0)
    reach = max(beyond_subject @ water, _LEAST_GAP * (LEVEL @ water), 1e-3)
    return np.array([[*_MISSING_RED, *to_gray], [*beyond_subject, *(wanted_water - reddened) / reach]]).round(
        5
    )


def _unit(vector: np.ndarray) -> np.ndarray:
    return vector / max(float(np.linalg.norm(vector)), 1e-6)
