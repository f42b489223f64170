"""`autowb balance`: write corrected pictures."""

import argparse
import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..batch import Outcome, Settings, Task, do_task, measure, run_of, tasks_of
from ..choosers.run import Run
from ..disk.places import is_in_place
from ..disk.step import Step
from ..files import FORMATS
from . import console, method_flags
from .arguments import UsageError, add_inputs, settings_from, whole_number
from .cures import worded_note
from .groups import say_groups
from .inputs import find_inputs
from .known import add_known, with_known
from .region import add_region
from .report import Report
from .running import process, quietly, worker_count
from .targets import names_a_file, plan_jobs

SUMMARY = "remove the colour cast from pictures"
EXAMPLES = """\
examples:
  autowb balance photo.jpg                            write photo-balanced.jpg
  autowb balance scan.tif -o page.png -m retinex      another method, another format
  autowb balance holiday -r -o fixed --strength 0.7   a folder with its subfolders
  autowb balance "pano/*.jpg" -o even --same-as pano/01.jpg
  autowb balance trip -o alike --match best.jpg       the look of one photo
  autowb balance shoot -o fixed -m chart --same-as chart.jpg
  autowb balance party -o fixed --together --report party.html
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
        metavar="PHOTO_FOLDER_OR_JSON",
        help="give every picture the correction of this photo, of this folder's photos estimated together, "
        "or one saved by `autowb estimate --json`",
    )
    parser.add_argument(
        "--together", action="store_true", help="find the photos that share a light, and estimate them as one"
    )
    parser.add_argument(
        "--review", type=os.path.expanduser, metavar="FILE", help="apply a review that was saved in GIMP"
    )
    parser.add_argument(
        "--report",
        type=os.path.expanduser,
        metavar="FILE.html",
        help="write a page with each photo before and after, the doubtful first",
    )
    parser.add_argument(
        "--smooth",
        type=whole_number(1),
        default=1,
        metavar="N",
        help="for a time-lapse: smooth the correction over N frames, but not across a cut",
    )
    add_known(parser)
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
    settings, request = with_known(_settings(arguments), arguments)
    output = arguments.output
    folder = Path(output) if output else None
    inputs = find_inputs(arguments.inputs, arguments.recursive, avoid=folder)
    if not inputs.sources:
        return 1
    jobs = plan_jobs(inputs, output, FORMATS.get(arguments.format))
    resumes_in_place = any(is_in_place(Path(job.source), Path(job.target)) for job in jobs)
    if arguments.overwrite and arguments.skip_existing and not resumes_in_place:
        raise UsageError("--overwrite replaces the files that --skip-existing keeps; leave one of them out")
    if arguments.jobs == 1 or worker_count(arguments.jobs, len(jobs)) > 1:
        settings = replace(settings, threads=1)
    may_rename = not names_a_file(output, inputs)
    batch = run_of(jobs, settings, request, others=inputs.others, output=folder, may_rename=may_rename)
    report = (
        None if arguments.report is None else Report(Path(arguments.report), batch, inputs.failed, settings)
    )
    measuring = partial(quietly, jobs=arguments.jobs, title="measuring")
    measure(batch, batch.reference_pass(), settings, measuring)
    measure(batch, batch.joint_pass(even_if_done=report is not None), settings, measuring)
    if settings.together and not arguments.quiet:
        say_groups(batch)
    tasks = tasks_of(batch, jobs)
    status = _write(batch, tasks, settings, len(inputs.failed), arguments, report)
    if report:
        report.write(partial(quietly, jobs=arguments.jobs, title="reporting"), list(tasks.values()))
    return status


def _write(
    batch: Run,
    tasks: dict[Step, Task],
    settings: Settings,
    failures: int,
    arguments: argparse.Namespace,
    report: Report | None,
) -> int:
    def announce(outcome: Outcome[Task, Any]) -> None:
        if not arguments.quiet:
            step = outcome.item.step
            group = batch.group_of(step)
            console.result(f"{step.source} -> {step.target}" + (f" (group {group})" if group else ""))

    passed = {step: step.notes for step in tasks if step.is_done or step.is_left_out}
    notes = [(step.source, note) for step, some in passed.items() for note in some]
    again = "skipped: corrected in place already; --again corrects once more"
    console.notes([*notes, *((step.source, again) for step in passed if step.offers_again)])
    failed = sum(
        process(
            partial(do_task, settings=settings, on_picture=report.add_picture if report else None),
            [tasks[step] for step in steps if step not in passed],
            arguments.jobs,
            name=lambda task: task.step.source,
            on_success=announce,
            on_each=report.add_outcome if report else None,
        )
        for steps in batch.in_turn
    )
    console.notes((path, worded_note(note)) for path, note in batch.finish())
    done, tried = sum(step.is_done for step in passed), len(tasks) - len(passed)
    if (done or tried + failures > 1) and (failures or failed or not arguments.quiet):
        skipped = f", {done} skipped as done already" if done else ""
        console.say(
            f"{console.count(tried - failed, 'picture')} written{skipped}, {failures + failed} failed"
        )
    return int(failures + failed > 0)


def _settings(arguments: argparse.Namespace) -> Settings:
    method, options = method_flags.one_method(arguments)
    flags = (
        *("overwrite", "skip_existing", "again", "quality", "keep_dates", "allow_loss"),
        *("same_as", "smooth", "together", "review"),
    )
    given = {name: getattr(arguments, name) for name in flags}
    if "" in (arguments.same_as, arguments.review):
        raise UsageError("a name after --same-as or --review is empty; give a file or a folder")
    return settings_from(arguments, method=method, options=options, subfolders=arguments.recursive, **given)


def _format_id(text: str) -> str:
    name = text.lower().lstrip(".")
    return _FORMAT_NAMES.get(name, name)
