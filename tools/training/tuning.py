"""Prints the numbers of `autowb.learned.confidence` that suit the package's weights.

They are fitted to scenes that are neither trained on nor scored. It needs no PyTorch.
"""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import autowb
from autowb.api import find_in
from autowb.applying.highlights import KNEE, protect
from autowb.colour.curves import SRGB_CURVE
from autowb.learned import confidence
from autowb.learned.answer import sigmoid
from autowb.learned.features import BLOWN
from autowb.learned.network import Prediction
from autowb.learned.reading import read
from autowb.sampling.sample import Sample
from autowb.status import Status

from ..accuracy import cases
from ..accuracy.__main__ import mean_error
from . import presets, scenes

# How much each counts for the gate. The confidence is fitted to every column, mixed light too.
GATE_COLUMNS = {"right": 2.5, "slight": 1.0, "warm": 1.0, "cool": 1.0, "preset": 1.0}
TAKEN = {
    "everyday": 1,
    "portraits": 1,
    "faces": 8,
    "raw": 3,
}  # every so many, so that no set outweighs the rest
SHARES = np.linspace(0, 1, 5)
OFFSETS = np.arange(-5, 0, 0.1)
NEWTON_STEPS = 20
_KNEE = SRGB_CURVE.encode(np.array([KNEE])).item()


@dataclass(frozen=True)
class Case:
    column: str
    prediction: Prediction
    errors: list[float]  # with each of SHARES of the best guess applied

    @classmethod
    def of(cls, column: str, shot: np.ndarray, truth: np.ndarray) -> "Case | None":
        """None if `auto` does not ask the network."""
        _, sample, finding = find_in(Sample.of(shot, None, autowb.SRGB), "auto", {})
        if finding.job or finding.status is Status.NOT_JUDGED:
            return None
        _, prediction = read(sample)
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
    mappings, rng = presets.load(folder), np.random.default_rng(0)
    for kind in ("everyday", *scenes.PEOPLE):
        photos = [
            each for at, each in enumerate(scenes.photos(folder / f"{kind}.zip")) if scenes.is_for_tuning(at)
        ]
        photos = photos[:: TAKEN[kind]]
        yield cases.from_published(photos)
        yield {"preset": [(_on_preset(each, rng.choice(mappings)), each) for each in photos]}
    for name in scenes.RAW_SETS:
        raw = [scene for scene, for_tuning in scenes.raw_scenes(folder / name) if for_tuning]
        yield cases.from_raw(raw[:: TAKEN["raw"]])


def _on_preset(photo: np.ndarray, mapping: np.ndarray) -> np.ndarray:
    colours = presets.mapped(photo.reshape(-1, 3).T / 255, mapping)
    return np.rint(255 * colours.T.reshape(photo.shape)).astype(np.uint8)


def mean_errors(cases: list[Case], offset: float) -> list[float]:
    return [
        float(np.mean([case.error(offset) for case in cases if case.column == column]))
        for column in GATE_COLUMNS
    ]


def logistic_fit(evidence: np.ndarray, outcomes: np.ndarray) -> np.ndarray:
    weights = np.zeros(evidence.shape[1])
    for _ in range(NEWTON_STEPS):
        chances = sigmoid(evidence @ weights)
        curvature = evidence.T * (chances * (1 - chances)) @ evidence
        weights += np.linalg.solve(curvature, evidence.T @ (outcomes - chances))
    return weights


def cases_in(folder: Path) -> list[Case]:
    found = (Case.of(name, *pair) for each in held_back(folder) for name in each for pair in each[name])
    return [case for case in found if case]


def print_fit(cases: list[Case]) -> None:
    counts = list(GATE_COLUMNS.values())
    offset = min(OFFSETS, key=lambda offset: np.dot(counts, mean_errors(cases, offset)))
    print(f"_GATE_OFFSET = {offset:.1f}")
    evidence = np.array([confidence.evidence(case.prediction) for case in cases])
    good = np.array([case.error(offset) < confidence.GOOD_ENOUGH for case in cases])
    print(f"_CONFIDENCE_WEIGHTS = {tuple(logistic_fit(evidence, good).round(2).tolist())}")
    for column, mean in zip(GATE_COLUMNS, mean_errors(cases, offset), strict=True):
        print(f"{column}: ΔE {mean:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.training.tuning", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of photo sets")
    try:
        print_fit(cases_in(parser.parse_args().data))
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing. docs/reference/model-card.md lists the photo sets.")


if __name__ == "__main__":
    main()
