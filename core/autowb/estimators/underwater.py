"""Under water: the haze is cleared, the subject gets its reds back, and the water is made a natural blue.

Curves take away the veil of scattered light and give each channel the same range, as in the colour
step of Zhang et al. 2022 (IEEE TIP 31, minimal colour loss). Hinges then make up from green what red
and blue still lack, after Ancuti et al. 2018 (IEEE TIP 27), but only in colours that lack it, so what
a flash has lit stays. Both papers go on to sharpen locally; here a result depends on the colour alone.
"""

import numpy as np

from ..applying.formula import through_curves, through_hinges
from ..colour.curves import SRGB_CURVE
from ..declaration import Finding, method
from ..measure.ranking import weighted_quantile
from ..measure.water import LEVEL, Sea, relative
from ..options import added_in, number
from ..sampling.sample import Sample
from ..status import Status

# All values are sRGB-encoded.
_CODES = np.linspace(0, 1, 256)
_LUMA = np.array([0.299, 0.587, 0.114])

_WHITE, _TOWARD_WHITE = 0.92, 0.85  # a dim picture may have had no white
_MOST_CONTRAST = 3.5  # green's gain; beyond it a JPEG's blocks show
_LEAST_RANGE = 0.01
_RED_RANGES, _MOST_GAINS = (0.04, 0.15), (1, 5)  # an all but empty channel holds mostly noise
_MOST_BLUE_GAIN = 2  # times green's
_LEAST_WATER_LEVEL = 0.7  # of what it was: open water may be the darkest thing, and is no veil
_SHOULDER = 0.8  # above this, a channel eases into white
_LOWEST_GAMMA, _LEVEL_RESTORED = 0.6, 0.7  # taking the veil away darkens the middle tones

# In green water and in blue: the nearest share of the pale things, and the red against green that they get.
_NEAREST_SHARES, _WARMEST_GRAYS = (0.15, 0.04), (1.1, 1.05)
_PALENESS = 4  # a power of the level; a dark thing with as much red as green is brown or orange
_PLAINLY_RED = 1.2  # what has more is red itself
_YELLOWISH = (0.8, 0.97)  # blue against green, from skin to gray
_FLASH_TRUSTED = 0.85  # how far the three curves become one, so that what a flash has lit keeps its colour

# The casts that water leaves, as a gate and a push, and how much of each a subject has by nature.
_CASTS = (
    (np.array([-1, 1.25, -0.25]), np.array([1.0, 0, 0]), 0.04),  # too little red; more is brown than olive
    (np.array([0.0, -1, 1]), np.array([0.0, 0, -1]), 0.03),  # too much blue, which makes skin purple
    (np.array([0.0, 1, -1]), np.array([0.0, 0, 1]), 0.2),  # too little blue; sand and coral are yellowish
)
_MOST_REMOVED = 0.9  # beside blue water, a true gray looks pink

# Colours are relative to their level.
_NATURAL_BLUE = np.array([0.4, 0.85, 1.15])
# Powers of `water`. At its default, blue water keeps most of its colour and green water gets little.
_BLUE_KEPT, _BLUE_GIVEN = 0.35, 4
_LEAST_GREEN_SHARE = 0.7  # of the way to gray
_WARM_SUBJECT = (0.9, 1.05)  # its red; the grays of a warm one must not count as water
_GAPS = (0.1, 0.45)  # between water and subject; parting nearer colours would amplify noise
_LEAST_GAP = 0.02
_SHORE = 0.3  # from the water toward the subject; colours nearer than this count as water
_CALM = 0.8  # what differences within the water, and its noise, are multiplied by
_LEAN = 0.3  # turns the water's hinge away from gray
_OUTSHINING, _SHARED_TINTS = (1.2, 2), (0.6, 0.15)  # the subject's level against the water's, and its tint

Hinge = tuple[np.ndarray, np.ndarray]  # a gate and a push


@method(
    "underwater",
    "Underwater",
    "Clears the haze, and brings back the reds of a subject under water.",
    number(
        "water",
        "Water colour",
        "0 makes the water gray, and 1 a natural blue, even if it was green.",
        default=0.6,
        minimum=0,
        maximum=1,
    ),
    added_in(
        3,
        number(
            "clear_haze",
            "Clear haze",
            "1 brings back black and white; 0 fixes only the colours.",
            default=0.9,
            minimum=0,
            maximum=1,
        ),
    ),
    defaults={"border": "skip"},
    unused=("domain", "adaptation"),
)
def underwater(sample: Sample, water: float, clear_haze: float) -> Finding:
    sea = Sea.of(sample)
    if sea is None:
        return Finding(
            status=Status.NOT_JUDGED, note="one flat colour has no range to restore, left as it is"
        )
    curves = _curves(sea, clear_haze)
    if not sea.has_water:
        white = SRGB_CURVE.decode(sea.brightest)
        return Finding(curves=curves, light=white, note="no blue or green water found")
    cleared = through_curves(sea.colours, curves)
    weights = sea.subject_weights * (sea.colours[0] < sea.colours[1]) + 1e-12  # of what has lost red
    hinges = _subject_hinges(cleared, weights)
    subject = np.average(cleared, axis=1, weights=weights * (LEVEL @ cleared) + 1e-12)
    hinges += _water_hinges(sea, water, through_curves(sea.water[:, None], curves)[:, 0], subject, hinges)
    light = SRGB_CURVE.decode(np.average(sea.colours, axis=1, weights=weights))
    return Finding(curves=curves, hinges=np.reshape(hinges, (-1, 6)).round(5), light=light)


def _curves(sea: Sea, clear_haze: float) -> np.ndarray:
    spans = (sea.brightest - sea.darkest).clip(_LEAST_RANGE)
    black, white = _cleared_range(sea, spans, clear_haze)
    gains = (white - black) / spans
    gains[2] = min(gains[2], _MOST_BLUE_GAIN * gains[1], _MOST_GAINS[1])
    gains[0] = min(gains[0], np.interp(spans[0], _RED_RANGES, _MOST_GAINS))
    gains[0] = _safe_red_gain(sea, gains, black)
    straight = (black + gains[:, None] * (_CODES - sea.darkest[:, None])).clip(0)
    curves = np.array([_with_shoulder(channel) for channel in straight])
    curves += (curves[1] - curves) * _FLASH_TRUSTED * sea.flash * sea.has_water
    levels = [(LEVEL @ each).mean() for each in (sea.colours, through_curves(sea.colours, curves))]
    before, after = np.log(np.clip(levels, 0.05, 0.95))
    return (curves ** (np.clip(before / after, _LOWEST_GAMMA, 1) ** _LEVEL_RESTORED)).round(5)


def _cleared_range(sea: Sea, spans: np.ndarray, clear_haze: float) -> tuple[float, float]:
    """The levels of the darkest and the brightest things in the result."""
    darkest, brightest, water = LEVEL @ sea.darkest, LEVEL @ sea.brightest, LEVEL @ sea.water
    black = (1 - clear_haze) * darkest
    white = brightest + clear_haze * _TOWARD_WHITE * max(_WHITE - brightest, 0)
    middle = (black + white) / 2
    half_range = np.clip((white - black) / 2, _LEAST_RANGE / 2, _MOST_CONTRAST * spans[1] / 2)
    black, white = middle - half_range, middle + half_range
    place = np.clip((water - darkest) / (LEVEL @ spans), 0, 0.9)
    least = _LEAST_WATER_LEVEL * sea.openness * sea.blueness * water
    return max(min((least - place * white) / (1 - place), darkest), black), white


def _safe_red_gain(sea: Sea, gains: np.ndarray, black: float) -> float:
    """Red's gain, held back so that the nearest grays do not turn red."""
    unveiled = (sea.colours - sea.darkest[:, None]).clip(1e-3)
    cleared = black + gains[:, None] * unveiled
    is_red = sea.colours[0] > _PLAINLY_RED * sea.colours[1]
    grayness = np.interp(cleared[2] / cleared[1].clip(1e-3), _YELLOWISH, (0.02, 1)) * ~is_red
    paleness = sea.subject_weights * (LEVEL @ cleared) ** _PALENESS * grayness + 1e-12
    nearest, warmest = (np.interp(sea.blueness, (0, 1), each) for each in (_NEAREST_SHARES, _WARMEST_GRAYS))
    bearable = (warmest * cleared[1] - black) / unveiled[0]
    return float(min(gains[0], max(weighted_quantile(bearable, paleness, nearest), gains[1])))


def _with_shoulder(values: np.ndarray) -> np.ndarray:
    """Rising values that may pass 1, bent so that the last is 1."""
    if values[-1] <= 1:
        return values
    room, over = 1 - _SHOULDER, (values - _SHOULDER).clip(0)
    return np.minimum(values, _SHOULDER) + over / (1 + over * (1 / room - 1 / over[-1]))


def _subject_hinges(cleared: np.ndarray, weights: np.ndarray) -> list[Hinge]:
    """Each cuts one cast down to what is natural. None amplifies a channel."""
    level = np.average(LEVEL @ cleared, weights=weights)
    hinges = []
    for gate, push, natural in _CASTS:
        cast = np.average((gate @ cleared).clip(0), weights=weights)
        hinges.append((gate, push * np.clip(1 - natural * level / max(cast, 1e-6), 0, _MOST_REMOVED)))
    return hinges


def _water_hinges(
    sea: Sea, colour: float, water: np.ndarray, subject: np.ndarray, earlier: list[Hinge]
) -> list[Hinge]:
    """Beyond the subject's colour one leads to the wanted water, and the next levels off there.

    A subject that is too like the water to be parted from it shares some of its tint instead.
    """
    wanted, share = _wanted_water(sea, colour)
    tint_share = np.interp(LEVEL @ subject / max(LEVEL @ water, 1e-3), _OUTSHINING, _SHARED_TINTS)
    water, subject = relative(water), relative(subject)
    subject += (1 - subject) * np.interp(subject[0], _WARM_SUBJECT, (0, 1))
    parted = np.interp(np.linalg.norm(water - subject), _GAPS, (0, 1))
    lacking = wanted - _through(water, earlier)
    hinges = [(LEVEL, (lacking - _LUMA @ lacking) * share * (1 - parted) * tint_share)]
    outward = _unit(water - subject) + _LEAN * (subject - 1) / max(np.linalg.norm(subject - 1), _LEAN)
    shore = water + _SHORE * (subject - water)
    wanted_shore = wanted + _CALM * (shore - water) * min(float(np.ptp(wanted)), 1)
    for start, end, goal in ((subject, shore, wanted_shore), (shore, water, wanted)):
        gate = outward - (outward @ start) * LEVEL
        hinges.append((gate, (goal - _through(end, earlier + hinges)) / max(gate @ end, _LEAST_GAP)))
    return [hinges[0], *((gate, push * share * parted) for gate, push in hinges[1:])]


def _wanted_water(sea: Sea, colour: float) -> tuple[np.ndarray, float]:
    """Its relative colour, and how far it is taken there from what the subject's hinges make of it."""
    own = relative(sea.water)
    kept = _LUMA @ own + colour**_BLUE_KEPT * (own - _LUMA @ own)
    blue = colour**_BLUE_GIVEN
    green_share = (1 - sea.blueness) * max(blue, _LEAST_GREEN_SHARE)
    given = 1 + (_NATURAL_BLUE - 1) * blue / max(blue, _LEAST_GREEN_SHARE)
    share = sea.blueness + green_share
    return (sea.blueness * kept + green_share * given) / share, share * sea.openness


def _through(colour: np.ndarray, hinges: list[Hinge]) -> np.ndarray:
    return through_hinges(colour[:, None], np.reshape(hinges, (-1, 6)))[:, 0]


def _unit(vector: np.ndarray) -> np.ndarray:
    return vector / max(float(np.linalg.norm(vector)), 1e-6)
