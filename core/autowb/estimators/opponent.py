"""Hirakawa and Parks 2005: the light is removed by shifting the opponent channels, not by gains."""

import numpy as np

from ..colour.adaptation import opponent_matrix, opponent_responses
from ..declaration import Finding, method
from ..measure.ranking import highest, mean_of
from ..options import choice, number
from ..sampling.sample import Sample
from ..status import Status
from .correlation import likeliest_light

_PARALLEL = 0.02  # a singular value below which a and b no longer span the chromatic plane


@method(
    "opponent-response",
    "Opponent Response",
    "Shifts colours as the eye's opponent channels do, until the brightest pixels are neutral.",
    choice("estimator", "Estimator", "The method that first guesses the light.", "gray-world", "correlation"),
    number(
        "top_percent",
        "Brightest share (%)",
        "The share of the brightest pixels that is made neutral.",
        default=2,
        minimum=0,
        maximum=100,
    ),
    unused=("domain", "adaptation"),
)
def opponent_response(sample: Sample, estimator: str, top_percent: float) -> Finding:
    luminance = sample.space.luminance
    light = sample.mean if estimator == "gray-world" else likeliest_light(sample)[0]
    brightest = mean_of(sample.linear, highest((luminance[:, None] * sample.linear).sum(axis=0), top_percent))
    if not min(luminance @ light, luminance @ brightest) > 0:
        return Finding(status=Status.NOT_JUDGED, note="too few pixels are lit, left as it is")
    a, b = opponent_responses(light, sample.space)
    k1, k2 = _coefficients(a, b, brightest / (luminance @ brightest) - 1)
    shift = k1 * a - k2 * b
    matrix = opponent_matrix(k1 * a, k2 * b, sample.space)
    return Finding(matrix=matrix, light=1 + shift, details={"k1": k1, "k2": k2})


def _coefficients(a: np.ndarray, b: np.ndarray, cast: np.ndarray) -> np.ndarray:
    """Least squares for k₁a − k₂b = cast. What a and b cannot tell apart stays at k = 1."""
    left, sizes, right = np.linalg.svd(np.column_stack([a, -b]), full_matrices=False)
    inverses = sizes / np.square(np.maximum(sizes, _PARALLEL))
    return 1 + right.T @ (inverses * (left.T @ (cast - (a - b))))
