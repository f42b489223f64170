"""The flags that name an alternative, a photo to match, or the light as the dialog shows it."""

import argparse
import os
from dataclasses import replace
from pathlib import Path

from .. import Error
from ..batch import Settings, request_of
from ..candidates.shortlist import IDS
from ..choosers.conflicts import resolved
from ..choosers.references import unmatchable
from ..choosers.request import Reference, Request
from .arguments import UsageError, number
from .method_flags import flag

_LOWEST_KELVIN, _HIGHEST_KELVIN = 1000, 1_000_000


def add_known(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--alternative",
        choices=IDS,
        metavar="ID",
        help="take this in place of the automatic result; `autowb alternatives PHOTO` shows the ids",
    )
    parser.add_argument(
        "--match",
        type=os.path.expanduser,
        metavar="PHOTO",
        help="give every picture the look of this photo, even if the camera balanced them differently",
    )
    parser.add_argument(
        "--kelvin",
        type=_kelvin,
        metavar="K",
        help="the dialog's Temperature: higher makes the picture warmer",
    )
    parser.add_argument(
        "--light-tint", type=number, metavar="X", help="the dialog's Tint: higher makes the picture greener"
    )


def with_known(settings: Settings, arguments: argparse.Namespace) -> tuple[Settings, Request]:
    """The settings with these flags too, and their request. A flag that would have no effect is refused."""
    match = None if arguments.match is None else Reference(Path(arguments.match))
    light = {"kelvin": arguments.kelvin, "light_tint": arguments.light_tint}
    settings = replace(settings, **light, match=match, alternative=arguments.alternative)
    request, conflicts = resolved(request_of(settings))
    for conflict in conflicts:
        winner, loser = map(flag, conflict)
        if conflict.is_of_modes:
            raise UsageError(f"{winner} and {loser} each choose the corrections; leave one of them out")
        raise UsageError(f"{winner} decides the same thing as {loser}; leave out {loser}")
    if match:
        try:
            settings = settings.matching(match.path)
        except Error as error:
            raise unmatchable(match.path, error.message) from error
    return settings, replace(request, match=settings.match)


def _kelvin(text: str) -> float:
    kelvin = number(text.upper().removesuffix("K"))
    if not _LOWEST_KELVIN <= kelvin <= _HIGHEST_KELVIN:
        raise argparse.ArgumentTypeError(
            f"{text!r} is no temperature in kelvin; daylight is 6500, a lamp 2800"
        )
    return kelvin
