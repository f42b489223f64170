"""`autowb compare`: one picture under several methods, on a contact sheet."""

import argparse

from .. import Error, estimate
from . import console, method_flags, one_sheet
from .sheet import Tile, shrink

SUMMARY = "make a labelled contact sheet of the methods"
EXAMPLES = """\
examples:
  autowb compare photo.jpg                            write photo-methods.png
  autowb compare photo.jpg -o sheet.jpg -m auto,gray-world,retinex --size 800"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s IN [-o SHEET.png] [-m A,B] [options]"
    one_sheet.add_arguments(parser, "methods", size=400)
    method_flags.add_several_methods(parser)


def run(arguments: argparse.Namespace) -> int:
    chosen = method_flags.several_methods(arguments)
    subject = one_sheet.read(arguments, "methods")
    if subject is None:
        return 1
    source, picture, mask = subject.source, subject.picture, subject.mask
    small, space = shrink(picture.upright, arguments.size), picture.space
    tiles = [Tile("original", "untouched", space.to_display(small))]
    for method, options in chosen.items():
        try:
            correction = estimate(
                picture.upright, method, mask, space=space, capture=picture.capture, **options
            )
        except Error as error:
            console.failure(source, f"{method}: {error}")
            continue
        found = f"{correction.temperature:.0f} K, tint {correction.tint:+.0f}"
        shown = space.to_display(correction.apply(small))
        tiles.append(Tile(method, "no change" if correction.is_identity else found, shown))

    one_sheet.write(subject, tiles, arguments)
    return int(len(tiles) <= len(chosen))
