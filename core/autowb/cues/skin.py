"""Weighs a colour that is known to be skin against the network's answer.

Skin of every tone lies in one narrow band of hue, but along it, from pale to deep, it varies as much
as a mild cast does. So the click cannot say what the light was. It can say which of a few hypotheses about
the picture leaves believable skin, and skin that is then still outside the range of real skin comes into it.
"""

from dataclasses import replace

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
from .skin_model import EMPTIEST, Evidence, SkinModel, chroma_of, level_of, sensor_gains, skin_model

_LEAST_SHARE = 0.01
_FITTED_COLOURS = 2048
_CLICK_WEIGHT = 0.2  # in the last fit, against the whole picture
_BRIGHT, _COOLEST = 80, 25  # percentiles: the whites are the cooler of the bright colours
_UNSEEN = 0.02  # a warmth by which white may go past neutral


def with_skin(sample: Sample, skin: np.ndarray, caution: float) -> Finding:
    """The correction for a picture in which the linear colour `skin`, shaped (3, 1), is skin."""
    voters = sample.linear[:, :: sample.linear.shape[1] // _FITTED_COLOURS | 1]
    colours = in_srgb(sample, np.hstack([skin, voters]))
    colours[:, 0] = colours[:, 0].clip(EMPTIEST * colours[:, 0].max())
    luminance, model = float(SRGB.luminance @ colours[:, 0]), skin_model()

    results, evidence = hypotheses(sample, colours, model, caution)
    chances, pulls = model.posterior(evidence)
    drawn = [_moved(result, pull, luminance) for result, pull in zip(results, pulls, strict=True)]
    likeliest = np.average(drawn, axis=0, weights=chances)
    wanted = _with_skin_moved(likeliest, model.into_range(chroma_of(likeliest[:, 0]), evidence.level))

    weights = np.append(_CLICK_WEIGHT * voters.shape[1], np.ones(voters.shape[1]))
    tones = LINEAR, removal_by(read_both_ways(sample).answer, sample.white).tone
    finding = fitted(colours, wanted, tones, weights).finding(sample)
    return replace(finding, anchor=skin, confidence=1.0)


def hypotheses(
    sample: Sample, colours: np.ndarray, model: SkinModel, caution: float
) -> tuple[list[np.ndarray], Evidence]:
    """The linear sRGB `colours`, of which the first is the skin, as each hypothesis has them."""
    skin, first = colours[:, 0], read_both_ways(sample)
    level = level_of(skin / sample.white)
    gains = sensor.SENSOR_TO_SRGB @ sensor_gains(model.usual(level)) / skin
    gains *= SRGB.luminance @ skin / (SRGB.luminance @ (gains * skin))
    _, second = read(_with_gains(sample, gains))
    guess = removal_by(first.answer, sample.white)(colours).clip(0)
    under_a_lamp = removal_by(second.answer, sample.white)(gains[:, None] * colours).clip(0)
    results = [colours.clip(0), guess, guess, under_a_lamp]
    return results, Evidence(
        level,
        np.array([chroma_of(each[:, 0]) for each in results]),
        np.clip(applied_share(first, caution), _LEAST_SHARE, 1 - _LEAST_SHARE),
        np.array([first.log_error, second.log_error]),
    )


def _with_skin_moved(colours: np.ndarray, change: np.ndarray) -> np.ndarray:
    """The first colour's chroma changes, by a white balance as far as the picture's whites can bear one.

    Skin that is then still too orange is too vivid, as from a camera's contrast. So the rest is taken from
    all colours by how far they lie from gray in its direction, which turns no white blue.
    """
    luminances = SRGB.luminance @ colours
    balanced = _moved(colours, change, luminances[0])
    bright = colours[:, luminances >= np.percentile(luminances, _BRIGHT)]
    room = max(np.percentile(chroma_of(bright)[0], _COOLEST), 0) + _UNSEEN
    if change[0] >= -room:
        return balanced
    cooled = _moved(colours, change * room / -change[0], luminances[0])
    direction = cooled[:, 0] - cooled[:, 0].mean()
    along = direction @ cooled
    return cooled + np.outer(balanced[:, 0] - cooled[:, 0], along / along[0])


def _moved(colours: np.ndarray, chroma: np.ndarray, luminance: float) -> np.ndarray:
    """By a white balance, after which the first colour has this luminance."""
    moved = sensor.with_gains(sensor_gains(chroma)) @ colours
    return moved * luminance / max(SRGB.luminance @ moved[:, 0], EMPTIEST * luminance)


def _with_gains(sample: Sample, gains: np.ndarray) -> Sample:
    """The sample after gains in sRGB."""
    to_srgb = np.array(sample.space.to_srgb)
    matrix = np.linalg.solve(to_srgb, gains[:, None] * to_srgb).astype(sample.linear_grid.dtype)
    return replace(sample, linear_grid=np.tensordot(matrix, sample.linear_grid, 1).clip(0))
