"""Prints the numbers of `autowb.learned.confidence` that suit the package's weights.

They are fitted to scenes that are neither trained on nor scored. It needs no PyTorch.
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from skimage.color import rgb2lab

import autowb
from autowb.api import estimate_from
from autowb.colour.differences import mean_difference
from autowb.learned import confidence
from autowb.learned.answer import sigmoid
from autowb.learned.network import Prediction
from autowb.learned.reading import read
from autowb.sampling.sample import Sample

from ..accuracy import cases
from . import presets, scenes
from .colours import LUMA, encode
from .own_cast import LABELLERS

# How much each column counts: for the gate, and for the confidence, where it is how common such photos are.
COLUMNS = {
    "right": (2.0, 3.0),
    "room as published": (3.0, 3.0),
    "indoors, slight": (0.7, 3.0),
    "slight": (0.7, 1.5),
    "warm": (0.7, 1.0),
    "cool": (0.5, 0.3),
    "preset": (0.5, 0.5),
}
INDOORS = ("rooms", "gatherings", *scenes.PEOPLE)
TAKEN = {"faces": 4, "close-ups": 2, "raw": 2}  # every so many, so that no set outweighs the rest
SHARES = np.linspace(0, 1, 4)
# A person minds a cast of this CIELAB chroma, and forgives this share of what the photo had.
MINDED, FORGIVEN = 3.5, 0.3
_RIDGE = 1e-4  # a small penalty, which keeps the gate from becoming a step


@dataclass(frozen=True)
class Case:
    column: str
    prediction: Prediction
    errors: np.ndarray  # ΔE, with each of SHARES of the best guess applied
    casts: np.ndarray  # the chroma of the mean difference from the truth, likewise

    @classmethod
    def of(cls, column: str, shot: np.ndarray, truth: np.ndarray) -> "Case | None":
        """None if `auto` does not ask the network."""
        sample = Sample.of(shot, None, autowb.SRGB)
        fixes = [
            estimate_from(sample, "auto", {"caution": 0, "strength": each}, autowb.SRGB) for each in SHARES
        ]
        if "job" in fixes[-1].details or fixes[-1].is_identity:
            return None
        few = np.s_[:: len(shot) // 32, :: len(shot) // 32]  # enough pixels for a mean
        wanted, *results = (
            autowb.SRGB.to_linear_srgb(each).reshape(-1, 3)
            for each in (truth[few], *(fix.apply(shot[few]) for fix in fixes))
        )
        errors = [mean_difference(each, wanted) for each in results]
        casts = [_cast(each, wanted) for each in results]
        return cls(column, read(sample.without_border)[1], np.array(errors), np.array(casts))


def _cast(result: np.ndarray, wanted: np.ndarray) -> float:
    """It leaves out what no white balance can bring back, such as clipped colours."""
    as_bright = result * (wanted @ LUMA.T).mean() / (result @ LUMA.T).mean()
    return float(np.hypot(*(rgb2lab(encode(as_bright)) - rgb2lab(encode(wanted))).mean(axis=0)[1:]))


def held_back(folder: Path) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """Each case's column, shot and truth."""
    mappings, rng = presets.load(folder), np.random.default_rng(0)
    kept = [
        scene
        for scene in scenes.load(folder, LABELLERS["middle"])
        if scene.for_tuning and scene.as_published is not None
    ]
    for kind in sorted({scene.kind for scene in kept}):
        chosen = [scene for scene in kept if scene.kind == kind][:: TAKEN.get(kind, 1)]
        truths = [np.rint(255 * encode(scene.pixels)).astype(np.uint8).transpose(1, 2, 0) for scene in chosen]
        columns = cases.from_published(truths)
        columns["preset"] = [(_on_preset(each, rng.choice(mappings)), each) for each in truths]
        if kind in INDOORS:
            columns["indoors, slight"] = columns.pop("slight")
        if kind in ("rooms", "gatherings"):
            del columns["right"]
            published = [np.asarray(scene.as_published) for scene in chosen]
            columns["room as published"] = list(zip(published, truths, strict=True))
        yield from ((name, *pair) for name in COLUMNS for pair in columns.get(name, ()))
    for name in scenes.RAW_SETS:
        raw = [scene for scene, for_tuning in scenes.raw_scenes(folder / name) if for_tuning]
        for column, pairs in cases.from_raw(raw[:: TAKEN["raw"]]).items():
            yield from ((column, *pair) for pair in pairs)


def _on_preset(photo: np.ndarray, mapping: np.ndarray) -> np.ndarray:
    colours = presets.mapped(photo.reshape(-1, 3).T / 255, mapping)
    return np.rint(255 * colours.T.reshape(photo.shape)).astype(np.uint8)


def print_fit(found: list[Case]) -> None:
    counts = Counter(case.column for case in found)
    for_gate, for_confidence = np.array(
        [np.divide(COLUMNS[each.column], counts[each.column]) for each in found]
    ).T
    errors, casts = np.array([case.errors for case in found]), np.array([case.casts for case in found])

    gates = np.array([(1, case.prediction.gate) for case in found])
    gate_weights = minimize(
        lambda weights: for_gate @ _at(sigmoid(gates @ weights), errors) + _RIDGE * weights @ weights,
        (0, 1),
    ).x
    shares = sigmoid(gates @ gate_weights)

    evidence = np.array([confidence.confidence_evidence(case.prediction) for case in found])
    is_good = _at(shares, casts) < MINDED + FORGIVEN * casts[:, 0]
    signed = evidence * np.where(is_good, 1, -1)[:, None]
    confidence_weights = minimize(
        lambda weights: for_confidence @ np.logaddexp(0, -signed @ weights), np.zeros(3)
    ).x
    is_unsure = sigmoid(evidence @ confidence_weights) < confidence.UNSURE

    print(f"GATE_OFFSET, GATE_SLOPE = {tuple(gate_weights.round(2).tolist())}")
    print(f"CONFIDENCE_WEIGHTS = {tuple(confidence_weights.round(2).tolist())}")
    for column in COLUMNS:
        chosen = np.array([case.column == column for case in found])
        before, after, bad, unsure = (
            each[chosen].mean() for each in (errors[:, 0], _at(shares, errors), ~is_good, is_unsure)
        )
        print(
            f"{column} ({counts[column]}): ΔE {before:.2f} to {after:.2f}, {bad:.0%} bad, {unsure:.0%} unsure"
        )
    good, bad = (np.average(is_unsure, weights=for_confidence * each) for each in (is_good, ~is_good))
    print(f"Unsure of {bad:.0%} of the bad results, and of {good:.0%} of the good ones")


def _at(shares: np.ndarray, tables: np.ndarray) -> np.ndarray:
    """Each row of `tables`, which is given at SHARES, at its own share."""
    hats = (1 - np.abs(shares[:, None] - SHARES) / SHARES[1]).clip(0)
    return (hats * tables).sum(axis=1)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.training.tuning", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of photo sets")
    try:
        found = [Case.of(*each) for each in held_back(parser.parse_args().data)]
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing. docs/reference/model-card.md has the recipe.")
    print_fit([case for case in found if case])


if __name__ == "__main__":
    main()
