"""Lam 2005: a parabola for red and one for blue, so that both means and maxima match green's."""

import numpy as np

from ..colour.gains import proper_gains
from ..declaration import Finding, method
from ..measure.ranking import percentile_of
from ..sampling.sample import Sample
from .retinex import PERCENTILE

_SINGULAR = 1e-3
_EMPTY = 1e-6
_LEAST_SLOPE = 0.05  # of the gray-world gain


@method(
    "gray-world-retinex",
    "Gray World and Retinex",
    "Bends red and blue so that both their means and their maxima match green's.",
    PERCENTILE,
    defaults={"domain": "encoded"},
    unused=("adaptation",),
)
def gray_world_retinex(sample: Sample, percentile: float) -> Finding:
    means, tops = sample.pixels.mean(axis=1, dtype=float), percentile_of(sample.pixels, percentile)
    gains = proper_gains(means[1] / means)
    levels = np.column_stack([np.zeros(3), [gains[0], 1, gains[2]], np.zeros(3), tops])
    details: dict[str, str | float] = {}
    for channel, name in ((0, "red"), (2, "blue")):
        mu, nu, fit = _parabola(sample.pixels[channel], gains[channel], tops[channel], tops[1])
        levels[channel, :2] = mu, nu
        details |= {f"{name}_mu": mu, f"{name}_nu": nu, f"{name}_fit": fit}
    return Finding(levels=levels, details=details)


def _parabola(values: np.ndarray, gain: float, top: float, wanted_top: float) -> tuple[float, float, str]:
    """μ, ν and the kind of fit. Every gain·x + μ·x·(x − pivot) has the right mean; μ sets the top."""
    inside = np.minimum(values, float(top))
    squares = inside * (2 * values - inside)  # x², going on straight beyond the top as the curve does
    pivot = squares.sum(dtype=float) / values.sum(dtype=float)
    if not abs(top - pivot) > _SINGULAR * top or top < _EMPTY:
        return 0.0, gain, "gray world"
    exact = (wanted_top / top - gain) / (top - pivot)
    spare_slope = (1 - _LEAST_SLOPE) * gain
    mu = float(np.clip(exact, -spare_slope / (2 * top - pivot), spare_slope / pivot))
    return mu, gain - mu * pivot, "exact" if mu == exact else "kept rising"
