"""python -m tools.jobs SET...

A set is a .zip of JPEG photos, or an .npz of raw scenes. Each is drawn from as often as it is named.
Every fifth picture is left out, for scoring. It takes about five minutes on one core.
"""

import argparse
from pathlib import Path

import numpy as np

from autowb.learned.jobs import WEIGHTS_FILE

from .cases import draw, read_photos
from .fitting import fit

_CASES = 115_000


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("sets", nargs="+", type=Path)
    parser.add_argument("--cases", type=int, default=_CASES, help="how many pictures to simulate")
    parser.add_argument("--output", type=Path, default=WEIGHTS_FILE)
    arguments = parser.parse_args()
    photos = {place: read_photos(place) for place in set(arguments.sets)}
    rng = np.random.default_rng(0)
    fitted = fit(*draw([photos[place] for place in arguments.sets], arguments.cases, rng), rng)
    halves = {name: each.astype(np.float16) for name, each in fitted.items()}
    np.savez_compressed(arguments.output, allow_pickle=False, **halves)


if __name__ == "__main__":
    main()
