"""Weighs a colour that is known to be skin against the network's answer.

Skin of every tone lies in one narrow band of hue, but along it, from pale to deep, it varies as much
as a mild cast does. So the click cannot say what the light was. It can say which of a few accounts of
the picture leaves believable skin, and it draws each a little toward the band, as a Kalman filter would.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..colour.curves import LINEAR
from ..colour.space import SRGB
from ..declaration import Finding
from ..learned import sensor
from ..learned.confidence import applied_share
from ..learned.reading import read
from ..sampling.sample import Sample
from .both_ways import read_both_ways, removal_by
from .colour_map import fitted, in_srgb

# A chroma is warmth and tint, in natural logarithms of a sensor's channels.
_CHROMA_AXES = np.array([[1, 0, -1], [1, -2, 1]]) / np.sqrt([[2], [6]])
# Of the middle of published faces in FairFace's seven groups, whose means lie within a third of the spread.
_SKIN, _SKIN_SPREAD = np.array([0.549, 0.096]), np.array([0.2, 0.049])
_SKIN_PER_LOG_LUMINANCE = np.array([-0.139, -0.030])  # a camera's curve makes dark colours more vivid
_MID_GRAY, _LOG_LUMINANCES = 0.18, (-2.5, 1.5)
_DEGREES_OF_FREEDOM = 5  # of Student's t: make-up, flush and gloss give the range long tails

# How far off each account may be, in chroma, and the logarithms of their odds.
_AS_SHOT_SPREAD = np.array([0.036, 0.011])
_GUESS_SPREAD_PER_ERROR = np.array([0.004, 0.001])
_MISJUDGED_SPREAD = np.array([0.12, 0.06])
_LAMP_SPREAD = np.array([0.032, 0.019])
_AS_SHOT_ODDS, _MISJUDGED_ODDS, _LAMP_ODDS = -1.9, -3.3, -4.7
_TRUST_IN_GATE, _TRUST_IN_ERROR = 1.05, 0.55
_LEAST_SHARE = 0.01

_EMPTIEST = 0.02  # the least that a channel is taken to hold, as a share of the fullest
_FITTED_COLOURS = 2048
_CLICK_WEIGHT = 0.02  # in the last fit, against the whole picture


@dataclass(frozen=True)
class _Account:
    colours: np.ndarray  # as they would be mended, in linear sRGB; the first is the skin
    spread: np.ndarray
    log_odds: float


def with_skin(sample: Sample, skin: np.ndarray, caution: float) -> Finding:
    """The correction for a picture in which the linear colour `skin`, shaped (3, 1), is skin."""
    voters = sample.linear[:, :: sample.linear.shape[1] // _FITTED_COLOURS | 1]
    colours = in_srgb(sample, np.hstack([skin, voters]))
    colours[:, 0] = colours[:, 0].clip(_EMPTIEST * colours[:, 0].max())
    luminance = float(SRGB.luminance @ colours[:, 0])
    level = np.clip(np.log(luminance / sample.white / _MID_GRAY), *_LOG_LUMINANCES)
    usual = _SKIN + level * _SKIN_PER_LOG_LUMINANCE

    accounts = _accounts(sample, colours, usual, caution)
    log_odds, results = zip(*(_judged(each, usual, luminance) for each in accounts), strict=True)
    odds = np.exp(np.array(log_odds) - max(log_odds))
    mended = np.average(results, axis=0, weights=odds)

    weights = np.append(_CLICK_WEIGHT * voters.shape[1], np.ones(voters.shape[1]))
    tones = LINEAR, removal_by(read_both_ways(sample).answer, sample.white).tone
    finding = fitted(colours, mended, tones, weights).finding(sample)
    return replace(finding, anchor=skin, confidence=1.0)


def _accounts(sample: Sample, colours: np.ndarray, usual: np.ndarray, caution: float) -> list[_Account]:
    """The photo is right; the network is right; it is well off; or a coloured lamp misled it."""
    first = read_both_ways(sample)
    share = np.clip(applied_share(first, caution), _LEAST_SHARE, 1 - _LEAST_SHARE)
    gains = sensor.SENSOR_TO_SRGB @ np.exp(usual @ _CHROMA_AXES) / colours[:, 0]
    gains *= SRGB.luminance @ colours[:, 0] / (SRGB.luminance @ (gains * colours[:, 0]))
    _, second = read(_with_gains(sample, gains))
    guess = removal_by(first.answer, sample.white)(colours)
    return [
        _Account(colours, _AS_SHOT_SPREAD, _AS_SHOT_ODDS + _TRUST_IN_GATE * np.log(1 - share)),
        _Account(
            guess,
            _GUESS_SPREAD_PER_ERROR * np.expm1(first.log_error),
            _TRUST_IN_GATE * np.log(share),
        ),
        _Account(guess, _MISJUDGED_SPREAD, _MISJUDGED_ODDS),
        _Account(
            removal_by(second.answer, sample.white)(gains[:, None] * colours),
            _LAMP_SPREAD,
            _LAMP_ODDS + _TRUST_IN_ERROR * (first.log_error - second.log_error),
        ),
    ]


def _judged(account: _Account, usual: np.ndarray, luminance: float) -> tuple[float, np.ndarray]:
    """The account's odds once the skin is known, and its colours drawn toward the usual skin."""
    colours = account.colours.clip(0)
    sensed = np.linalg.solve(sensor.SENSOR_TO_SRGB, colours[:, 0])
    off = usual - _CHROMA_AXES @ np.log(sensed.clip(_EMPTIEST * luminance))
    variance = _SKIN_SPREAD**2 + account.spread**2
    misfit = (_DEGREES_OF_FREEDOM + 2) / 2 * np.log1p(np.sum(off**2 / variance) / _DEGREES_OF_FREEDOM)
    drawn = sensor.with_gains(np.exp(off * account.spread**2 / variance @ _CHROMA_AXES)) @ colours
    as_light = luminance / max(SRGB.luminance @ drawn[:, 0], _EMPTIEST * luminance)
    return float(account.log_odds - misfit - np.log(variance).sum() / 2), drawn * as_light


def _with_gains(sample: Sample, gains: np.ndarray) -> Sample:
    """The sample after gains in sRGB."""
    to_srgb = np.array(sample.space.to_srgb)
    matrix = np.linalg.solve(to_srgb, gains[:, None] * to_srgb).astype(sample.linear_grid.dtype)
    return replace(sample, linear_grid=np.tensordot(matrix, sample.linear_grid, 1).clip(0))
