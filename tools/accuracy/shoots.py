"""Prints the tables of docs/reference/accuracy.md, or fits pooling to the network."""

import argparse
import zipfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

import autowb
from autowb import Capture
from autowb.series.averaging import mean_correction
from autowb.shoot.evidence import Evidence
from autowb.shoot.grouping import Verdict, verdicts
from autowb.shoot.pooling import pooled

from . import sets, shoot_fit
from .shoot_cases import COLUMNS, RUN, Runs, Shot, real_days, runs_of, scenes_in_order, shoots_of

_LIGHTS = ("warm", "right", "cool", "slight")  # in the order in which a folder has them
_FILES_SAY: dict[str, Callable[[Capture], Capture]] = {
    "Nothing": lambda _: Capture(),
    "The time": lambda known: Capture(time=known.time),
    "Time, exposure, automatic balance": lambda known: replace(known, is_automatic=True),
    "Time, exposure, manual balance": lambda known: replace(known, is_automatic=False),
}
Folders = Sequence[list[Shot]]


def _print_pooling(runs: Runs) -> None:
    def plain_mean(evidence: list[Evidence]) -> autowb.Correction:
        lights = [each.alone for each in evidence if not each.job] or [evidence[0].alone]
        return mean_correction(lights, np.full(len(lights), 1 / len(lights)))

    def errors(run: list[Shot], correction: autowb.Correction | None) -> list[float]:
        return [shot.error(correction) for shot in run]

    _print_head("The ten were", COLUMNS)
    for title, way in (("Each alone", lambda _: None), ("Plain mean", plain_mean), ("Together", pooled)):
        table = [[errors(run, way([shot.evidence for shot in run])) for run in runs[name]] for name in runs]
        _print_row(title, (f"{np.mean(each):.2f}" for each in table))


def _print_grouping(columns: dict[str, Folders], unrelated: Folders) -> None:
    """Each cell is the error as a share of each alone, and the share of photos that are in a group."""
    alone = {name: np.mean([shot.error() for each in columns[name] for shot in each]) for name in columns}
    _print_head("The files say", [*columns, "Unrelated photos in groups"])
    for title, said in _FILES_SAY.items():
        cells = []
        for name, folders in columns.items():
            judged = _judged(folders, said)
            error = np.mean([shot.error(verdict.correction) for shot, verdict in judged])
            cells.append(f"{error / alone[name]:.2f} ({_in_groups(judged):.0%})")
        # Unrelated photos do not have one camera's settings.
        has_settings = said(Capture()).is_automatic is not None
        _print_row(title, [*cells, "" if has_settings else f"{_in_groups(_judged(unrelated, said)):.1%}"])


def _print_doubt(folders: Folders) -> None:
    judged = _judged(folders, lambda known: known)
    errors = [shot.error(verdict.correction) for shot, verdict in judged]
    found = _worst_found(errors, [verdict.doubt for _, verdict in judged])
    print(f"\nThe most doubtful fifth holds {found:.0%} of the worst tenth.")


def _judged(folders: Folders, said: Callable[[Capture], Capture]) -> list[tuple[Shot, Verdict]]:
    return [
        (shot, verdict)
        for shots in folders
        for shot, verdict in zip(
            shots,
            verdicts([each.evidence for each in shots], [said(each.capture) for each in shots]),
            strict=True,
        )
        if verdict
    ]


def _in_groups(judged: list[tuple[Shot, Verdict]]) -> float:
    return float(np.mean([verdict.group is not None for _, verdict in judged]))


def _a_minute_apart(shots: Iterable[Shot]) -> list[Shot]:
    return [shot._replace(capture=Capture(time=60.0 * at, light_value=5)) for at, shot in enumerate(shots)]


def _four_lights(runs: Runs) -> Folders:
    """Neighbouring runs are of different photos."""
    count = len(runs["right"])
    return [
        _a_minute_apart(shot for step, name in enumerate(_LIGHTS) for shot in runs[name][(at + step) % count])
        for at in range(count)
    ]


def _worst_found(errors: Sequence[float], doubts: Sequence[float]) -> float:
    worst, first = (np.argsort(np.negative(each), kind="stable") for each in (errors, doubts))
    return float(np.isin(worst[: len(errors) // 10], first[: len(errors) // 5]).mean())


def _print_head(title: str, columns: Sequence[str]) -> None:
    print(f"\n| {title} | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")


def _print_row(title: str, cells: Iterable[str]) -> None:
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.accuracy.shoots", description=__doc__)
    parser.add_argument("sets", nargs="+", type=Path, help="folders or .zip files of well-balanced photos")
    parser.add_argument("--unrelated", nargs="+", type=Path, required=True, help="the like, of any balance")
    parser.add_argument("--scenes", type=Path, required=True, help="raw scenes, in the order of their taking")
    parser.add_argument("--casts", type=Path, required=True, help="a table of the casts in real shoots")
    parser.add_argument("--fit", action="store_true", help="write shoot/fitted.py, from what is not scored")
    arguments = parser.parse_args()
    which = sets.FOR_TUNING if arguments.fit else sets.SCORED
    try:
        photos = [photo for place in arguments.sets for photo in sets.published_photos(place, which)]
        others = [sets.published_photos(place, which) for place in arguments.unrelated]
        days, scenes = real_days(arguments.casts), scenes_in_order(arguments.scenes)
    except (OSError, ValueError, zipfile.BadZipFile) as error:
        parser.error(f"a set cannot be read ({error}); docs/reference/accuracy.md says what a set may be")
    if len(photos) < RUN:
        parser.error(f"the sets give {len(photos)} photos that training left out, and a run needs {RUN}")
    runs, middle = runs_of(photos), len(scenes) // 2
    unrelated = [_a_minute_apart(Shot.of(photo, photo) for photo in each) for each in others]
    if arguments.fit:
        shoot_fit.fit(runs, shoots_of(days[1::2], scenes[middle:], on_wrong_preset=False), unrelated)
        shoot_fit.write()
        return
    _print_pooling(runs)
    columns = {
        "Real shoots": shoots_of(days[::2], scenes[:middle], on_wrong_preset=False),
        "The same on a wrong preset": shoots_of(days[::4], scenes[:middle], on_wrong_preset=True),
        "Four lights in turn": _four_lights(runs),
    }
    _print_grouping(columns, unrelated)
    _print_doubt([folder for each in columns.values() for folder in each])


if __name__ == "__main__":
    main()
