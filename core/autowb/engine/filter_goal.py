"""What a chain of layer filters should make of a picture's colours, and how near a chain comes."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ..applying.float_path import Transform
from ..applying.formula import Formula
from ..colour.curves import LINEAR
from ..colour.differences import ciede2000, lab_from_linear_srgb
from ..sampling.sample import NEAR_WHITE, Sample
from .filter_steps import Step, through

_PIXELS = 1024  # of the picture's highlights, and as many of the rest
_BRIGHT = 0.75  # linear light
# Any colour, and the fringe of a blown light: they stand in for what the sample lacks, or is painted later.
_ANY_COLOUR = np.array([*product((0.01, 0.06, 0.2, 0.5, 0.8), repeat=3), *product((0.9, 1.0), repeat=3)]).T
_UNSEEN_SHARE = 0.005
_LEAST_BLOWN = 1e-4  # a share of the picture; less is not worth more filters
_WHITE = 0.985  # linear light; the sRGB code 253.3
_TAIL = 0.01  # the share of the picture that may be further off than `Miss.worst`


class Miss(NamedTuple):
    """Differences are in CIEDE2000."""

    mean: float
    worst: float
    tints_white: bool


class Goal:
    """Planar linear `light`, what is `wanted` of it, and the share of the picture that each colour has."""

    def __init__(self, formula: Formula, sample: Sample) -> None:
        visible = sample.linear_grid[:, sample.visible]
        is_bright = visible.max(axis=0) > _BRIGHT
        groups = [visible[:, is_bright], visible[:, ~is_bright], _ANY_COLOUR]
        shares = np.array([is_bright.mean(), 1 - is_bright.mean(), _UNSEEN_SHARE])
        groups = [each[:, :: each.shape[1] // _PIXELS | 1] for each in groups]
        counts = np.array([each.shape[1] for each in groups])
        self.light = np.hstack(groups).astype(float)
        self.weights = np.repeat(shares / shares.sum() / counts.clip(1), counts)
        self.wanted = np.empty(self.light.shape)
        Transform(formula, replace(sample.space, curve=LINEAR))(self.light.T.copy(), self.wanted.T)
        is_blown = np.mean(visible.min(axis=0) > NEAR_WHITE) >= _LEAST_BLOWN
        self.keeps_white = bool(is_blown and self.wanted[:, -1].min() >= _WHITE)  # white is the last colour
        self._to_srgb, self._top = np.array(sample.space.to_srgb), sample.white
        self._wanted_lab = self._lab(self.wanted)

    def missed_by(self, steps: list[Step]) -> Miss:
        shown = through(steps, self.light)
        differences = ciede2000(self._lab(shown), self._wanted_lab)
        largest_first = np.argsort(-differences)
        worst = differences[largest_first[np.searchsorted(self.weights[largest_first].cumsum(), _TAIL)]]
        tints_white = self.keeps_white and shown[:, -1].min() < _WHITE
        return Miss(float(differences @ self.weights), float(worst), bool(tints_white))

    def _lab(self, light: np.ndarray) -> np.ndarray:
        return lab_from_linear_srgb((self._to_srgb @ (light / self._top).clip(0, 1)).T)
