"""Balance many files, one after another or on any `concurrent.futures` executor."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np

from . import Correction, Error, check_options, estimate, series
from .disk.atomic import check_free
from .files import (
    DEFAULT_MAX_MEGAPIXELS,
    FORMATS,
    Picture,
    copy_file,
    file_dates,
    read_picture,
    write_picture,
)
from .sampling.sample import Sample

__all__ = ["Job", "Outcome", "Settings", "balance_file", "balance_files", "run_each"]

Item = TypeVar("Item")
Value = TypeVar("Value")
Region = tuple[int, int, int, int]  # left, top, width and height in the upright picture


@dataclass(frozen=True)
class Job:
    """One file to balance. `format` is a key of `autowb.files.FORMATS`; without it the source's stays."""

    source: Path
    target: Path
    format: str | None = None
    correction: Correction | None = None  # for this file alone, in place of the settings' own


@dataclass(frozen=True)
class Settings:
    """What a batch does to every file. A `correction` takes the place of `method` and `options`."""

    method: str = "auto"
    options: Mapping[str, Any] = field(default_factory=dict)
    correction: Correction | None = None
    overwrite: bool = False
    quality: int | None = None
    max_megapixels: float = DEFAULT_MAX_MEGAPIXELS
    linear: bool = False
    threads: int | None = None
    region: Region | None = None  # the part that is measured
    smooth: int = 1  # the jobs are the frames of a series, and corrections are smoothed over this many
    skip_existing: bool = False
    keep_dates: bool = False
    allow_loss: bool = False  # an original may be replaced by a file that lacks a part of it

    def read(self, path: Path) -> Picture:
        return read_picture(path, max_megapixels=self.max_megapixels, linear=self.linear)

    def correction_for(self, picture: Picture) -> Correction:
        if self.correction is not None:
            return self.correction
        # Upright, so that methods which cut the picture into blocks see what they see in GIMP.
        return estimate(
            picture.upright, self.method, self.mask_for(picture), space=picture.space, **self.options
        )

    def mask_for(self, picture: Picture) -> np.ndarray | None:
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
    """What became of one item: a `value` with `notes` for the user, or an `error`."""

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
    """Yield an outcome for each job, in order. A file that fails does not stop the others.

    Workers get paths and return corrections; no pixels travel. At most `queued` jobs are handed to
    the executor at a time. With `settings.smooth`, every file is measured before the first is written.
    """
    settings = settings or Settings()
    check_options(settings.method, dict(settings.options))
    series.check_span(settings.smooth)
    jobs = list(jobs)
    targets: set[str] = set()
    for job in jobs:
        if (target := os.path.normcase(os.path.realpath(job.target))) in targets:
            raise Error(f"two jobs would write {job.target}; give each a target of its own")
        targets.add(target)
    run = partial(run_each, executor=executor, queued=queued)
    return run(partial(balance_file, settings=settings), smoothed_jobs(jobs, settings, run))


def smoothed_jobs(
    jobs: Sequence[Job], settings: Settings, run: Callable[..., Iterable[Outcome[Job, Any]]]
) -> list[Job]:
    """The jobs, each with its correction if the settings ask for smoothing. `run` is like `run_each`."""
    if settings.smooth == 1 or settings.correction is not None:
        return list(jobs)
    # A file that fails here fails again in its turn, and is reported then.
    frames = [outcome.value for outcome in run(partial(_measure_frame, settings=settings), jobs)]
    steady = series.smoothed(frames, settings.smooth)
    return [replace(job, correction=job.correction or each) for job, each in zip(jobs, steady, strict=True)]


def _measure_frame(job: Job, settings: Settings) -> tuple[series.Frame | None, list[str]]:
    picture = settings.read(Path(job.source))
    if picture.is_gray:
        return None, []
    return series.Frame.of(
        settings.correction_for(picture), Sample.of(picture.upright, None, picture.space)
    ), []


def balance_file(job: Job, settings: Settings) -> tuple[Correction | None, list[str]]:
    """Balance one file. Returns the correction (none if gray or skipped) and notes for the user."""
    source, target = Path(job.source), Path(job.target)
    if settings.skip_existing and os.path.isfile(target):
        return None, [f"skipped: {target} exists already"]
    if job.correction is not None:
        settings = replace(settings, correction=job.correction)
    check_free(target, settings.overwrite)
    dates = file_dates(source) if settings.keep_dates else None  # before reading changes one of them
    picture = settings.read(source)
    format = FORMATS[job.format or picture.format]
    correction = None if picture.is_gray else settings.correction_for(picture)
    notes = list(picture.notes)

    if correction is None:
        notes.append("it is a gray picture, so it passes through uncorrected")
    elif settings.correction is None and "note" in correction.details:
        notes.append(str(correction.details["note"]))
    if correction is not None and not correction.is_identity:
        pixels = picture.upright if correction.varies else picture.pixels
        correction.apply(pixels, space=picture.space, out=pixels, threads=settings.threads)
        picture.retouch = partial(correction.apply, space=picture.space)
    elif format.id == picture.format and settings.quality is None:
        # Saving again could only lose something.
        copy_file(source, target, overwrite=settings.overwrite, dates=dates)
        return correction, notes
    in_place = os.path.exists(target) and os.path.samefile(source, target)
    notes += write_picture(
        picture,
        target,
        format,
        quality=settings.quality,
        overwrite=settings.overwrite,
        allow_loss=settings.allow_loss or not in_place,
        dates=dates,
    )
    return correction, notes


def run_each(
    work: Callable[[Item], tuple[Value, list[str]]],
    items: Iterable[Item],
    executor: Executor | None = None,
    *,
    queued: int = 256,
) -> Iterator[Outcome[Item, Value]]:
    """Do `work` on each item and yield the outcomes in order. Closing the iterator cancels the rest."""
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
