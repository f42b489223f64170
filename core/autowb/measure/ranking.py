"""Picks pixels by rank, without sorting them all."""

import numpy as np


def percentile_of(values: np.ndarray, percent: float) -> np.ndarray:
    """`np.percentile` along the last axis, several times as fast."""
    position = (values.shape[-1] - 1) * percent / 100
    index = int(np.ceil(position))
    parted = np.partition(values, index, axis=-1)
    above = parted[..., index].astype(float)
    below = parted[..., : max(index, 1)].max(axis=-1)
    return above + (index - position) * (below - above)


def highest(scores: np.ndarray, percent: float, at_least: int = 1) -> np.ndarray:
    """True for the top `percent` of the scores, and for any that tie with the last of them."""
    count = min(max(round(len(scores) * percent / 100), at_least), len(scores))
    return scores >= np.partition(scores, -count)[-count]


def mean_of(pixels: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    """The mean colour of the `chosen` ones among planar pixels."""
    return pixels.compress(chosen, axis=1).mean(axis=1, dtype=float)


def weighted_quantile(values: np.ndarray, weights: np.ndarray, share: float) -> float:
    """The value below which `share` of the weight lies."""
    order = np.argsort(values)
    totals = np.cumsum(weights[order], dtype=float)
    return float(values[order[np.searchsorted(totals, share * totals[-1])]])
