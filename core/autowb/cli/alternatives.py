"""`autowb alternatives`: a sheet of what else a picture's light may have been, each with its id."""

import argparse

from ..candidates.shortlist import shortlist
from ..sampling.sample import Sample
from . import console, one_sheet
from .sheet import Tile, shrink

SUMMARY = "make a sheet of alternatives to the automatic result"
EXAMPLES = """\
examples:
  autowb alternatives photo.jpg                       write photo-alternatives.png
  autowb balance photo.jpg --alternative cooler       apply the one that looks right"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s IN [-o SHEET.png] [options]"
    one_sheet.add_arguments(parser, "alternatives", size=640)


def run(arguments: argparse.Namespace) -> int:
    subject = one_sheet.read(arguments, "alternatives")
    if subject is None:
        return 1
    picture, space = subject.picture, subject.picture.space
    sample = Sample.of(picture.upright, subject.mask, space, picture.capture)
    offered = shortlist(sample, space, offer_brighter=subject.mask is None)
    small = shrink(picture.upright, arguments.size)
    tiles = [Tile("Original", "untouched", space.to_display(small))]
    for each in offered:
        tiles.append(Tile(each.label, f"id: {each.id}", space.to_display(each.correction.apply(small))))
    one_sheet.write(subject, tiles, arguments)
    for each in offered:
        console.result(f"  {each.id:20}{each.label}")
    return 0
