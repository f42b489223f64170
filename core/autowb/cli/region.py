"""The flag that says which part of a picture is measured."""

import argparse

from ..choosers.view import Region


def add_region(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--region",
        type=_region,
        metavar="X,Y,W,H",
        help="measure only this rectangle, in pixels from the top left; the whole picture is corrected",
    )


def _region(text: str) -> Region:
    parts = [part.strip() for part in text.split(",")]
    if len(parts) == 4 and all(part.isdecimal() for part in parts):
        left, top, width, height = map(int, parts)
        if width and height:
            return left, top, width, height
    raise argparse.ArgumentTypeError(
        f"{text!r} is not X,Y,W,H: give four whole numbers, with a width and a height above 0"
    )
