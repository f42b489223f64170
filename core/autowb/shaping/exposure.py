"""How dark and how flat a picture is.

Nearly every photo holds something nearly white and something nearly black, so its two ends say what it lacks.
Every rule fades in gradually, so that like frames get like answers. The numbers were chosen on photos that
`tools/accuracy/brighten.py` does not score.
"""

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..colour.space import SRGB
from ..sampling.sample import grown
from .tone_curve import Brightness

_NO_LIGHT = 1e-5
_DARKEST, _BRIGHT, _BRIGHTEST = 0.3, 90, 99.5  # percentiles

# The darkest things, as a share of the brightest in encoded values: from a good photo's to a flat one's.
_VEILS, _BLACK_LEFT, _MOST_BLACK = (0.07, 0.14), 0.015, 0.3
_FULL_WHITES, _HIGH_KEY = (0.9, 0.98), 0.4  # a picture with a full white may be pale on purpose

# All these are in stops below white.
_HEADROOM = 0.15  # where the brightest things are taken to
_SHORTFALLS = (0.55, 1.15)  # of the brightest things: from a good photo's to a dark one's
_SHORTFALLS_BESIDE_LIGHTS = (1.1, 1.65)
_GLINTS = 1.9  # what is further than this above the bright tenth is a glint or a light
_MOST_STOPS, _HOPELESS = (2.5, 1.0), (4.0, 6.5)  # more would show the noise, and the darkest photos have most
_NIGHT, _NIGHT_SOONER = (6.8, 8.2), 0.6  # the median at night, and the allowance where a light is seen
_MOST_AT_NIGHT = 0.75
_RANGES = (0.8, 2.3)  # from a plain wall or sky, which holds neither black nor white, to a scene

# Linear light.
_LIGHT, _BLOWN = 0.65, (0.7, 0.95)  # a lamp or a window is brighter than the first, and has a blown core
_HALO = 2  # cells
_BESIDE_LIGHTS = (0.3, 0.6)  # the share of the picture that must be left
_KNEES, _SQUEEZED = (0.75, 0.35), (0.005, 0.08)  # the shoulder is longer the more of the picture it holds

# Skin of any tone, as the natural logarithms of red over green and of green over blue.
_SKIN, _SKIN_REACH = np.array([0.8, 0.4]), np.array([0.55, 0.4])
_DEEP_SKIN = 0.15  # the luminance of the lit side of a dark face that is well exposed
_PORTRAITS = (0.2, 0.5)  # the share of the light that skin gives


def needed_brightness(light: np.ndarray, visible: np.ndarray) -> Brightness:
    """For a small picture in linear sRGB, shaped (3, H, W), with white at 1."""
    highest = light.max(axis=0)
    beside_lights = ~_with_halo(highest > _LIGHT)[visible]
    light, highest = light[:, visible], highest[visible]
    darkest, median, brightest = np.percentile(SRGB.luminance @ light, [_DARKEST, 50, _BRIGHTEST])
    is_scene = _ramp(_stops_below_white(darkest) - _stops_below_white(brightest), _RANGES)

    black, is_flat = _black_point(light.min(axis=0), highest)
    unveiled = Brightness(black * is_scene)
    highest = unveiled.on(highest)
    stops = _stops(highest, beside_lights, is_flat, median)
    stops = is_scene * _sparing_skin(stops, light, unveiled)
    squeezed = np.mean((highest * 2**stops > 1) & (highest < _BLOWN[1]))
    return unveiled._replace(stops=stops, knee=float(np.interp(squeezed, _SQUEEZED, _KNEES)))


def _black_point(lowest: np.ndarray, highest: np.ndarray) -> tuple[float, float]:
    """Encoded, and how surely the picture is flat. A veil lies on all channels, and dulls white too."""
    ends = np.array([np.percentile(lowest, _DARKEST), np.percentile(highest, _BRIGHTEST)])
    low, high = SRGB_CURVE.encode(ends.clip(_NO_LIGHT, 1)).tolist()
    is_flat = _ramp(low / high, _VEILS) * float(np.interp(high, _FULL_WHITES, (1, _HIGH_KEY)))
    return is_flat * min(low - _BLACK_LEFT * high, _MOST_BLACK * high) if is_flat else 0.0, is_flat


def _stops(highest: np.ndarray, beside_lights: np.ndarray, is_flat: float, median: float) -> float:
    """What takes the brightest things to white. Lamps, windows and glints do not count, except at night."""
    plain = _stops_below_white(np.percentile(highest, _BRIGHTEST))
    with_lights = _lift(plain, max(_ramp(plain, _SHORTFALLS), is_flat))
    shortfall, is_lit = _shortfall(highest), _ramp(highest.max(), _BLOWN)
    by_day = max(with_lights, _lift(shortfall, _ramp(shortfall, _SHORTFALLS)))
    if beside_lights.any():
        shortfall = _shortfall(highest[beside_lights])
        belief = (
            is_lit * _ramp(beside_lights.mean(), _BESIDE_LIGHTS) * _ramp(shortfall, _SHORTFALLS_BESIDE_LIGHTS)
        )
        by_day = max(by_day, _lift(shortfall, belief))
    is_night = _ramp(_stops_below_white(median) + is_lit * _NIGHT_SOONER, _NIGHT)
    return by_day + is_night * (min(with_lights, _MOST_AT_NIGHT) - by_day)


def _shortfall(highest: np.ndarray) -> float:
    bright, brightest = map(_stops_below_white, np.percentile(highest, [_BRIGHT, _BRIGHTEST]))
    return max(brightest, bright - _GLINTS)


def _lift(shortfall: float, belief: float) -> float:
    return belief * float(np.clip(shortfall - _HEADROOM, 0, np.interp(shortfall, _HOPELESS, _MOST_STOPS)))


def _sparing_skin(stops: float, veiled: np.ndarray, unveiled: Brightness) -> float:
    """A portrait need hold nothing white. So its skin is lifted only as far as even dark skin would be."""
    light = unveiled.on(veiled)
    hues = -np.diff(np.log(light + 0.002), axis=0).T
    luminance = SRGB.luminance @ light
    skin = luminance * np.exp(-np.square(np.square((hues - _SKIN) / _SKIN_REACH)).sum(axis=1))
    is_portrait = _ramp(skin.sum() / (luminance.sum() + _NO_LIGHT), _PORTRAITS)
    if not is_portrait:
        return stops
    was, now = (np.average(SRGB.luminance @ each, weights=skin) for each in (veiled, light))
    most = float(np.log2(max(_DEEP_SKIN, was) / now))  # the black point must not leave it darker
    return stops - is_portrait * max(stops - most, 0)


def _with_halo(cells: np.ndarray) -> np.ndarray:
    for _ in range(_HALO):
        cells = grown(cells)
    return cells


def _stops_below_white(light: float) -> float:
    return -float(np.log2(light + _NO_LIGHT))


def _ramp(value: float, ends: tuple[float, float]) -> float:
    return float(np.interp(value, ends, (0, 1)))
