"""The one matrix that comes nearest to a correction with curves."""

import numpy as np

from ..applying.float_path import Transform
from ..applying.formula import Formula
from ..sampling.sample import Sample

_SHADOW = 0.03  # linear light; errors in what is darker weigh no more than here
_PULL = 1e-4  # toward plain gains, since a picture of few colours leaves the fit open
_NO_LIGHT = 1e-6  # keeps a black picture's fit finite


def nearest_matrix(formula: Formula, sample: Sample) -> np.ndarray:
    """A matrix in the sample's linear RGB, by least squares on about what the eye sees."""
    transform = Transform(formula, sample.space)
    if formula.is_matrix:
        return transform.matrix
    light = sample.few_voters.astype(float) / sample.white
    wanted = transform.on_light(light * sample.white) / sample.white
    plain_gains = np.diag(wanted.clip(0).mean(axis=1) / (light.mean(axis=1) + _NO_LIGHT))
    return np.array([_fitted_row(light, *each) for each in zip(wanted, plain_gains, strict=True)])


def _fitted_row(light: np.ndarray, wanted: np.ndarray, plain_row: np.ndarray) -> np.ndarray:
    """The mix of the three channels that comes nearest to one `wanted` channel."""
    weighted = light / (wanted.clip(0) + _SHADOW)  # squared errors then weigh about as in lightness
    pull = _PULL * np.sum(weighted * light) + _NO_LIGHT**2
    normal_matrix = weighted @ light.T + pull * np.eye(3)
    return np.linalg.solve(normal_matrix, weighted @ wanted + pull * plain_row)
