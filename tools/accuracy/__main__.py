"""Prints the tables of docs/reference/accuracy.md: one for each set of photos."""

import argparse
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import numpy as np

import autowb

from ..gimp.session import Workshop
from ..gimp.system import NoGimp, find_system
from . import cases, sets
from .measures import chroma_left, error_left

Balance = Callable[[np.ndarray], np.ndarray]

_PEERS = {
    "untouched": "Untouched",
    "gimp": "GIMP's Auto → White Balance",
    "opencv-gray-world": "OpenCV gray world",
    "opencv-learned": "OpenCV learned",
}
_OURS_FOR_JOBS = ("faded", "underwater", "mixed-light")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.accuracy", description=__doc__)
    parser.add_argument(
        "sets", nargs="+", type=Path, help="real casts, raw scenes, or a folder or .zip of photos"
    )
    parser.add_argument(
        "-m", "--methods", metavar="A,B", help=f"only these rows: methods, {', '.join(_PEERS)}"
    )
    arguments = parser.parse_args()
    chosen = arguments.methods.split(",") if arguments.methods else None
    if unknown := set(chosen or ()) - {*_PEERS, *autowb.methods()}:
        parser.error(f"there is no row {', '.join(sorted(unknown))}; see `autowb methods`")
    for place in arguments.sets:
        try:
            columns, rows = _trial(place)
        except (OSError, ValueError, zipfile.BadZipFile, autowb.Error) as error:
            sys.exit(f"{place} cannot be read ({error}). docs/reference/accuracy.md says what a set may be.")
        _print_table(place.stem, columns, chosen or rows)


def _trial(place: Path) -> tuple[cases.Columns, list[str]]:
    """A set's cases, and the rows that its table has by default."""
    if real := sets.real_photos(place):
        return {"real": real}, ["untouched", "auto", "gimp", "stretch", "shades-of-gray", "opencv-learned"]
    scenes = sets.raw_scenes(place)
    photos = sets.published_photos(place) if scenes is None else []
    if scenes:
        published = [name for name in autowb.methods() if name not in ("auto", "gray-point", *_OURS_FOR_JOBS)]
        return cases.from_raw(scenes), ["untouched", "auto", *list(_PEERS)[1:], *published]
    if photos:
        return cases.from_published(photos), ["untouched", "auto", "mixed-light", "faded", "gimp", "stretch"]
    raise ValueError("it holds no pictures")


def _print_table(title: str, columns: cases.Columns, rows: list[str]) -> None:
    heads = [f"{name} ({len(pairs)})" for name, pairs in columns.items()]
    print(f"| {title} | {' | '.join(heads)} |\n|---|{'--:|' * len(heads)}")
    for row in rows:
        try:
            with _balancer(row) as balance:
                errors = [mean_error(balance, pairs) for pairs in columns.values()]
        except NoGimp as reason:
            print(f"GIMP's row is left out: {reason}.", file=sys.stderr)
            continue
        print(
            f"| {_PEERS.get(row, f'`{row}`')} | {' | '.join(f'{each:.2f}' for each in errors)} |", flush=True
        )
    print()


def mean_error(balance: Balance, pairs: list[cases.Pair]) -> float:
    """Where only a mask of white things is known, it is the chroma that is left on them."""
    errors = [
        chroma_left(balance(shot), shot, truth) if truth.ndim == 2 else error_left(balance(shot), truth)
        for shot, truth in pairs
    ]
    return float(np.nanmean(errors))


@contextmanager
def _balancer(name: str) -> Iterator[Balance]:
    if name == "untouched":
        yield lambda shot: shot
    elif name == "gimp":
        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            stretched = stack.enter_context(Workshop(find_system(), folder).gimp()).inside.stretched
            yield lambda shot: np.frombuffer(stretched(shot.tobytes(), *shot.shape[:2]), np.uint8).reshape(
                shot.shape
            )
    elif name in _PEERS:
        import cv2

        peer = (
            cv2.xphoto.createLearningBasedWB() if name == "opencv-learned" else cv2.xphoto.createGrayworldWB()
        )
        yield lambda shot: peer.balanceWhite(shot[..., ::-1].copy())[..., ::-1]
    else:
        yield partial(autowb.balance, method=name)


if __name__ == "__main__":
    main()
