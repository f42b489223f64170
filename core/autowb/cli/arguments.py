"""The parser, and the flags that several commands share."""

import argparse
import math
from collections.abc import Callable
from typing import Any, NoReturn

from .. import Error
from ..batch import Settings
from ..files import DEFAULT_MAX_MEGAPIXELS


class UsageError(Error):
    """The command line itself is wrong, so nothing was done."""


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # No abbreviations: a script that used one would break when a method gains an option.
        super().__init__(formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see {self.prog} --help")


def whole_number(least: int, most: float = math.inf) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            span = f"of {least} or more" if most == math.inf else f"from {least} to {most}"
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number {span}")
        return int(text)

    return parse


def number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def _positive_number(text: str) -> float:
    if not number(text) > 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not above 0")
    return number(text)


def add_inputs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="IN", help='pictures, folders or patterns like "*.jpg"')
    parser.add_argument("-r", "--recursive", action="store_true", help="look into subfolders too")
    parser.add_argument(
        "-j",
        "--jobs",
        type=whole_number(1),
        metavar="N",
        help="files to work on at once (default: one for each core, at most 8)",
    )
    add_reading(parser)


def add_reading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--linear", action="store_true", help="the files hold linear light but do not say so")
    parser.add_argument(
        "--max-megapixels",
        type=_positive_number,
        default=DEFAULT_MAX_MEGAPIXELS,
        metavar="N",
        help="refuse larger pictures (default: %(default)g)",
    )


def settings_from(arguments: argparse.Namespace, **others: Any) -> Settings:
    region = getattr(arguments, "region", None)
    return Settings(max_megapixels=arguments.max_megapixels, linear=arguments.linear, region=region, **others)
