"""Prints the numbers of `autowb.learned.doubt` that suit the package's weights.

They are fitted to scenes that are neither trained on nor scored. It needs no PyTorch.
"""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import autowb
from autowb.applying.highlights import KNEE, protect
from autowb.colour.curves import SRGB_CURVE
from autowb.learned import confidence
from autowb.learned.answer import sigmoid
from autowb.learned.features import BLOWN
from autowb.learned.network import Prediction
from autowb.learned.reading import read
from autowb.sampling.sample import Sample

from ..accuracy import cases
from ..accuracy.__main__ import mean_error
from ..accuracy.sets import RawScene
from . import scenes

COLUMNS = {"right": 1.9, "slight": 1.0, "warm": 1.0, "cool": 1.0}  # how much each counts
SHARES = np.linspace(0, 1, 5)
OFFSETS = np.arange(-3, 1, 0.1)
NEWTON_STEPS = 20
_KNEE = SRGB_CURVE.encode(np.array([KNEE])).item()


@dataclass(frozen=True)
class Case:
    column: str
    prediction: Prediction
    errors: list[float]  # with each of SHARES of the best guess applied

    @classmethod
    def of(cls, column: str, shot: np.ndarray, truth: np.ndarray) -> "Case":
        _, prediction = read(Sample.of(shot, None, autowb.SRGB))
        few = np.s_[:: len(shot) // 32, :: len(shot) // 32]  # enough pixels for a mean
        colours = shot[few].reshape(-1, 3).T / 255
        errors = []
        for share in SHARES:
            part = replace(prediction.answer, logarithm=share * prediction.answer.logarithm)
            mended = part.mended(colours, np.ones(colours.shape[1], bool))
            if colours.max() >= BLOWN:
                mended = protect(colours, mended, _KNEE, keep_hue=True)
            result = mended.T.reshape(truth[few].shape)
            errors.append(mean_error(np.asarray, [(result, truth[few])]))
        return cls(column, prediction, errors)

    def error(self, offset: float) -> float:
        share = confidence.applied_share(self.prediction, confidence.USUAL_CAUTION, offset)
        return float(np.interp(share, SHARES, self.errors))


def held_back(folder: Path) -> Iterator[cases.Columns]:
    for kind in ("everyday", "portraits"):
        photos = scenes.photos(folder / f"{kind}.zip")
        yield cases.from_published([each for at, each in enumerate(photos) if scenes.is_for_tuning(at)])
    data = dict(np.load(folder / scenes.RAW_SET))
    yield cases.from_raw(
        [
            RawScene((codes / 255) ** 2.2, data["light"][at], data["matrix"][data["camera"][at]])
            for at, codes in enumerate(data["raw"])
            if scenes.is_for_tuning(at // scenes.RUN)
        ]
    )


def mean_errors(cases: list[Case], offset: float) -> list[float]:
    return [
        float(np.mean([case.error(offset) for case in cases if case.column == column])) for column in COLUMNS
    ]


def logistic_fit(evidence: np.ndarray, outcomes: np.ndarray) -> np.ndarray:
    weights = np.zeros(evidence.shape[1])
    for _ in range(NEWTON_STEPS):
        chances = sigmoid(evidence @ weights)
        curvature = evidence.T * (chances * (1 - chances)) @ evidence
        weights += np.linalg.solve(curvature, evidence.T @ (outcomes - chances))
    return weights


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.training.tuning", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of photo sets")
    try:
        sets = list(held_back(parser.parse_args().data))
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing. docs/model-card.md lists the photo sets.")
    cases = [Case.of(column, *pair) for each in sets for column in COLUMNS for pair in each[column]]

    counts = list(COLUMNS.values())
    offset = min(OFFSETS, key=lambda offset: np.dot(counts, mean_errors(cases, offset)))
    print(f"_GATE_OFFSET = {offset:.1f}")
    evidence = np.array([confidence.evidence(case.prediction) for case in cases])
    good = np.array([case.error(offset) < confidence.GOOD_ENOUGH for case in cases])
    print("_CONFIDENCE_WEIGHTS = ({:.2f}, {:.2f}, {:.2f})".format(*logistic_fit(evidence, good)))
    for column, mean in zip(COLUMNS, mean_errors(cases, offset), strict=True):
        print(f"{column}: ΔE {mean:.2f}")


if __name__ == "__main__":
    main()
