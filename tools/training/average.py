"""Writes the package's weights as a mean of runs from one start: a model soup (Wortsman et al. 2022)."""

import argparse
from pathlib import Path

import numpy as np

from autowb.learned.weights import WEIGHTS_FILE, load


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.training.average", description=__doc__)
    parser.add_argument("runs", nargs="+", type=Path, help="files of weights")
    parser.add_argument("--shares", nargs="+", type=float, help="one for each; equal by default")
    args = parser.parse_args()
    runs = [load(file) for file in args.runs]
    means = {
        name: np.average([run[name] for run in runs], 0, args.shares).astype(np.float16) for name in runs[0]
    }
    np.savez(WEIGHTS_FILE, allow_pickle=False, **means)


if __name__ == "__main__":
    main()
