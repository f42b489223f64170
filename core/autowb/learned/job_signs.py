"""Figures that tell a faded or an underwater picture from the rest. Fitting and the product share them.

A wrong light leaves black black. Faded dyes and water lift it, each channel by its own amount, and
water takes more red from far, smooth things than from near ones. To change a figure, fit again.
"""

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import SRGB_CURVE
from ..sampling.grid import centres
from ..sampling.sample import Sample

SIDE = 64

_QUANTILES = np.array([0.002, 0.01, 0.04, 0.15, 0.5, 0.85, 0.96, 0.99, 0.998])
_BANDS = np.array([0, 0.01, 0.05, 0.2, 0.5, 0.8, 0.95, 0.99])  # where each starts among the sorted cells
_THIRDS = np.array([0, 0.33, 0.67])
_OPPONENTS = np.array([[1, 0, -1], [-0.5, 1, -0.5]], np.float32)  # warmth and greenness
_TOE = 0.04  # keeps ratios in the shadows tame
_EMPTY, _FULL = 0.015, 0.985
_SMALL = 0.004  # about one code


def small_picture(sample: Sample) -> tuple[np.ndarray, np.ndarray]:
    """(3, SIDE, SIDE) of encoded sRGB, each cell the mean of four pixels, and which cells are visible."""
    rows, columns = (centres(length, 2 * SIDE) for length in sample.visible.shape)
    light = _summed(sample.linear_grid.take(rows, axis=1).take(columns, axis=2))
    visible = _summed(sample.visible.take(rows, axis=0).take(columns, axis=1).view(np.uint8)) == 4
    light = mix(np.array(sample.space.to_srgb) / (4 * sample.white), light.reshape(3, -1))
    return SRGB_CURVE.encode(light.astype(np.float32).clip(0, 1)).reshape(3, SIDE, SIDE), visible


def signs_of(picture: np.ndarray, visible: np.ndarray) -> np.ndarray:
    """Of a `small_picture` in which at least some hundred cells are visible."""
    gray = picture.mean(axis=0)
    steps = np.zeros_like(gray)
    steps[:-1, :-1] = np.abs(np.diff(gray, axis=0))[:, :-1] + np.abs(np.diff(gray, axis=1))[:-1]
    steps[-1], steps[:, -1] = steps[-2], steps[:, -2]
    values, gray, steps = picture.reshape(3, -1).compress(visible.ravel(), 1), gray[visible], steps[visible]

    tones = _quantiles(values)
    black, spans = tones[:, :1], tones[:, -1:] - tones[:, :1] + _TOE
    colours, stretched = _OPPONENTS @ np.log(values + _TOE), _OPPONENTS @ ((values - black) / spans)
    both = np.concatenate([colours, stretched])
    by_tone, by_detail = both.take(gray.argsort(), axis=1), both.take(steps.argsort(), axis=1)
    means = _means(by_tone, _BANDS)
    spreads = np.sqrt((_means(np.square(by_tone), _BANDS) - np.square(means)).clip(0))
    signs = (
        tones,
        np.log(tones[:, :3] + _TOE),
        _OPPONENTS @ tones,
        np.log(np.diff(tones)[:, [0, 1, 2, -2, -1]] + _SMALL),  # how the ends pile up
        np.log(spans),
        _OPPONENTS @ np.log(spans),
        _quantiles(both)[:, 1:-1],
        means,
        np.log(spreads + _SMALL),
        _means(by_detail, _THIRDS),
        np.log(_quantiles(steps[None])[:, 3:] + _SMALL),
        np.log(np.linalg.eigvalsh(np.cov(values)).clip(0) + _SMALL**2),
        np.sqrt([(values < _EMPTY).mean(axis=1), (values > _FULL).mean(axis=1)]),
    )
    return np.concatenate([each.ravel() for each in signs], dtype=np.float32)


def _summed(planes: np.ndarray) -> np.ndarray:
    """Over each two by two cells."""
    pairs = planes[..., ::2, :] + planes[..., 1::2, :]
    return pairs[..., ::2] + pairs[..., 1::2]


def _quantiles(rows: np.ndarray) -> np.ndarray:
    return np.sort(rows, axis=1)[:, (_QUANTILES * rows.shape[1]).astype(int)]


def _means(rows: np.ndarray, starts: np.ndarray) -> np.ndarray:
    places = (starts * rows.shape[1]).astype(int)
    return np.add.reduceat(rows, places, axis=1) / np.diff(places, append=rows.shape[1])
