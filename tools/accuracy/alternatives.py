"""Prints how near the best of the alternatives comes, and what they cost."""

import argparse
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np

import autowb

from . import cases, sets
from .measures import chroma_left, error_left

Judge = Callable[[autowb.Correction], float]
_CASTS = ("right", "slight", "warm", "cool")
_SCORED = np.s_[::3, ::3]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.accuracy.alternatives", description=__doc__)
    parser.add_argument(
        "sets",
        nargs="+",
        type=Path,
        help="an .npz with `shot` and the mask `neutral`, for the chroma left; or photos or raw scenes, "
        "for CIEDE2000 under simulated casts",
    )
    parser.add_argument("--most", type=int, default=125, help="pictures in each row (default: %(default)s)")
    arguments = parser.parse_args()
    print("| | `auto` | Best of 2 | Best of 4 | Best of all | Offered | Cost in estimates | Often offered |")
    print("|---|--:|--:|--:|--:|--:|--:|---|")
    for place in arguments.sets:
        for name, trials in trials_in(place, arguments.most).items():
            _print_row(name, trials)


def trials_in(place: Path, most: int) -> dict[str, list[tuple[np.ndarray, Judge]]]:
    if place.suffix == ".npz" and "neutral" in (data := np.load(place)):
        pairs = list(zip(data["shot"], data["neutral"], strict=True))[:most]
        return {place.stem: [(shot, _chroma_left(shot, neutral)) for shot, neutral in pairs]}
    scenes = sets.raw_scenes(place)
    pictures = scenes or sets.published_photos(place)
    some = slice(None, None, -(-len(pictures) // most))
    columns = (
        cases.from_raw(scenes[some]) if scenes else cases.from_published(sets.published_photos(place)[some])
    )
    return {
        f"{place.stem}, {name}": [(shot, _error_left(shot, truth)) for shot, truth in columns[name]]
        for name in _CASTS
    }


def _print_row(name: str, trials: list[tuple[np.ndarray, Judge]]) -> None:
    best, ids, seconds = [], Counter[str](), np.zeros(2)
    for shot, judge in trials:
        start = time.process_time()
        autowb.estimate(shot)
        middle = time.process_time()
        offered = autowb.alternatives(shot)
        seconds += middle - start, time.process_time() - middle
        errors = [judge(each) for each in offered.values()]
        best.append([min(errors[:count]) for count in (1, 2, 4, len(errors))])
        ids.update(list(offered))
    figures = [*np.mean(best, axis=0), ids.total() / len(trials), seconds[1] / seconds[0]]
    often = ", ".join(f"{id} {count}" for id, count in ids.most_common()[1:])
    print(
        f"| {name} ({len(trials)}) | {' | '.join(f'{each:.2f}' for each in figures)} | {often} |", flush=True
    )


def _chroma_left(shot: np.ndarray, neutral: np.ndarray) -> Judge:
    return lambda fix: chroma_left(fix.apply(shot), shot, neutral)


def _error_left(shot: np.ndarray, truth: np.ndarray) -> Judge:
    return lambda fix: error_left(fix.apply(shot[_SCORED]), truth[_SCORED])


if __name__ == "__main__":
    main()
