"""`autowb estimate`: report the light in pictures, and change nothing."""

import argparse
import json
import os
from pathlib import Path

from .. import Correction, Error
from ..batch import Outcome, Settings
from ..disk.side_files import write_side_file
from ..files import format_for_suffix
from ..status import notes_on
from . import console, method_flags
from .arguments import UsageError, add_inputs, settings_from
from .inputs import Source, find_inputs
from .known import add_known, with_known
from .region import add_region
from .running import process

SUMMARY = "report each picture's light, temperature, tint and gains"
EXAMPLES = """\
examples:
  autowb estimate holiday -m gray-world
  autowb estimate card.jpg --json > fix.json          keep a correction...
  autowb balance shoot -o fixed --same-as fix.json    ...and use it
  autowb estimate frame.png --cube clip.cube          a table for a video editor"""

_HEADER = ("file", "light R G B", "temperature", "tint", "gains R G B")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s IN... [--json] [--cube FILE] [-m METHOD] [options]"
    parser.add_argument(
        "--json", action="store_true", help="print the whole correction: an object for one file, else a list"
    )
    parser.add_argument(
        "--cube",
        type=os.path.expanduser,
        metavar="FILE",
        help="write one photo's correction as a .cube table, for video editors and ffmpeg",
    )
    parser.add_argument("--overwrite", action="store_true", help="replace the table if it exists")
    add_known(parser)
    add_region(parser)
    add_inputs(parser)
    method_flags.add_one_method(parser)


def run(arguments: argparse.Namespace) -> int:
    method, options = method_flags.one_method(arguments)
    settings, _ = with_known(settings_from(arguments, method=method, options=options), arguments)
    inputs = find_inputs(arguments.inputs, arguments.recursive)
    if arguments.cube is not None:
        _check_cube_target(arguments.cube, inputs.sources, arguments.overwrite)
    found: dict[str, Correction] = {}

    def work(source: Source) -> tuple[Correction | None, list[str]]:
        correction, notes = _estimate_file(source.path, settings)
        if correction is None and (inputs.is_single or arguments.cube):
            raise Error("it is a gray picture, which has no light to measure; choose a colour photo")
        return correction, notes

    def keep(outcome: Outcome[Source, Correction | None]) -> None:
        if outcome.value is not None:
            found[str(outcome.item)] = outcome.value

    failures = len(inputs.failed) + process(work, inputs.sources, arguments.jobs, on_success=keep)
    if arguments.cube is not None and found:
        (correction,) = found.values()
        photos = [source.path for source in inputs.sources]
        write_side_file(arguments.cube, correction.to_cube().encode("ascii"), photos, arguments.overwrite)
    if arguments.json:
        records = [{"file": name, **correction.to_dict()} for name, correction in found.items()]
        if records or not inputs.is_single:
            print(json.dumps(records[0] if inputs.is_single else records, indent=2))
    elif found:
        console.print_table([_HEADER, *(_row(name, correction) for name, correction in found.items())])
    return int(failures > 0)


def _estimate_file(path: Path, settings: Settings) -> tuple[Correction | None, list[str]]:
    """The correction (none for a gray picture), and notes for the user."""
    picture = settings.read(path)
    if picture.is_gray:
        return None, ["skipped: a gray picture has no light to measure"]
    correction = settings.correction_for(picture)
    return correction, picture.notes + notes_on(correction.details)


def _check_cube_target(name: str, sources: list[Source], overwrite: bool) -> None:
    if len(sources) > 1:
        raise UsageError(f"a table holds one correction, but {len(sources)} pictures are named; choose one")
    if not name or os.path.isdir(name) or format_for_suffix(Path(name)):
        raise UsageError(f"--cube {name!r} is no name for a table; give one like clip.cube")
    if os.path.lexists(name) and not overwrite:
        raise Error(f"{name} exists already; add --overwrite to replace it, or give --cube another name")


def _row(name: str, correction: Correction) -> tuple[str, ...]:
    return (
        name,
        " ".join(f"{value:.3f}" for value in correction.illuminant),
        f"{correction.temperature:.0f} K",
        f"{correction.tint:+.1f}",
        " ".join(f"{value:.3f}" for value in correction.gains),
    )
