"""The one matrix that comes nearest to a correction with curves."""

import numpy as np

from ..applying.float_path import Transform
from ..applying.formula import Formula
from ..looking.sample import Sample


def nearest_matrix(formula: Formula, sample: Sample) -> np.ndarray:
    """A matrix in the sample's linear RGB, by least squares on about what the eye sees."""
    transform = Transform(formula, sample.space)
    if formula.is_matrix:
        return transform.matrix
    light = sample.few_voters.astype(float) / sample.white
    wanted = transform.on_light(light * sample.white) / sample.white
    # A picture of few colours leaves the fit open; there, stay near plain gains.
    gains = np.diag(wanted.clip(0).mean(axis=1) / (light.mean(axis=1) + 1e-6))
    rows = []
    for channel, prior in zip(wanted, gains, strict=True):
        weighted = light / (channel.clip(0) + 0.03)  # squared errors weigh about as in lightness
        pull = 1e-4 * np.sum(weighted * light) + 1e-12
        rows.append(np.linalg.solve(weighted @ light.T + pull * np.eye(3), weighted @ channel + pull * prior))
    return np.array(rows)
