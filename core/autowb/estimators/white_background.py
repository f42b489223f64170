"""Goods, pages, whiteboards and microscope slides: the ground is white."""

from typing import Any

import numpy as np

from ..applying.shading import KNEE, eased
from ..colour.curves import SRGB_CURVE
from ..colour.differences import lab_from_linear_srgb
from ..cues.colour_map import in_srgb
from ..cues.ground import ALL_ROUND, Ground, find_ground, least_at_an_edge
from ..declaration import Finding, method
from ..options import added_in, switch
from ..sampling.non_photos import some_pixels
from ..sampling.sample import Sample
from ..status import Status

_WHITEN = switch("whiten", "Lift to white", "Brighten until the ground is white.", True)
_EVEN_OUT = switch(
    "even_out",
    "Even out the light",
    "If the light is uneven, lift the ground most where it is darkest.",
    True,
)

# Levels are linear light. The ground stays below clipping, so that pencil lines and gloss survive.
_WHITE, _WHITE_ENOUGH = 0.9, 0.85  # L* 96 and 94
_CEILINGS = (0.93, 0.97)  # for the ground's brightest part: with paler things on it, and without
_NEUTRAL_ENOUGH = 1.0  # mean CIELAB chroma
_BRIGHTEST_PART, _PALEST_THINGS = 99, 99.5  # percentiles
_HARDLY_CLIPPED = 1.03
_CURVE_POINTS, _NODES = 256, 16

# Signs of a white ground, which few other photos show.
_SCREENED_PIXELS, _BRIGHT, _NEARLY_AS_BRIGHT, _SAME_COLOUR = 1024, 80, 0.3, 0.06
_MUCH_GROUND = 0.25
_BRIGHTER, _FEW = 1.25, 0.03
_DIMMEST, _ROUGHEST = 0.25, 0.05  # tissue makes a real slide nearly this rough
_LEAST_OF_GREEN = np.array([0.65, 1, 0.35])  # a sky has less red, and a yellow wall less blue
_MOST_OF_GREEN = np.array([1.8, 1, 1.45])
_OFF_DAYLIGHT = 0.15  # of green from the mean of red and blue, in natural logarithms


@method(
    "white-background",
    "White Background",
    "Makes the ground of goods, pages, whiteboards and microscope slides white.",
    added_in(3, _WHITEN),
    added_in(3, _EVEN_OUT),
    unused=("domain", "exclude_clipped"),
)
def white_background(sample: Sample, whiten: bool, even_out: bool) -> Finding:
    ground = find_ground(sample)
    if ground is None:
        return Finding(status=Status.NOT_FOUND, note="no white ground found, left as it is")
    light = ground.colours.mean(axis=1)
    if not whiten:
        return Finding(gains=sample.space.luminance @ light / light, light=light)

    palest = max(np.percentile(ground.relative, _PALEST_THINGS), 1)
    ceiling = np.clip(1 / palest, *_CEILINGS)
    peak = np.percentile((ground.colours / light[:, None]).max(axis=0), _BRIGHTEST_PART)
    level = max(min(_WHITE, ceiling / peak), light.max() / sample.white)  # no channel is ever darkened
    is_even = level >= _WHITE_ENOUGH and _chroma_left(sample, ground, light) <= _NEUTRAL_ENOUGH
    if is_even or not even_out:
        level = max(level, _WHITE_ENOUGH)
        return Finding(**_lift(sample, light, level, level * peak, palest), light=light)

    brightest = ground.colours.max(axis=1)
    level = max(_WHITE, brightest.max() / sample.white)
    lifted = SRGB_CURVE.encode(ground.over_picture(sample, _NODES) * (level / brightest)[:, None, None])
    shading = SRGB_CURVE.encode(np.array([level])) / lifted
    return Finding(**_lift(sample, brightest, level, level, palest), light=light, shading=shading)


def _lift(sample: Sample, colour: np.ndarray, level: float, peak: float, palest: float) -> dict[str, Any]:
    """Takes `colour` to a gray of `level`: by gains, or by curves with a shoulder if those would clip."""
    gains = level * sample.white / colour
    if peak * palest <= _HARDLY_CLIPPED or sample.beyond_white or level > _CEILINGS[1]:
        return {"gains": gains}
    lifted = SRGB_CURVE.encode(gains[:, None] * SRGB_CURVE.decode(np.linspace(0, 1, _CURVE_POINTS)))
    return {"curves": eased(lifted, lifted[:, -1:], KNEE).clip(0, 1)}


def _chroma_left(sample: Sample, ground: Ground, light: np.ndarray) -> float:
    """On the ground, once the same gains everywhere have made its mean white."""
    lab = lab_from_linear_srgb(in_srgb(sample, _WHITE * ground.colours / light[:, None]).T)
    return float(np.hypot(lab[:, 1], lab[:, 2]).mean())


def looks_like_white_ground(sample: Sample) -> bool:
    """True if the picture lies on a ground that should be white, and is not yet."""
    if not _is_pale_all_round(sample):
        return False
    ground = find_ground(sample)
    if ground is None or ground.share < _MUCH_GROUND or np.mean(ground.relative > _BRIGHTER) > _FEW:
        return False
    if ground.roughness > _ROUGHEST:  # sand, snow or water
        return False
    light = in_srgb(sample, ground.colours.mean(axis=1)) / sample.white
    if least_at_an_edge(ground.cells) < ALL_ROUND or light.max() < _DIMMEST:
        return False
    of_green = light / light[1]
    is_lamp_or_daylight = (of_green >= _LEAST_OF_GREEN).all() and (of_green <= _MOST_OF_GREEN).all()
    return bool(
        is_lamp_or_daylight and abs(np.log(of_green).mean()) < _OFF_DAYLIGHT and light.min() < _WHITE_ENOUGH
    )


def _is_pale_all_round(sample: Sample) -> bool:
    """A quick look, which spares most photos the search: the brightest colour shows at every edge."""
    some = some_pixels(sample, _SCREENED_PIXELS)
    levels = some.sum(axis=0)
    bright = np.median(some[:, levels >= np.percentile(levels, _BRIGHT)], axis=1, keepdims=True)
    grid = sample.linear_grid
    for edge in grid[:, 0], grid[:, -1], grid[:, :, 0], grid[:, :, -1]:
        is_alike = np.abs(edge / edge.sum(axis=0) - bright / bright.sum()).max(axis=0) < _SAME_COLOUR
        if np.mean(is_alike & (edge.sum(axis=0) > _NEARLY_AS_BRIGHT * bright.sum())) < ALL_ROUND:
            return False
    return True
