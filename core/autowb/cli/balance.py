"""`autowb balance`: write corrected pictures."""

import argparse
import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from .. import Correction
from ..batch import Job, Outcome, Run, Settings, Task, do_task, measured_jobs
from ..disk.places import is_in_place
from ..disk.records import is_a_result
from ..files import FORMATS
from . import console, method_flags
from .arguments import UsageError, add_inputs, settings_from, whole_number
from .groups import group_of, say_groups
from .inputs import find_inputs
from .known import add_known, known_flags, with_known
from .region import add_region
from .report import Report
from .reviewed import Review
from .running import process, quietly, worker_count
from .same_as import correction_of_all, load_correction, photos_in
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
    settings = with_known(_settings(arguments), arguments)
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
    settings, references = _with_same_as(settings, jobs, arguments)
    if arguments.match is not None:
        references.append(Path(arguments.match))
    review = None if arguments.review is None else Review(Path(arguments.review))
    if review:
        jobs = review.decided(jobs, inputs)
        references.append(review.path)
    batch = Run(jobs, settings, [*references, *inputs.others], may_rename=not names_a_file(output, inputs))
    settings, report = batch.settings, None
    if arguments.report is not None:
        report = Report(Path(arguments.report), batch.tasks, [*references, *inputs.others], settings)
    # Finished frames are measured too, so that a resumed run gives what a whole one would.
    batch.measure(
        partial(
            measured_jobs, settings=settings, run=partial(quietly, jobs=arguments.jobs, title="measuring")
        ),
        even_if_done=report is not None,
    )
    if settings.together and not arguments.quiet:
        say_groups(batch.tasks)
    status = _write(batch, inputs.failures, arguments, review, report)
    if report:
        report.write(partial(quietly, jobs=arguments.jobs, title="reporting"), batch.tasks)
    return status


def _write(
    batch: Run, failures: int, arguments: argparse.Namespace, review: Review | None, report: Report | None
) -> int:
    def work(task: Task) -> tuple[Correction | None, list[str]]:
        if review:
            review.check(task)
        return do_task(task, batch.settings, report.look if report else None)

    def announce(outcome: Outcome[Task, Any]) -> None:
        if not arguments.quiet:
            step, group = outcome.item.step, group_of(outcome.item.job.correction)
            console.result(f"{step.source} -> {step.target}" + (f" (group {group})" if group else ""))

    # The photo that the others are matched to changes last, so that a resumed run still finds it as it was.
    last = batch.plan.replacing([] if arguments.match is None else [Path(arguments.match)])
    if any(step.is_done for step in last):  # it would give them other results now
        for step in batch.plan.steps:
            step.is_done |= step.is_due and not step.in_place and is_a_result(step.target)
    notes = [*batch.plan.notes]
    for step in batch.plan.steps:
        if step.is_done or step.is_left_out:
            notes += [(step.source, note) for note in step.notes]
        if step.offers_again:
            notes.append((step.source, "skipped: corrected in place already; --again corrects once more"))
    console.notes(notes)
    tasks = [task for task in batch.tasks if not (task.step.is_done or task.step.is_left_out)]
    rounds = [task for task in tasks if task.step not in last], [task for task in tasks if task.step in last]
    failed = sum(
        process(
            work,
            some,
            arguments.jobs,
            name=lambda task: task.step.source,
            on_success=announce,
            on_each=report.tell if report else None,
        )
        for some in rounds
        if some
    )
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
    ways = {
        "--review": arguments.review is not None,
        "--together": arguments.together,
        "--same-as": arguments.same_as is not None,
        "--smooth": arguments.smooth > 1,
    }
    if len(chosen := [flag for flag, is_given in ways.items() if is_given]) > 1:
        raise UsageError(f"{chosen[0]} and {chosen[1]} each choose the corrections; leave one of them out")
    if arguments.review is not None and (arguments.method or options or arguments.region):
        raise UsageError(
            "a review holds complete corrections; leave out the method, its options and the region"
        )
    flags = (
        "overwrite",
        "skip_existing",
        "again",
        "quality",
        "smooth",
        "keep_dates",
        "allow_loss",
        "together",
    )
    return settings_from(
        arguments, method=method, options=options, **{name: getattr(arguments, name) for name in flags}
    )


def _with_same_as(
    settings: Settings, jobs: list[Job], arguments: argparse.Namespace
) -> tuple[Settings, list[Path]]:
    """The settings with the correction that `--same-as` names, and the files that it came from."""
    if arguments.same_as is None:
        return settings, []
    path = Path(arguments.same_as)
    if not (arguments.same_as and path.is_dir()):
        says_how_to_measure = bool(
            arguments.method or settings.options or arguments.region or known_flags(arguments)
        )
        return replace(settings, correction=load_correction(path, settings, says_how_to_measure)), [path]
    photos = photos_in(path, arguments.recursive, arguments.output, FORMATS.get(arguments.format), jobs)
    correction = correction_of_all(path, photos, settings, arguments.jobs)
    return replace(settings, correction=correction), list(photos)


def _format_id(text: str) -> str:
    name = text.lower().lstrip(".")
    return _FORMAT_NAMES.get(name, name)
