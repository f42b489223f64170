"""Balance many files, one after another or on any `concurrent.futures` executor."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future
from contextlib import closing
from dataclasses import dataclass, field, fields, replace
from functools import partial
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from . import Correction, Error, check_options, estimate  # noqa: F401  Releases had all four here.
from .choosers.choice import Choice
from .choosers.conflicts import resolved
from .choosers.modes import Measured
from .choosers.request import Reference, Request
from .choosers.run import MeasuringPass, Run
from .choosers.view import Region, View
from .colour.pixels import check_pixels, warn_of_unscaled_floats
from .disk.places import StrPath, identity
from .disk.step import Step
from .errors import Message
from .files import (
    DEFAULT_MAX_MEGAPIXELS,
    FORMATS,
    Picture,
    copy_file,
    file_dates,
    read_picture,
    write_picture,
)
from .shoot.evidence import Evidence

__all__ = ["Job", "Outcome", "Settings", "balance_file", "balance_files", "run_each"]

Item = TypeVar("Item")
Value = TypeVar("Value")


@dataclass(frozen=True)
class Job:
    """One file to balance.

    Parameters:
        source: the picture.
        target: its result, whose folder is made if missing. Naming the source corrects that in place.
        format: a key of `autowb.files.FORMATS`; without it the source's stays.
        correction: for this file alone, in place of the settings' own.

    >>> Job("scans/1.tif", "fixed/1.jpg", "jpeg").format
    'jpeg'
    """

    source: StrPath
    target: StrPath
    format: str | None = None
    correction: Correction | None = None


@dataclass(frozen=True)
class Settings:
    """What a batch does to every file.

    Parameters:
        method, options: as for `autowb.estimate`.
        correction: one for all files, in place of `method` and `options`.
        overwrite: replace targets that exist. Correcting in place needs it.
        quality: 1 to 100, for the formats that lose detail; without it a file keeps its own.
        max_megapixels: larger pictures are refused from their header.
        linear: the files hold linear light but do not say so.
        threads: how many work on one picture; without it, one for each core.
        region: left, top, width and height of the part of the upright picture that is measured.
        smooth: the jobs are the frames of a series, and corrections are smoothed over this many.
        skip_existing: leave out the jobs whose result exists.
        keep_dates: give each result its original's file dates.
        allow_loss: an original may be replaced by a file that lacks a part of it.
        again: correct in place also what an earlier run has corrected.
        together: find the runs of jobs that share a light, and estimate each run as one. The correction of
            a photo in such a group has its number in `details["group"]`.
        match: a photo whose look every file gets, in place of `method`. Set it with `matching`.
        kelvin, light_tint: the light, as the dialog's Temperature and Tint state it. They take the place of
            the options `warmth` and `tint`.
        same_as: a photo, a folder of photos or a saved correction, which gives all files one correction.
        subfolders: the photos below that folder count too.
        review: the file of a review in GIMP, whose decisions are applied.
        alternative: the id of one of `autowb.alternatives`, in place of `method`.

    >>> Settings("gray-world", {"strength": 0.8}, skip_existing=True).method
    'gray-world'
    """

    method: str = "auto"
    options: Mapping[str, Any] = field(default_factory=dict)
    correction: Correction | None = None
    overwrite: bool = False
    quality: int | None = None
    max_megapixels: float = DEFAULT_MAX_MEGAPIXELS
    linear: bool = False
    threads: int | None = None
    region: Region | None = None
    smooth: int = 1
    skip_existing: bool = False
    keep_dates: bool = False
    allow_loss: bool = False
    again: bool = False
    together: bool = False
    match: Reference | None = None
    kelvin: float | None = None
    light_tint: float | None = None
    same_as: StrPath | None = None
    subfolders: bool = False
    review: StrPath | None = None
    alternative: str | None = None

    def read(self, path: StrPath) -> Picture:
        """The picture in a file. Raises `Error` if it is none, or is damaged or too large."""
        return read_picture(Path(path), max_megapixels=self.max_megapixels, linear=self.linear)

    def correction_for(self, picture: Picture) -> Correction:
        """The given correction, or else the one that the method finds. Raises `Error` for a bad option."""
        return request_of(self).correction_for(_view_of(picture))

    def matching(self, path: StrPath) -> "Settings":
        """These settings, giving every file the look of this photo. Raises `Error` if it has no colours."""
        picture = self.read(path)
        sample = None if picture.is_gray else _view_of(picture).whole
        return replace(self, match=Reference.of(Path(path).absolute(), sample))

    def evidence_in(self, path: StrPath) -> tuple[Evidence | None, list[str]]:
        """What a file says of its light, as work for `run_each`. A gray picture says nothing."""
        return _measure(path, self, request_of(self).evidence)[0], []

    def mask_for(self, picture: Picture) -> np.ndarray | None:
        """True inside `region`, if there is one. Raises `Error` if that lies outside the picture."""
        return None if self.region is None else _view_of(picture).mask(self.region)


def request_of(settings: Settings) -> Request:
    asked = {each.name: getattr(settings, each.name) for each in fields(Request)}
    asked |= {name: Path(asked[name]) for name in ("same_as", "review") if asked[name] is not None}
    return Request(**asked)


def _view_of(picture: Picture) -> View:
    # Upright, so that methods which cut the picture into blocks see what they see in GIMP.
    pixels = picture.upright
    if not picture.is_gray:
        warn_of_unscaled_floats(check_pixels(pixels), picture.space.curve)
    return View(pixels, (pixels.shape[1], pixels.shape[0]), picture.space, picture.capture)


@dataclass(frozen=True)
class Outcome(Generic[Item, Value]):
    """What became of one item: a `value` with `notes` for the user, or an `error`.

    Parameters:
        item: the job, or whatever else was worked on.
        value: for a job, its correction; None if the picture is gray, was skipped or failed.
        notes: what the user should know, such as a part of the file that was not kept.
        error: the cause and the cure, if nothing was written.

    >>> (outcome,) = balance_files([Job("missing.jpg", "fixed.jpg")])
    >>> outcome.error
    'there is no such file; check the name'
    """

    item: Item
    value: Value | None = None
    notes: tuple[str, ...] = ()
    error: str | None = None


def balance_files(
    jobs: Iterable[Job],
    settings: Settings | None = None,
    executor: Executor | None = None,
    *,
    queued: int = 256,
) -> Iterator[Outcome[Job, Correction | None]]:
    """Balance many files. One that fails does not stop the others.

    No result replaces another job's source, and .xmp sidecars are copied along. After a stop, the same call
    goes on: in place by itself, and otherwise with `settings.skip_existing`.

    Parameters:
        jobs: the files. With `settings.smooth` or `together`, all are measured before the first is written.
        settings: by default, `auto` and no replacing.
        executor: where to work; by default here, one file after another. No pixels travel to its workers.
        queued: how many jobs it is handed at a time.

    Returns: an iterator that does the work, and yields an `Outcome` for each job, in their order.

    Raises: Error, for a bad method or option, two ways to choose the corrections, a reference that gives
        none, or two jobs with one target.

    >>> import tempfile
    >>> from PIL import Image
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     Image.new("RGB", (64, 48), (200, 160, 120)).save(f"{folder}/a.png")
    ...     jobs = [Job(f"{folder}/a.png", f"{folder}/fixed/a.png")]
    ...     [outcome.value.temperature < 5000 for outcome in balance_files(jobs, Settings("gray-world"))]
    [True]
    """
    settings, jobs = settings or Settings(), list(jobs)
    request, conflicts = resolved(request_of(settings))
    for conflict in conflicts:
        if conflict.is_of_modes and conflict.winner != "correction":  # which has always gone first
            raise conflict.error
    targets: set[str] = set()
    for job in jobs:
        if (target := identity(job.target)) in targets:
            raise Error("two jobs would write {path}; give each a target of its own", path=str(job.target))
        targets.add(target)
    each = partial(run_each, executor=executor, queued=queued)
    run = run_of(jobs, settings, request)
    measure(run, run.reference_pass(), settings, each)
    measure(run, run.joint_pass(), settings, each)
    tasks = tasks_of(run, jobs)

    def outcomes() -> Iterator[Outcome[Job, Correction | None]]:
        places = {step: at for at, step in enumerate(tasks)}
        ready: dict[int, Outcome[Task, Correction | None]] = {}
        turn = 0
        for steps in run.in_turn:
            with closing(each(partial(do_task, settings=settings), map(tasks.__getitem__, steps))) as done:
                for step, outcome in zip(steps, done, strict=True):
                    ready[places[step]] = outcome
                    while due := ready.pop(turn, None):
                        turn += 1
                        # The run ends before its last outcome: the caller need not ask for more.
                        notes = due.notes + (_finish(run) if turn == len(jobs) else ())
                        yield Outcome(jobs[turn - 1], due.value, notes, due.error)

    return outcomes()


class Task(NamedTuple):
    format: str | None
    choice: Choice

    @property
    def step(self) -> Step:
        return self.choice.step


def run_of(jobs: Sequence[Job], settings: Settings, request: Request, **others: Any) -> Run:
    """`request` is the settings', `resolved`. `others` are further arguments of a `Run`."""
    steps = [Step(Path(job.source), Path(job.target)) for job in jobs]
    given = {step: job.correction for step, job in zip(steps, jobs, strict=True) if job.correction}
    rules = {name: getattr(settings, name) for name in ("overwrite", "skip_existing", "again")}
    return Run(request, steps, given, **rules, **others)


def measure(run: Run, measuring: MeasuringPass | None, settings: Settings, each: Callable[..., Any]) -> None:
    """`each` is like `run_each`."""
    if measuring:
        work = partial(_measure, settings=settings, measure=partial(measuring.measure, run.request))
        with closing(each(work, measuring.files)) as outcomes:
            measuring.learn(Measured(outcome.value, outcome.notes, outcome.error) for outcome in outcomes)


def _measure(
    path: StrPath, settings: Settings, measure: Callable[[View], Value]
) -> tuple[Value | None, list[str]]:
    picture = settings.read(path)
    return None if picture.is_gray else measure(_view_of(picture)), picture.notes


def tasks_of(run: Run, jobs: Sequence[Job]) -> dict[Step, Task]:
    """Once the run has measured what it must."""
    pairs = zip(run.plan.steps, jobs, strict=True)
    return {step: Task(job.format, run.choice_for(step)) for step, job in pairs}


def _finish(run: Run) -> tuple[str, ...]:
    return tuple(f"{path}: {note}" for path, note in run.finish())


def balance_file(job: Job, settings: Settings) -> tuple[Correction | None, list[str]]:
    """Balance one file.

    Parameters:
        job: the file.
        settings: what to do to it. `smooth` and `together` need `balance_files`.

    Returns: the correction (None if the picture is gray or was skipped), and notes for the user.

    Raises: Error, with the cause and the cure, if nothing was written.

    >>> import tempfile
    >>> from PIL import Image
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     Image.new("L", (64, 48), 128).save(f"{folder}/a.png")
    ...     balance_file(Job(f"{folder}/a.png", f"{folder}/b.png"), Settings())
    (None, ['it is a gray picture, so it passes through uncorrected'])
    """
    run = run_of([job], settings, resolved(request_of(settings))[0])
    measure(run, run.reference_pass(), settings, run_each)
    (task,) = tasks_of(run, [job]).values()
    try:
        correction, notes = do_task(task, settings)
    finally:
        on_the_run = _finish(run)
    return correction, [*notes, *on_the_run]


def correction_of(task: Task, picture: Picture, settings: Settings) -> Correction | None:
    request = task.choice.request
    chosen = replace(settings, correction=request.correction, options=request.options, match=request.match)
    return None if picture.is_gray else chosen.correction_for(picture)


def do_task(
    task: Task,
    settings: Settings,
    on_picture: Callable[[Task, Picture, Correction | None], None] | None = None,
) -> tuple[Correction | None, list[str]]:
    """As `balance_file`, for one task of a run. `on_picture` sees the picture before it is corrected."""
    choice, step = task.choice, task.step
    source, target = step.source, step.target
    choice.check()
    if step.is_done and step.in_place:
        return None, [Message("skipped: it has been corrected in place already")]
    if step.is_done:
        return None, [Message("skipped: {path} exists already", path=str(target)), *step.notes]
    if step.is_left_out:
        return None, step.notes
    dates = file_dates(source) if settings.keep_dates else None  # before reading changes one of them
    picture = settings.read(source)
    format = FORMATS[task.format or picture.format]
    correction = correction_of(task, picture, settings)
    notes = picture.notes + choice.notes_on(correction)
    if on_picture:
        on_picture(task, picture, correction)

    if correction is not None and not correction.is_identity:
        pixels = picture.upright if correction.varies else picture.pixels
        correction.apply(pixels, space=picture.space, out=pixels, threads=settings.threads)
        picture.retouch = partial(correction.apply, space=picture.space)
    elif format.id == picture.format and settings.quality is None:
        # Saving again could only lose something.
        if not step.in_place:
            copy_file(source, target, overwrite=step.overwrite, dates=dates, before_naming=step.before_naming)
        return correction, notes + step.notes
    picture.mark = choice.mark_for(correction)
    notes += write_picture(
        picture,
        target,
        format,
        quality=settings.quality,
        overwrite=step.overwrite,
        allow_loss=settings.allow_loss or not step.in_place,
        dates=dates,
        before_naming=step.before_naming,
    )
    return correction, notes + step.notes


def run_each(
    work: Callable[[Item], tuple[Value, list[str]]],
    items: Iterable[Item],
    executor: Executor | None = None,
    *,
    queued: int = 256,
) -> Generator[Outcome[Item, Value], None, None]:
    """Do any work on each item, such as estimating. One that fails does not stop the others.

    Parameters:
        work: takes an item, and returns a value and a list of notes. What it raises becomes the `error`.
        items: what to work on.
        executor, queued: as for `balance_files`.

    Returns: an iterator over the outcomes, in the items' order. Closing it cancels the rest.

    >>> [outcome.value for outcome in run_each(lambda name: (name.upper(), []), ["a", "b"])]
    ['A', 'B']
    """
    if executor is None:
        yield from (_attempt(work, item) for item in items)
        return
    waiting: deque[tuple[Item, Future[Outcome[Item, Value]]]] = deque()
    try:
        for item in items:
            waiting.append((item, executor.submit(_attempt, work, item)))
            if len(waiting) >= queued:
                yield _collect(*waiting.popleft())
        while waiting:
            yield _collect(*waiting.popleft())
    finally:
        for _, future in waiting:
            future.cancel()


def _attempt(work: Callable[[Item], tuple[Value, list[str]]], item: Item) -> Outcome[Item, Value]:
    # Only the message is kept: an exception's traceback would hold on to the pixels.
    try:
        value, notes = work(item)
    except Error as error:
        return Outcome(item, error=error.message)
    except MemoryError:
        return Outcome(item, error="there is not enough memory; close other programs or use fewer workers")
    except Exception as error:
        return Outcome(item, error=f"unexpected {error!r}; please report this with the file")
    return Outcome(item, value, tuple(notes))


def _collect(item: Item, future: Future[Outcome[Item, Value]]) -> Outcome[Item, Value]:
    try:
        return future.result()
    except Exception as error:
        return Outcome(item, error=f"its worker failed ({error!r}); run this file again")
