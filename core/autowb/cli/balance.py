"""`autowb balance`: write corrected pictures."""

import argparse
import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from tqdm import tqdm

from ..batch import Job, Outcome, Settings, balance_file, smoothed_jobs
from ..files import FORMATS
from . import console, method_flags
from .arguments import UsageError, add_inputs, settings_from, whole_number
from .inputs import find_inputs
from .region import add_region
from .running import process, quietly, worker_count
from .same_as import load_correction
from .targets import plan_jobs

SUMMARY = "remove the colour cast from pictures"
EXAMPLES = """\
examples:
  autowb balance photo.jpg                            write photo-balanced.jpg
  autowb balance scan.tif -o page.png -m retinex      another method, another format
  autowb balance holiday -r -o fixed --strength 0.7   a folder with its subfolders
  autowb balance "pano/*.jpg" -o even --same-as pano/01.jpg
  autowb balance sunset -o steady --smooth 15         a time-lapse, without flicker"""

_FORMAT_NAMES = {"jpg": "jpeg", "tif": "tiff", "heif": "heic"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s IN... [-o FILE_OR_FOLDER] [-m METHOD] [options]"
    parser.add_argument(
        "-o",
        "--output",
        type=os.path.expanduser,
        metavar="FILE_OR_FOLDER",
        help="where to write (default: NAME-balanced beside each input)",
    )
    parser.add_argument(
        "--same-as",
        type=os.path.expanduser,
        metavar="PHOTO_OR_JSON",
        help="give every picture the correction of this photo, or one saved by `autowb estimate --json`",
    )
    parser.add_argument(
        "--smooth",
        type=whole_number(1),
        default=1,
        metavar="N",
        help="for a time-lapse: smooth the correction over N frames, but not across a cut",
    )
    add_region(parser)
    parser.add_argument("--overwrite", action="store_true", help="replace files that exist")
    parser.add_argument(
        "--skip-existing", action="store_true", help="resume a run: leave out pictures whose result exists"
    )
    parser.add_argument(
        "--keep-dates", action="store_true", help="give each result its original's file dates"
    )
    parser.add_argument(
        "--allow-loss",
        action="store_true",
        help="replace an original even if a part of it, such as a video, cannot be carried along",
    )
    parser.add_argument("--format", type=_format_id, choices=FORMATS, help="convert to this format")
    parser.add_argument(
        "--quality",
        type=whole_number(1, 100),
        metavar="N",
        help="1 to 100, for JPEG, WebP, HEIC, AVIF and JPEG XL (default: a JPEG keeps its own)",
    )
    parser.add_argument("-q", "--quiet", action="store_true", help="do not list the files written")
    add_inputs(parser)
    method_flags.add_one_method(parser)


def run(arguments: argparse.Namespace) -> int:
    settings = _settings(arguments)
    output = arguments.output
    inputs = find_inputs(arguments.inputs, arguments.recursive, avoid=Path(output) if output else None)
    if not inputs.sources:
        return 1
    jobs = plan_jobs(inputs, output, FORMATS.get(arguments.format))
    if arguments.jobs == 1 or worker_count(arguments.jobs, len(jobs)) > 1:
        settings = replace(settings, threads=1)
    existing = {job.target for job in jobs if arguments.skip_existing and os.path.isfile(job.target)}
    if len(existing) < len(jobs):
        # Finished frames are measured too, so that a resumed run gives what a whole one would.
        jobs = smoothed_jobs(jobs, settings, partial(quietly, jobs=arguments.jobs, title="measuring"))
    jobs = [job for job in jobs if job.target not in existing]

    def announce(outcome: Outcome[Job, Any]) -> None:
        if not arguments.quiet:
            tqdm.write(f"{outcome.item.source} -> {outcome.item.target}")

    work = partial(balance_file, settings=settings)
    failed = process(work, jobs, arguments.jobs, name=lambda job: job.source, on_success=announce)
    failures = failed + inputs.failures
    if (existing or len(jobs) + inputs.failures > 1) and (failures or not arguments.quiet):
        skipped = f", {len(existing)} skipped as done already" if existing else ""
        console.say(f"{console.count(len(jobs) - failed, 'picture')} written{skipped}, {failures} failed")
    return int(failures > 0)


def _settings(arguments: argparse.Namespace) -> Settings:
    if arguments.overwrite and arguments.skip_existing:
        raise UsageError("--overwrite replaces the files that --skip-existing keeps; leave one of them out")
    if arguments.same_as is not None and arguments.smooth > 1:
        raise UsageError("--same-as leaves nothing for --smooth to follow; leave one of them out")
    method, options = method_flags.one_method(arguments)
    flags = ("overwrite", "quality", "smooth", "keep_dates", "allow_loss")
    settings = settings_from(
        arguments, method=method, options=options, **{name: getattr(arguments, name) for name in flags}
    )
    if arguments.same_as is None:
        return settings
    says_how_to_measure = bool(arguments.method or options or arguments.region)
    return replace(
        settings, correction=load_correction(Path(arguments.same_as), settings, says_how_to_measure)
    )


def _format_id(text: str) -> str:
    name = text.lower().lstrip(".")
    return _FORMAT_NAMES.get(name, name)
