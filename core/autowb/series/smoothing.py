"""How much each neighbour counts in a frame's correction."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..brightening import Brightness, brightened
from ..correction import Correction
from ..errors import Error
from .averaging import mean_correction
from .cuts import Frame, find_cuts

_LEAST_OUTLIER = 0.02  # a natural logarithm of gain, so about 2%
_TIMES_USUAL = 3  # an outlier strays this much further than most frames do


def check_span(span: Any) -> int:
    if not isinstance(span, int) or isinstance(span, bool) or span < 1:
        raise Error(f"smooth must be a whole number of frames from 1 up, but is {span!r}")
    return span


def smoothed(frames: Sequence[Frame | None], span: int) -> list[Correction | None]:
    """A correction for each frame, smoothed over `span` of them. A missing frame stays missing."""
    check_span(span)
    present = [frame for frame in frames if frame is not None]
    steady: list[Correction] = []
    for start, end in pairwise([0, *find_cuts(present), len(present)] if present else []):
        steady += _smoothed_shot(present[start:end], span)
    in_order = iter(steady)
    return [None if frame is None else next(in_order) for frame in frames]


def _smoothed_shot(frames: list[Frame], span: int) -> list[Correction]:
    corrections, reach, count = [frame.correction for frame in frames], span // 2, len(frames)
    windows = [np.arange(max(at - reach, 0), min(at + reach + 1, count)) for at in range(count)]
    inliers = _inlier_weights(corrections, windows)
    steady = []
    for at, window in enumerate(windows):
        weights = _weights(window - at, span, inliers[window])
        mean = (
            mean_correction([corrections[each] for each in window], weights) if count > 1 else corrections[at]
        )
        if brightness := [own for each in window if (own := frames[each].brightness)]:
            mean = brightened(mean, Brightness.mean(brightness, weights), 1)
        steady.append(mean)
    return steady


def _inlier_weights(corrections: list[Correction], windows: list[np.ndarray]) -> np.ndarray:
    """Near 0 for an estimate far from its neighbours' median, as when a red bus passes."""
    gains = np.log(np.abs([each.gains for each in corrections]) + 1e-6)
    residuals = np.abs(gains - [np.median(gains[window], axis=0) for window in windows]).max(axis=1)
    usual = max(_TIMES_USUAL * float(np.median(residuals)), _LEAST_OUTLIER)
    return 1 / (1 + (residuals / usual) ** 4)


def _weights(offsets: np.ndarray, span: int, inliers: np.ndarray) -> np.ndarray:
    """Those of a straight line fitted to the window, so that the ends of a shot do not lag behind."""
    kernel = inliers * (1 - (offsets / ((span + 1) / 2)) ** 2)
    kernel /= kernel.sum()
    centre = kernel @ offsets
    spread = kernel @ (offsets - centre) ** 2 + 0.25  # the constant tempers a slope that rests on few frames
    # A negative weight could make a curve that falls.
    weights = (kernel * (1 - centre * (offsets - centre) / spread)).clip(0)
    return weights / weights.sum()
