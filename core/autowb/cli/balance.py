"""`autowb balance`: write corrected pictures."""

import argparse
import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..batch import Outcome, Run, Settings, Task, do_task, smoothed_jobs
from ..disk.places import is_in_place
from ..files import FORMATS
from . import console, method_flags
from .arguments import UsageError, add_inputs, settings_from, whole_number
from .inputs import find_inputs
from .region import add_region
from .running import process, quietly, worker_count
from .same_as import load_correction
from .targets import names_a_file, plan_jobs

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
        "--again", action="store_true", help="correct in place also what an earlier run has corrected"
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
    resumes_in_place = any(is_in_place(Path(job.source), Path(job.target)) for job in jobs)
    if arguments.overwrite and arguments.skip_existing and not resumes_in_place:
        raise UsageError("--overwrite replaces the files that --skip-existing keeps; leave one of them out")
    if arguments.jobs == 1 or worker_count(arguments.jobs, len(jobs)) > 1:
        settings = replace(settings, threads=1)
    references = [Path(arguments.same_as)] if arguments.same_as is not None else []
    batch = Run(jobs, settings, [*references, *inputs.others], may_rename=not names_a_file(output, inputs))
    settings = batch.settings
    # Finished frames are measured too, so that a resumed run gives what a whole one would.
    batch.measure(
        partial(
            smoothed_jobs, settings=settings, run=partial(quietly, jobs=arguments.jobs, title="measuring")
        )
    )
    return _write(batch, inputs.failures, arguments)


def _write(batch: Run, failures: int, arguments: argparse.Namespace) -> int:
    def announce(outcome: Outcome[Task, Any]) -> None:
        if not arguments.quiet:
            console.result(f"{outcome.item.step.source} -> {outcome.item.step.target}")

    notes = [*batch.plan.notes]
    for step in batch.plan.steps:
        if step.is_done or step.is_left_out:
            notes += [(step.source, note) for note in step.notes]
        if step.offers_again:
            notes.append((step.source, "skipped: corrected in place already; --again corrects once more"))
    console.notes(notes)
    tasks = [task for task in batch.tasks if not (task.step.is_done or task.step.is_left_out)]
    work = partial(do_task, settings=batch.settings)
    failed = process(work, tasks, arguments.jobs, name=lambda task: task.step.source, on_success=announce)
    batch.finish()
    done = sum(step.is_done for step in batch.plan.steps)
    if (done or len(tasks) + failures > 1) and (failures or failed or not arguments.quiet):
        skipped = f", {done} skipped as done already" if done else ""
        console.say(
            f"{console.count(len(tasks) - failed, 'picture')} written{skipped}, {failures + failed} failed"
        )
    return int(failures + failed > 0)


def _settings(arguments: argparse.Namespace) -> Settings:
    if arguments.same_as is not None and arguments.smooth > 1:
        raise UsageError("--same-as leaves nothing for --smooth to follow; leave one of them out")
    method, options = method_flags.one_method(arguments)
    flags = ("overwrite", "skip_existing", "again", "quality", "smooth", "keep_dates", "allow_loss")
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
