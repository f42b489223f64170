"""Prints the tables of docs/reference/speed.md. Name parts to run only those."""

import sys
from collections.abc import Callable
from functools import partial

from ..gimp.system import NoGimp
from . import bytecode, in_gimp, jobs, library, review, shoots, sliders

PARTS: dict[str, Callable[[], None]] = {
    "gimp": partial(in_gimp.in_gimp, in_gimp.speed),
    "scale": partial(in_gimp.in_gimp, in_gimp.scale),
    "bytecode": bytecode.bytecode,
    "sliders": sliders.sliders,
    "library": library.library,
    "command": library.command,
    "batch": partial(in_gimp.in_gimp, in_gimp.batch),
    "jobs": jobs.jobs,
    "together": shoots.together,
    "review": review.review,
}


def main() -> None:
    names = sys.argv[1:] or list(PARTS)
    if not set(names) <= set(PARTS):
        sys.exit(f"The parts are {', '.join(PARTS)}.")
    print("Ratios are our time over theirs, on a 24-megapixel photo: below 1 is faster.\n", flush=True)
    for name in names:
        try:
            PARTS[name]()
        except NoGimp as reason:
            print(f"The part “{name}” cannot run: {reason}.\n", file=sys.stderr)


if __name__ == "__main__":
    main()
