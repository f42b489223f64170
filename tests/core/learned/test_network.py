"""The NumPy network's parts, against SciPy."""

import numpy as np
import pytest
from scipy import linalg, ndimage

from autowb.learned import weights
from autowb.learned.answer import Answer
from autowb.learned.backbone import features
from autowb.learned.sensor import making_gray

WEIGHTS = weights.load(weights.WEIGHTS_FILE)


def convolved(name, x, stride=1):
    kernels, bias = (WEIGHTS[f"backbone.{name}.{part}"] for part in ("weight", "bias"))
    size = len(kernels)
    padded = np.pad(x, [(size // 2,) * 2] * 2 + [(0, 0)])
    rows, columns = (range(0, length, stride) for length in x.shape[:2])
    return bias + [
        [np.tensordot(padded[i : i + size, j : j + size], kernels, 3) for j in columns] for i in rows
    ]


def test_the_backbone_is_resnet_18_up_to_its_third_stage():
    """He et al. 2016, table 1, with projections where the size halves."""
    picture = np.random.default_rng(0).normal(size=(32, 32, 3)).astype(np.float32)
    x = ndimage.maximum_filter(convolved("stem", picture, 2).clip(0), (3, 3, 1))[::2, ::2]
    stages = []
    for stage, stride in (("layer1", 1), ("layer2", 2), ("layer3", 2)):
        shortcut = x if stride == 1 else convolved(f"{stage}.0.shortcut", x, stride)
        x = convolved(f"{stage}.0.second", convolved(f"{stage}.0.first", x, stride).clip(0)) + shortcut
        x = x.clip(0)
        x = (convolved(f"{stage}.1.second", convolved(f"{stage}.1.first", x).clip(0)) + x).clip(0)
        stages.append(x / np.sqrt(np.square(x).mean(-1, keepdims=True)))
    for got, wanted in zip(features(WEIGHTS, picture), stages[1:], strict=True):
        assert got == pytest.approx(wanted, abs=1e-3)


@pytest.mark.parametrize("share", [0, 0.4, 1])
def test_an_answer_is_a_matrix_exponential(share):
    answer = Answer.of(np.random.default_rng(1).normal(size=11))
    assert answer.matrix(share) == pytest.approx(linalg.expm(share * answer.logarithm), abs=1e-4)


def test_gains_on_the_sensor_make_a_colour_gray():
    colour = np.array([0.6, 0.3, 0.05])
    assert np.ptp(making_gray(colour) @ colour) < 1e-9
