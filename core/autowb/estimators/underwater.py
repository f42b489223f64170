"""Under water: the subject gets its reds back, and the water keeps its colour.

Curves take away the veil of scattered light and amplify what red there is. Three hinges do the rest.
The first makes up the missing red from green, and leaves what a flash has lit alone. The second acts
only beyond the subject's colour, and leads back to the water's own. The third levels off there.
"""

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..declaration import Finding, method
from ..measure.water import LEVEL, Sea, relative
from ..options import number
from ..sampling.sample import Sample

# All values are sRGB-encoded.
_CODES = np.linspace(0, 1, 256)
_VEIL_REMOVED = 0.7  # some haze is what tells near from far
_GAINS = (0.8, 1.5)  # of green and blue
_BRIGHTEST_RED, _MOST_RED_GAIN = (0.15, 0.4), (1.3, 2.2)  # an all but empty channel holds mostly noise
_WARMEST_GRAY = 1.05  # the red, against green, that the nearest grays may be given
_WHITE, _MOST_BRIGHTENING = 0.9, 1.5
_TOWARD_WHITE = 0.6  # a dim picture may have no white
_SHOULDER = 0.8  # above this, a channel eases into white
_BELOW_GREEN, _YELLOWNESS = np.array([-1.0, 1, 0]), np.array([0.0, 1, -1])
_RED_FROM_YELLOW = 0.5  # with no red to go by, yellowish things are more often brown than olive
_CAST_REMOVED = 0.9  # beside blue water, a true gray looks pink
_MOST_SIDE_PUSH = 0.2  # on green and blue; a subject that asks for more has that colour itself
_LEAST_MISSING_RED = 0.15  # keeps the first push short where the cast is faint
# Colours are relative to their level. The water's hinge amplifies noise as these two draw together.
_LEAST_GAP, _WIDE_GAP = 0.02, 0.45
_SHORE = 0.3  # from the water toward the subject; colours nearer than this count as water
_CALM = 0.8  # what differences within the water, and its noise, are multiplied by
_LEAN = 0.3  # turns the water's hinge away from gray
_LUMA = np.array([0.299, 0.587, 0.114])


@method(
    "underwater",
    "Underwater",
    "Brings back the reds of a subject under water, and keeps the water blue or green.",
    number("water", "Water colour", "How much of its colour the water keeps: 0 is gray, 1 all.", 0.95, 0, 1),
    defaults={"border": "skip"},
    unused=("domain", "adaptation"),
)
def underwater(sample: Sample, water: float) -> Finding:
    sea = Sea.of(sample)
    if sea is None:
        return Finding(details={"note": "one flat colour has no range to restore, left as it is"})
    curves = _curves(sea)
    if not sea.has_water:
        white = SRGB_CURVE.decode(sea.brightest)
        return Finding(curves=curves, light=white, details={"note": "no blue or green water found"})
    light = SRGB_CURVE.decode(sea.subject)
    subject, cleared_water = (_through(curves, colour) for colour in (sea.subject, sea.water))
    own_colour = relative(sea.water) * (LEVEL @ cleared_water)
    wanted_water = water * own_colour + (1 - water) * (_LUMA @ own_colour)
    hinges = _hinges(subject, cleared_water, wanted_water, sea)
    return Finding(curves=curves, hinges=hinges, light=light)


def _curves(sea: Sea) -> np.ndarray:
    veil = _VEIL_REMOVED * sea.darkest
    brightest = (sea.brightest - veil) / (1 - veil)
    white = LEVEL @ brightest
    gains = white / brightest.clip(1e-3)
    most_red_gain = np.interp(brightest[0], _BRIGHTEST_RED, _MOST_RED_GAIN)
    gains[0] = np.clip(min(gains[0], _WARMEST_GRAY / max(sea.warmest_gray, 1e-3)), 1, most_red_gain)
    gains[1:] = gains[1:].clip(*_GAINS)
    gains *= np.clip((_WHITE / max(white, 1e-3)) ** _TOWARD_WHITE, 1, _MOST_BRIGHTENING)
    straight = (gains / (1 - veil))[:, None] * (_CODES - veil[:, None]).clip(0)
    return np.array([_with_shoulder(channel) for channel in straight]).round(5)


def _with_shoulder(values: np.ndarray) -> np.ndarray:
    """Rising values that may pass 1, bent so that the last is 1."""
    if values[-1] <= 1:
        return values
    room, over = 1 - _SHOULDER, (values - _SHOULDER).clip(0)
    return np.minimum(values, _SHOULDER) + over / (1 + over * (1 / room - 1 / over[-1]))


def _through(curves: np.ndarray, colour: np.ndarray) -> np.ndarray:
    return np.array([np.interp(value, _CODES, curve) for value, curve in zip(colour, curves, strict=True)])


def _hinges(subject: np.ndarray, water: np.ndarray, wanted_water: np.ndarray, sea: Sea) -> np.ndarray:
    """Gates and pushes that take the subject to gray and the water to `wanted_water`."""
    level = max(float(LEVEL @ water), 1e-3)
    water, wanted_water = water / level, wanted_water / level
    subject = relative(subject)
    subject += sea.openness * (_apart_from(water, subject) - subject)
    missing_red = _BELOW_GREEN + _RED_FROM_YELLOW * max(1 - sea.warmest_gray, 0) * _YELLOWNESS
    to_gray = (1 - subject) * _CAST_REMOVED / max(missing_red @ subject, _LEAST_MISSING_RED)
    to_gray[1:] = to_gray[1:].clip(-_MOST_SIDE_PUSH, _MOST_SIDE_PUSH)
    hinges = [(missing_red, to_gray)]
    outward = _unit(water - subject) + _LEAN * _unit(subject - 1)
    shore = water + _SHORE * (subject - water)
    wanted_shore = wanted_water + _CALM * (shore - water)
    for start, end, wanted in ((subject, shore, wanted_shore), (shore, water, wanted_water)):
        gate = outward - (outward @ start) * LEVEL
        so_far = end + sum(push * max(earlier @ end, 0) for earlier, push in hinges)
        hinges.append((gate, (wanted - so_far) / max(gate @ end, _LEAST_GAP)))
    rows = np.reshape(hinges, (len(hinges), -1))
    rows[1:, 3:] *= sea.openness
    return rows.round(5)


def _apart_from(water: np.ndarray, subject: np.ndarray) -> np.ndarray:
    """The subject's cast, or a paler one if it is too like the water to be parted from it."""
    shortfall = max(_WIDE_GAP - float(np.linalg.norm(water - subject)), 0)
    return subject + (1 - subject) * shortfall / max(float(np.linalg.norm(water - 1)), _WIDE_GAP)


def _unit(vector: np.ndarray) -> np.ndarray:
    return vector / max(float(np.linalg.norm(vector)), 1e-6)
