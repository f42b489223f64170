"""Balance many files, one after another or on any `concurrent.futures` executor."""

import json
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future
from contextlib import closing
from dataclasses import dataclass, field, fields, replace
from functools import partial
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from . import Correction, Error, check_options, estimate, series
from .disk.fingerprints import digest
from .disk.places import StrPath, identity, is_in_place
from .disk.plan import Plan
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
from .matching import Reference
from .sampling.sample import Sample
from .shaping.stated_light import options_for_light
from .shoot.evidence import Evidence
from .shoot.folder import corrections_by_group
from .status import notes_on

__all__ = ["Job", "Outcome", "Settings", "balance_file", "balance_files", "run_each"]

Item = TypeVar("Item")
Value = TypeVar("Value")
Region = tuple[int, int, int, int]  # left, top, width and height in the upright picture

# The settings that have no say in which correction a file gets. All others make up a run's recipe.
_NOT_IN_RECIPE = (
    *("overwrite", "quality", "max_megapixels", "threads", "skip_existing", "keep_dates", "allow_loss"),
    "again",
)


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

    def read(self, path: StrPath) -> Picture:
        """The picture in a file. Raises `Error` if it is none, or is damaged or too large."""
        return read_picture(Path(path), max_megapixels=self.max_megapixels, linear=self.linear)

    def correction_for(self, picture: Picture) -> Correction:
        """The given correction, or else the one that the method finds. Raises `Error` for a bad option."""
        if self.correction is not None:
            return self.correction
        found = self._estimated(picture, self.options)
        bias = options_for_light((found.temperature, found.tint), self.kelvin, self.light_tint)
        return self._estimated(picture, {**self.options, **bias}) if bias else found

    def _estimated(self, picture: Picture, options: Mapping[str, Any]) -> Correction:
        # Upright, so that methods which cut the picture into blocks see what they see in GIMP.
        pixels, mask = picture.upright, self.mask_for(picture)
        if self.match is not None:
            return self.match.correction_for(pixels, mask, picture.space, options)
        return estimate(pixels, self.method, mask, space=picture.space, capture=picture.capture, **options)

    def matching(self, path: StrPath) -> "Settings":
        """These settings, giving every file the look of this photo. Raises `Error` if it has no colours."""
        picture = self.read(path)
        sample = None if picture.is_gray else Sample.of(picture.upright, None, picture.space)
        if sample is None or not sample.peak > 0:
            raise Error("it has no colours to match; choose a colour photo")
        return replace(self, match=Reference(Path(path).name, sample))

    def evidence_in(self, path: StrPath) -> tuple[Evidence | None, list[str]]:
        """What a file says of its light, as work for `run_each`. A gray picture says nothing."""
        picture = self.read(path)
        if picture.is_gray:
            return None, []
        sample = Sample.of(picture.upright, self.mask_for(picture), picture.space, picture.capture)
        return Evidence.of(sample, self.method, self.options), []

    def mask_for(self, picture: Picture) -> np.ndarray | None:
        """True inside `region`, if there is one. Raises `Error` if that lies outside the picture."""
        if self.region is None:
            return None
        left, top, width, height = self.region
        rows, columns = picture.upright.shape[:2]
        mask = np.zeros((rows, columns), bool)
        inside = mask[max(top, 0) : max(top + height, 0), max(left, 0) : max(left + width, 0)]
        if not inside.size:
            raise Error(
                f"the region {left},{top},{width},{height} lies outside the picture of {columns}x{rows}; "
                "give X,Y,W,H in pixels from its top left"
            )
        inside[...] = True
        return mask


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

    Raises: Error, for a bad method or option, `smooth` with `together`, or two jobs with one target.

    >>> import tempfile
    >>> from PIL import Image
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     Image.new("RGB", (64, 48), (200, 160, 120)).save(f"{folder}/a.png")
    ...     jobs = [Job(f"{folder}/a.png", f"{folder}/fixed/a.png")]
    ...     [outcome.value.temperature < 5000 for outcome in balance_files(jobs, Settings("gray-world"))]
    [True]
    """
    settings = settings or Settings()
    check_options(settings.method, dict(settings.options))
    series.check_span(settings.smooth)
    if settings.together and settings.smooth > 1:
        raise Error("smooth follows a light that changes, and together looks for one that stays; choose one")
    if settings.together and (settings.match, settings.kelvin, settings.light_tint) != (None, None, None):
        raise Error("together looks for the light, which match, kelvin and light_tint give; choose one")
    jobs = list(jobs)
    targets: set[str] = set()
    for job in jobs:
        if (target := identity(job.target)) in targets:
            raise Error("two jobs would write {path}; give each a target of its own", path=str(job.target))
        targets.add(target)
    each = partial(run_each, executor=executor, queued=queued)
    run = Run(jobs, settings)
    run.measure(partial(measured_jobs, settings=settings, run=each))

    def outcomes() -> Iterator[Outcome[Job, Correction | None]]:
        with closing(each(partial(do_task, settings=settings), run.tasks)) as done:
            for number, outcome in enumerate(done, 1):
                notes = outcome.notes
                if number == len(jobs):  # the caller need not ask for more than it expects
                    notes += run.finish()
                yield Outcome(outcome.item.job, outcome.value, notes, outcome.error)

    return outcomes()


class Task(NamedTuple):
    job: Job
    step: Step


class Run:
    """Jobs, with what becomes of each on the disk. `references` are the other files that the run reads."""

    def __init__(
        self,
        jobs: Sequence[Job],
        settings: Settings,
        references: Sequence[Path] = (),
        may_rename: bool = False,
    ) -> None:
        # Photos that give the correction and are themselves corrected would give another one next time.
        targets = {identity(job.target) for job in jobs} if references else set()
        giver = next((each for each in references if identity(each) in targets), None)
        told = [getattr(settings, each.name) for each in fields(settings) if each.name not in _NOT_IN_RECIPE]
        if giver and settings.correction:
            told = [giver.name if each is settings.correction else each for each in told]
        shared = _recipe(told)
        steps = [Step(Path(job.source), Path(job.target), _recipe([shared, job.correction])) for job in jobs]
        self.plan = Plan(
            steps,
            references,
            overwrite=settings.overwrite,
            skip_existing=settings.skip_existing,
            again=settings.again,
            may_rename=may_rename,
        )
        self.settings = settings
        self.tasks = [
            Task(replace(job, target=step.target) if step.is_numbered else job, step)
            for job, step in zip(jobs, steps, strict=True)
        ]
        if settings.correction and (givers := self.plan.replacing(references)):
            if stored := self.plan.intended_for_all(givers):
                self.settings = replace(settings, correction=Correction.from_json(stored))
            elif due := [step for step in givers if step.is_due]:
                self.plan.intend({due[0]: settings.correction.to_json(None)})

    def measure(self, across: Callable[[list[Job]], Sequence[Job]], even_if_done: bool = False) -> None:
        """`across` gives jobs the corrections that depend on other files, as a whole run would."""
        stored = {step: self.plan.intended(step) for _, step in self.tasks if step.is_due}
        measured: dict[Step, Job] = {}
        if even_if_done or not all(stored.values()):
            tasks = [task for task in self.tasks if task.step.shows_its_light]
            measured = dict(
                zip([task.step for task in tasks], across([task.job for task in tasks]), strict=True)
            )
        new = {}
        for index, (given, step) in enumerate(self.tasks):
            job = measured.get(step, given)
            if text := stored.get(step):
                job = replace(job, correction=Correction.from_json(text))
            elif job.correction and not given.correction:
                new[step] = job.correction.to_json()
            self.tasks[index] = Task(job, step)
        self.plan.intend(new)

    def finish(self) -> tuple[str, ...]:
        """Call this once every task has been tried. Returns the notes on the run as a whole."""
        self.plan.finish()
        return tuple(f"{path}: {note}" for path, note in self.plan.notes)


def _recipe(parts: list[Any]) -> str:
    def plain(part: Any) -> Any:
        if isinstance(part, Correction):
            return part.to_dict()
        if isinstance(part, np.ndarray | np.generic):
            return part.tolist()
        return dict(part) if isinstance(part, Mapping) else str(part)

    return digest(json.dumps(parts, sort_keys=True, default=plain))


def measured_jobs(
    jobs: Sequence[Job], settings: Settings, run: Callable[..., Generator[Outcome[Any, Any], None, None]]
) -> list[Job]:
    """The jobs, with the corrections that depend on other files. `run` is like `run_each`."""
    if settings.together and settings.correction is None:
        return _grouped_jobs(jobs, settings, run)
    if settings.smooth == 1 or settings.correction is not None:
        return list(jobs)
    # A file that fails here fails again in its turn, and is reported then.
    frames = [outcome.value for outcome in run(partial(_measure_frame, settings=settings), jobs)]
    steady = series.smoothed(frames, settings.smooth)
    return [replace(job, correction=job.correction or each) for job, each in zip(jobs, steady, strict=True)]


def _grouped_jobs(jobs: Sequence[Job], settings: Settings, run: Callable[..., Any]) -> list[Job]:
    free = [job for job in jobs if job.correction is None]

    def replaces_its_source(at: int) -> bool:
        """If the run is stopped and resumed, such a photo must not join a group of those that are left."""
        return is_in_place(Path(free[at].source), Path(free[at].target))

    paths = [job.source for job in free]
    found = iter(corrections_by_group(paths, settings.evidence_in, run, keeps_own=replaces_its_source))
    return [replace(job, correction=job.correction or next(found)) for job in jobs]


def _measure_frame(job: Job, settings: Settings) -> tuple[series.Frame | None, list[str]]:
    picture = settings.read(job.source)
    if picture.is_gray:
        return None, []
    return series.Frame.of(
        settings.correction_for(picture), Sample.of(picture.upright, None, picture.space)
    ), []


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
    run = Run([job], settings)
    try:
        correction, notes = do_task(run.tasks[0], settings)
    finally:
        on_the_run = run.finish()
    return correction, [*notes, *on_the_run]


def do_task(
    task: Task, settings: Settings, look: Callable[[Task, Picture, Correction | None], None] | None = None
) -> tuple[Correction | None, list[str]]:
    """As `balance_file`, for one task of a `Run`. `look` sees the picture before it is corrected."""
    job, step = task
    source, target = step.source, step.target
    if step.refusal:
        raise step.refusal
    if step.is_done and step.in_place:
        return None, [Message("skipped: it has been corrected in place already")]
    if step.is_done:
        return None, [Message("skipped: {path} exists already", path=str(target)), *step.notes]
    if step.is_left_out:
        return None, step.notes
    if job.correction is not None:
        settings = replace(settings, correction=job.correction)
    dates = file_dates(source) if settings.keep_dates else None  # before reading changes one of them
    picture = settings.read(source)
    format = FORMATS[job.format or picture.format]
    correction = None if picture.is_gray else settings.correction_for(picture)
    notes = list(picture.notes)
    if look:
        look(task, picture, correction)

    if correction is None:
        notes.append("it is a gray picture, so it passes through uncorrected")
    elif settings.correction is None or settings.together:
        notes += notes_on(correction.details)
    if correction is not None and not correction.is_identity:
        pixels = picture.upright if correction.varies else picture.pixels
        correction.apply(pixels, space=picture.space, out=pixels, threads=settings.threads)
        picture.retouch = partial(correction.apply, space=picture.space)
    elif format.id == picture.format and settings.quality is None:
        # Saving again could only lose something.
        if not step.in_place:
            copy_file(source, target, overwrite=step.overwrite, dates=dates, before_naming=step.before_naming)
        return correction, notes + step.notes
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
