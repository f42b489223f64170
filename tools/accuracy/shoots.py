"""Prints the tables of docs/shoots.md, or fits the weights of `autowb.shoot.doubt`."""

import argparse
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import autowb
from autowb.applying.float_path import Transform
from autowb.sampling.sample import Sample
from autowb.series.averaging import mean_correction
from autowb.shoot.capture import Capture
from autowb.shoot.doubt import doubt_in, signs_in
from autowb.shoot.evidence import Evidence
from autowb.shoot.grouping import verdicts
from autowb.shoot.pooling import pooled

from . import cases, sets
from .__main__ import mean_error

RUN = 10
_LIGHTS = ("warm", "right", "cool", "slight")  # in the order in which a folder has them
_COLUMNS = ("right", "slight", "warm", "cool", "faded")
_FEW = np.s_[2::4, 2::4]  # enough pixels for a mean
_WORST = 12  # ΔE; beyond it a photo is simply wrong, and must not steer a fit
_CAMERAS = {"No white balance mode": None, "Manual white balance": False, "Automatic white balance": True}


class Shot(NamedTuple):
    evidence: Evidence
    pair: cases.Pair

    @classmethod
    def of(cls, shot: np.ndarray, truth: np.ndarray, method: str = "auto") -> "Shot":
        evidence = Evidence.of(Sample.of(shot, None, autowb.SRGB), method, {})
        return cls(evidence, (shot[_FEW].copy(), truth[_FEW].copy()))

    def error(self, correction: autowb.Correction | None = None) -> float:
        """By the plain path: for so few pixels, the tables of `apply` would take far longer."""
        shot, truth = self.pair
        result = np.empty_like(shot)
        formula = (correction or self.evidence.alone).formula
        Transform(formula, autowb.SRGB)(shot.reshape(-1, 3), result.reshape(-1, 3))
        return mean_error(np.asarray, [(result, truth)])


Runs = dict[str, list[list[Shot]]]


def runs_of(photos: Sequence[np.ndarray]) -> Runs:
    """Stacked into one picture, ten photos get one mistake."""
    starts = range(0, len(photos) - RUN + 1, RUN)
    columns = cases.from_published([np.vstack(photos[at : at + RUN]) for at in starts])
    return {
        name: [
            [
                Shot.of(shot, truth, "faded" if name == "faded" else "auto")
                for shot, truth in zip(np.split(shots, RUN), np.split(truths, RUN), strict=True)
            ]
            for shots, truths in columns[name]
        ]
        for name in _COLUMNS
    }


def _print_pooling(runs: Runs) -> None:
    def plain_mean(evidence: list[Evidence]) -> autowb.Correction:
        lights = [each.alone for each in evidence if not each.job] or [evidence[0].alone]
        return mean_correction(lights, np.full(len(lights), 1 / len(lights)))

    _print_head("The ten were", _COLUMNS)
    for title, way in (("Each alone", lambda _: None), ("Plain mean", plain_mean), ("Together", pooled)):
        errors = [[_errors(run, way([shot.evidence for shot in run])) for run in runs[name]] for name in runs]
        _print_row(title, (f"{np.mean(each):.2f}" for each in errors))


def _print_folders(runs: Runs) -> None:
    count, rng = len(runs["right"]), np.random.default_rng(0)
    # Neighbouring runs are of different photos, and so are all the photos of an unrelated folder.
    in_runs = [
        [shot for step, name in enumerate(_LIGHTS) for shot in runs[name][(at + step) % count]]
        for at in range(count)
    ]
    unrelated = [
        [runs[rng.choice(_LIGHTS)][at][place] for at in rng.permutation(count)]
        for place in list(range(RUN)) * 2
    ]
    _print_head("Error, as a share of each alone", ("Runs of ten", "Unrelated photos"))
    for title, is_automatic in _CAMERAS.items():
        shares = []
        for folders in (in_runs, unrelated):
            together = [each for folder in folders for each in _judged(folder, is_automatic)[0]]
            shares.append(
                np.mean(together) / np.mean([shot.error() for folder in folders for shot in folder])
            )
        _print_row(title, (f"{each:.2f}" for each in shares))

    shots = [shot for folder in in_runs for shot in folder]
    errors = [shot.error() for shot in shots]
    lacking = [1 - shot.evidence.alone.details.get("confidence", 1) for shot in shots]
    doubts = [doubt_in(shot.evidence, shot.evidence.alone) for shot in shots]
    _print_head("Of the worst tenth, the first fifth holds", ("Share",))
    _print_row("Each alone, by confidence", [f"{_worst_found(errors, lacking):.0%}"])
    _print_row("Each alone, by doubt", [f"{_worst_found(errors, doubts):.0%}"])
    _print_row("Together, by doubt", [f"{_worst_found(*_judged(shots, None)):.0%}"])


def _judged(folder: list[Shot], is_automatic: bool | None) -> tuple[list[float], list[float]]:
    """Each photo's error and doubt, if they were taken a minute apart."""
    captures = [Capture("camera", 60.0 * at, is_automatic) for at in range(len(folder))]
    found = [each for each in verdicts([shot.evidence for shot in folder], captures) if each]
    errors = [shot.error(each.correction) for shot, each in zip(folder, found, strict=True)]
    return errors, [each.doubt for each in found]


def _errors(run: list[Shot], correction: autowb.Correction | None) -> list[float]:
    return [shot.error(correction) for shot in run]


def _worst_found(errors: Sequence[float], doubts: Sequence[float]) -> float:
    worst, first = (np.argsort(np.negative(each), kind="stable") for each in (errors, doubts))
    return float(np.isin(worst[: len(errors) // 10], first[: len(errors) // 5]).mean())


def _print_head(title: str, columns: Sequence[str]) -> None:
    print(f"\n| {title} | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")


def _print_row(title: str, cells: Iterable[str]) -> None:
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


def _print_weights(runs: Runs) -> None:
    for title, is_together in (("_ALONE", False), ("_IN_A_GROUP", True)):
        rows, errors = [], []
        for run in (run for name in runs for run in runs[name]):
            shared = pooled([shot.evidence for shot in run]) if is_together else None
            for shot in (shot for shot in run if shot.evidence.prediction):
                rows.append(signs_in(shot.evidence, shared or shot.evidence.alone))
                errors.append(shot.error(shared))
        weights = np.linalg.lstsq(np.array(rows), np.minimum(errors, _WORST), rcond=None)[0]
        print(f"{title} = {tuple(weights.round(2).tolist())}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.accuracy.shoots", description=__doc__)
    parser.add_argument("sets", nargs="+", type=Path, help="folders or .zip files of photos")
    parser.add_argument("--fit", action="store_true", help="fit the doubt, on photos that are not scored")
    arguments = parser.parse_args()
    which = sets.FOR_TUNING if arguments.fit else sets.SCORED
    try:
        photos = [photo for place in arguments.sets for photo in sets.published_photos(place, which)]
    except (OSError, zipfile.BadZipFile) as error:
        parser.error(f"a set cannot be read ({error}); docs/accuracy.md says what a set may be")
    if len(photos) < RUN:
        parser.error(f"the sets give {len(photos)} photos that training left out, and a run needs {RUN}")
    runs = runs_of(photos)
    if arguments.fit:
        _print_weights(runs)
    else:
        _print_pooling(runs)
        _print_folders(runs)


if __name__ == "__main__":
    main()
