"""`autowb compare`: one picture under several methods, on a contact sheet."""

import argparse
import os
from pathlib import Path

from .. import Error, estimate
from ..disk.side_files import check_side_file
from ..files import FORMATS, Picture, format_for_suffix, write_picture
from . import console, method_flags
from .arguments import UsageError, add_reading, settings_from, whole_number
from .inputs import find_inputs
from .region import add_region
from .sheet import Tile, lay_out, shrink

SUMMARY = "make a labelled contact sheet of the methods"
EXAMPLES = """\
examples:
  autowb compare photo.jpg                            write photo-methods.png
  autowb compare photo.jpg -o sheet.jpg -m auto,gray-world,retinex --size 800"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s IN [-o SHEET.png] [-m A,B] [options]"
    parser.add_argument("input", metavar="IN", help="a picture")
    parser.add_argument(
        "-o",
        "--output",
        type=os.path.expanduser,
        metavar="SHEET",
        help="the sheet's file (default: NAME-methods.png beside the input)",
    )
    parser.add_argument(
        "--size",
        type=whole_number(100, 2000),
        default=400,
        metavar="N",
        help="the longer side of each tile in pixels (default: %(default)s)",
    )
    parser.add_argument("--overwrite", action="store_true", help="replace the sheet if it exists")
    add_region(parser)
    add_reading(parser)
    method_flags.add_several_methods(parser)


def run(arguments: argparse.Namespace) -> int:
    chosen = method_flags.several_methods(arguments)
    inputs = find_inputs([arguments.input], recursive=False)
    sources = inputs.sources
    if not sources:
        return 1
    if len(sources) > 1:
        raise UsageError(f"a sheet shows one picture, but {arguments.input} names {len(sources)}; choose one")
    source = sources[0].path
    target = _target(source, arguments.output)
    check_side_file(target, [source, *inputs.others], arguments.overwrite)
    settings = settings_from(arguments)
    try:
        picture = settings.read(source)
        mask = settings.mask_for(picture)
        if picture.is_gray:
            raise Error("it is a gray picture, which no method changes; choose a colour photo")
    except Error as error:
        raise Error(f"{source}: {error}") from error
    for message in picture.notes:
        console.note(source, message)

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

    sheet = Picture(lay_out(tiles, arguments.size), "png")
    write_picture(sheet, target, format_for_suffix(target), overwrite=arguments.overwrite)
    console.result(f"{source} -> {target}")
    return int(len(tiles) <= len(chosen))


def _target(source: Path, output: str | None) -> Path:
    name = f"{source.stem}-methods.png"
    if output is None:
        return source.parent / name
    if os.path.isdir(output) or output.endswith(("/", os.sep)):
        return Path(output, name)
    if format_for_suffix(Path(output)) is None:
        suffixes = ", ".join(known.suffixes[0] for known in FORMATS.values())
        raise UsageError(f"the sheet's name {output} must end in one of {suffixes}")
    return Path(output)
