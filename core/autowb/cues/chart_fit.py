"""The correction that a ColorChecker's patches ask for."""

from collections.abc import Iterator

import numpy as np

from ..colour.curves import LINEAR, Curve
from ..colour.differences import lab_from_linear_srgb
from ..colour.space import SRGB
from ..learned import sensor
from .color_checker import BLACK, COLOURS, IS_GRAY, Chart
from .colour_map import CURVE_STEPS, ColourMap, fitted, usual_tones

_TRUST = np.array([0.3, 1, 1, 1, 0.6, 0.15])  # white is a little yellow, and black mostly mirrors the room
_TOO_DARK = 0.002  # linear light
_EMPTIEST = 0.004  # the least that a channel is taken to hold, as a share of the fullest
_STRAY, _USUAL_CHROMA = 3, 8  # times the median chroma that is left; and in CIELAB
_COLOUR_WEIGHT = 0.1  # of the coloured patches, in choosing between ways to make the grays neutral
_NEGLIGIBLE = 0.1  # in CIELAB; a tone curve must do better than linear light by this much
_GRAY_WEIGHT = 4
_NEUTRAL_ENOUGH = 0.8  # mean CIELAB chroma
_MOST_TOUCH, _LEAST_RISE = 1.4, 1.03


def usable_grays(chart: Chart, white: float) -> np.ndarray:
    """Which of the 24 patches are grays that count. One of another colour than the rest is covered."""
    usable = chart.counted & IS_GRAY & (chart.colours.max(axis=0) > _TOO_DARK * white)
    if usable.sum() > 2:
        grays = chart.colours[:, usable]
        light = np.median(grays / grays.sum(axis=0), axis=1).clip(_EMPTIEST)
        left = np.hypot(*_chroma_of(sensor.making_gray(light) @ grays / white))
        usable[usable] = left <= max(_STRAY * np.median(left), _USUAL_CHROMA)
    return np.asarray(usable)


def neutral_grays(chart: Chart, grays: np.ndarray, white: float) -> ColourMap:
    """A white balance alone. The patches tell under which tone curve and in which channels it works best."""
    trust, coloured = _TRUST[grays[IS_GRAY]], chart.counted & ~IS_GRAY
    true = COLOURS[:, coloured].clip(0)

    def cost(balance: ColourMap) -> float:
        result = balance(chart.colours).clip(0) / white
        left = np.average(np.hypot(*_chroma_of(result[:, grays])), weights=trust)
        as_light = result[:, coloured] * _luminance(true) / _luminance(result[:, coloured]).clip(_TOO_DARK)
        left += (
            _COLOUR_WEIGHT * np.hypot(*_chroma_of(as_light) - _chroma_of(true)).sum() / max(coloured.sum(), 1)
        )
        return float(left if balance.tone == LINEAR else left + _NEGLIGIBLE)

    balances = (
        each for tone in usual_tones(white) for each in _balances(chart.colours[:, grays], trust, tone)
    )
    return _touched_up(min(balances, key=cost), chart, grays, white)


def true_colours(chart: Chart, grays: np.ndarray, white: float) -> ColourMap:
    """The matrix that brings all the patches nearest to their true colours, at the chart's own exposure."""
    counted = grays | (chart.counted & ~IS_GRAY)
    true = np.where(IS_GRAY, _luminance(COLOURS), COLOURS)
    exposure = _luminance(chart.colours[:, counted]).sum() / _luminance(true[:, counted]).sum()
    weights = np.ones(len(counted))
    weights[IS_GRAY] = _GRAY_WEIGHT * _TRUST
    found = fitted(
        chart.colours[:, counted], exposure * true[:, counted], usual_tones(white), weights[counted]
    )
    _, last_step = _balances(found(chart.colours[:, grays]), _TRUST[grays[IS_GRAY]], found.tone)
    return _touched_up(ColourMap(last_step.matrix @ found.matrix, found.tone), chart, grays, white)


def _touched_up(found: ColourMap, chart: Chart, grays: np.ndarray, white: float) -> ColourMap:
    """With a curve for each channel, where no one balance makes light and dark grays neutral alike."""
    colours = chart.colours[:, grays & (np.arange(len(grays)) != BLACK)]
    if colours.shape[1] < 2 or np.hypot(*_chroma_of(found(colours) / white)).mean() <= _NEUTRAL_ENOUGH:
        return found
    values = found.tone.encode(colours[:, np.argsort(_luminance(colours))])
    wanted = np.linalg.solve(found.matrix, np.ones((3, 1))) * (SRGB.luminance @ found.matrix @ values)
    curves = []
    for given, goal in zip(values.clip(_EMPTIEST * values.max(axis=0)), wanted, strict=True):
        rises = given > _LEAST_RISE * np.maximum.accumulate(np.append(0, given[:-1]))
        gains = (goal / given).clip(1 / _MOST_TOUCH, _MOST_TOUCH)
        curves.append(CURVE_STEPS * np.interp(CURVE_STEPS, given[rises], gains[rises]))
    return found.with_curves(np.array(curves))


def _balances(grays: np.ndarray, trust: np.ndarray, tone: Curve) -> Iterator[ColourMap]:
    """Gains on a sensor's channels and on sRGB's, each of which makes the mean gray neutral."""
    values = tone.encode(grays)
    light = (
        values / values.sum(axis=0) @ (trust * np.cbrt(_luminance(grays)))
    )  # as chroma grows with lightness
    light = light.clip(_EMPTIEST * light.max())
    for matrix in (sensor.making_gray(light), np.diag(1 / light)):
        yield ColourMap(matrix * (SRGB.luminance @ light) / (SRGB.luminance @ matrix @ light), tone)


def _luminance(colours: np.ndarray) -> np.ndarray:
    return np.asarray(SRGB.luminance @ colours)


def _chroma_of(colours: np.ndarray) -> np.ndarray:
    """CIELAB's a and b, shaped (2, N)."""
    return lab_from_linear_srgb(colours.T).T[1:]
