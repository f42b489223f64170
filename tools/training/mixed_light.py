"""Prints the numbers of `autowb.estimators.mixed_light` that suit the package's weights.

They are fitted to simulated lamps and windows, on photos that are neither trained on nor scored.
"""

import argparse
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import numpy as np

import autowb
from autowb.api import estimate_from
from autowb.sampling.sample import Sample

from ..accuracy import cases, sets
from ..accuracy.measures import error_left

METHOD = import_module("autowb.estimators.mixed_light")  # the package's name for it is the method's
STEPS = {"EVENED": 0.15, "AS_IT_IS": 0.12, "STEEPENING": 0.15}
ONE_LIGHT_EVERY = 3  # of the photos also count as they are, so that a right one is spared
_SCORED = np.s_[::4, ::4]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.training.mixed_light", description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder or .zip of published photos")
    columns = cases.from_published(sets.published_photos(parser.parse_args().photos, sets.FOR_TUNING)[::2])
    pairs = columns["mixed"] + columns["right"][::ONE_LIGHT_EVERY]
    trials = [(Sample.of(shot, None, autowb.SRGB), shot[_SCORED], truth[_SCORED]) for shot, truth in pairs]

    def error(numbers: dict[str, float]) -> float:
        with patch.dict(vars(METHOD), numbers):
            fixes = [estimate_from(sample, "mixed-light", {}, autowb.SRGB) for sample, *_ in trials]
        return float(
            np.mean(
                [
                    error_left(fix.apply(shot), truth)
                    for fix, (_, shot, truth) in zip(fixes, trials, strict=True)
                ]
            )
        )

    best = {name: getattr(METHOD, name) for name in STEPS}
    least = error(best)
    print(f"ΔE {least:.2f} with {best}")
    for name, size in STEPS.items():  # coordinate descent
        for step in size, -size:
            while (found := error(tried := best | {name: round(best[name] + step, 2)})) < least:
                best, least = tried, found
    print(f"ΔE {least:.2f} with {best}")


if __name__ == "__main__":
    main()
