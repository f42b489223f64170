"""What the commands share that read one picture and write a sheet of its results."""

import argparse
import os
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import Error
from ..disk.side_files import check_side_file
from ..files import FORMATS, Picture, format_for_suffix, write_picture
from . import console
from .arguments import UsageError, add_reading, settings_from, whole_number
from .inputs import find_inputs
from .region import add_region
from .sheet import Tile, lay_out


class Subject(NamedTuple):
    source: Path
    target: Path
    picture: Picture
    mask: np.ndarray | None


def add_arguments(parser: argparse.ArgumentParser, kind: str, size: int) -> None:
    """`kind` ends the sheet's name by default."""
    parser.add_argument("input", metavar="IN", help="a picture")
    parser.add_argument(
        "-o",
        "--output",
        type=os.path.expanduser,
        metavar="SHEET",
        help=f"the sheet's file (default: NAME-{kind}.png beside the input)",
    )
    parser.add_argument(
        "--size",
        type=whole_number(100, 2000),
        default=size,
        metavar="N",
        help="the longer side of each tile in pixels (default: %(default)s)",
    )
    parser.add_argument("--overwrite", action="store_true", help="replace the sheet if it exists")
    add_region(parser)
    add_reading(parser)


def read(arguments: argparse.Namespace, kind: str) -> Subject | None:
    """None if there is no such picture, which has then been said."""
    inputs = find_inputs([arguments.input], recursive=False)
    sources = inputs.sources
    if not sources:
        return None
    if len(sources) > 1:
        raise UsageError(f"a sheet shows one picture, but {arguments.input} names {len(sources)}; choose one")
    source = sources[0].path
    target = _target(source, arguments.output, kind)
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
    return Subject(source, target, picture, mask)


def write(subject: Subject, tiles: list[Tile], arguments: argparse.Namespace) -> None:
    sheet = Picture(lay_out(tiles, arguments.size), "png")
    write_picture(sheet, subject.target, format_for_suffix(subject.target), overwrite=arguments.overwrite)
    console.result(f"{subject.source} -> {subject.target}")


def _target(source: Path, output: str | None, kind: str) -> Path:
    name = f"{source.stem}-{kind}.png"
    if output is None:
        return source.parent / name
    if os.path.isdir(output) or output.endswith(("/", os.sep)):
        return Path(output, name)
    if format_for_suffix(Path(output)) is None:
        suffixes = ", ".join(known.suffixes[0] for known in FORMATS.values())
        raise UsageError(f"the sheet's name {output} must end in one of {suffixes}")
    return Path(output)
