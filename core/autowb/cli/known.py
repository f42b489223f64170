"""The flags that name a photo to match, or the light's temperature and tint as the dialog shows them."""

import argparse
import os
from dataclasses import replace

from .. import Error
from ..batch import Settings
from ..matching import MATCH
from .arguments import UsageError, number
from .method_flags import flag

_LOWEST_KELVIN, _HIGHEST_KELVIN = 1000, 1_000_000
_INSTEAD_OF = {"kelvin": "warmth", "light_tint": "tint"}


def add_known(parser: argparse.ArgumentParser) -> None:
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


def known_flags(arguments: argparse.Namespace) -> list[str]:
    """Those of them that are given."""
    return [flag(name) for name in ("match", *_INSTEAD_OF) if getattr(arguments, name) is not None]


def with_known(settings: Settings, arguments: argparse.Namespace) -> Settings:
    rivals = [flag(name) for name in ("together", "review") if getattr(arguments, name, None)]
    if os.path.isdir(getattr(arguments, "same_as", None) or ""):
        rivals.append("--same-as FOLDER")
    if rivals and (given := known_flags(arguments)):
        raise UsageError(f"{given[0]} and {rivals[0]} each choose the corrections; leave one of them out")
    for name, bias in _INSTEAD_OF.items():
        if getattr(arguments, name) is not None and bias in settings.options:
            raise UsageError(f"{flag(name)} and {flag(bias)} set the same thing; leave one of them out")
    settings = replace(settings, kelvin=arguments.kelvin, light_tint=arguments.light_tint)
    if arguments.match is None:
        return settings
    foreign = [flag(name) for name in settings.options.keys() - {each.name for each in MATCH.options}]
    foreign += [flag(name) for name in ("method", "same_as") if getattr(arguments, name, None)]
    if foreign:
        raise UsageError(f"--match finds the correction by itself; leave out {' and '.join(sorted(foreign))}")
    try:
        return settings.matching(arguments.match)
    except Error as error:
        raise Error(f"--match {arguments.match}: {error}") from error


def _kelvin(text: str) -> float:
    kelvin = number(text.upper().removesuffix("K"))
    if not _LOWEST_KELVIN <= kelvin <= _HIGHEST_KELVIN:
        raise argparse.ArgumentTypeError(
            f"{text!r} is no temperature in kelvin; daylight is 6500, a lamp 2800"
        )
    return kelvin
