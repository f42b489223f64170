"""Opens the folder's photos on a thread, so that the window stays alive. Those in view go first."""

import threading
import time
from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ..engine import Engine
from ..folders.batch import Batch
from ..folders.opening import try_measuring
from ..folders.picture import Picture
from ..folders.report import plain
from ..language import _
from ..problem import Problem

_LARGE_PIXELS = 1_200_000  # enough for half the width of a 4K screen
_PAUSE = 0.02  # seconds between looks for something to do


class Measuring:
    """A photo's number is its place in `files`.

    GIMP answers one thread at a time: once this has started, other calls to GIMP belong inside `paused`.
    """

    def __init__(self, engine: Engine, batch: Batch) -> None:
        self._engine, self._batch, self.files = engine, batch, batch.files
        names = [str(file.relative_to(batch.source)) for file in self.files]
        self._due = engine.do_patiently.open_review(str(batch.target), list(map(str, self.files)), names)
        self.done, self.total = 0, len(self._due)
        self.unreadable: dict[int, str] = {}  # and why
        self.is_finished = False
        self.failure: Exception | None = None
        # What the engine has of the photos, and what the window waits for.
        self.measured: set[int] = set()
        self.small: set[int] = set()
        self.large: list[int] = []
        self.wanted_small: Sequence[int] = ()
        self.wanted_large: Sequence[int] = ()  # the first at once, the others when there is time
        self._passed_over: set[int] = set()  # unreadable, gray, or no picture
        self._needed: Sequence[int] = ()
        self._gimp, self._may_go_on, self._is_stopped = threading.Lock(), threading.Event(), False
        self._thread = threading.Thread(target=self._run, daemon=True)

    def start(self) -> None:
        self._may_go_on.set()
        self._thread.start()

    def stop(self) -> None:
        self._is_stopped = True
        if self._thread.is_alive():
            self._thread.join()

    @contextmanager
    def paused(self) -> Iterator[None]:
        self._may_go_on.clear()
        try:
            with self._gimp:
                yield
        finally:
            self._may_go_on.set()

    def until_measured(self, photos: Sequence[int], on_wait: Callable[[int, int], None]) -> Iterator[None]:
        """A resumed review has not measured them yet. `on_wait` is told how many are, and of how many."""
        self._needed = photos
        while missing := [each for each in photos if each not in self.measured]:
            if self.failure:
                raise self.failure
            if missing[0] in self._passed_over:
                raise Problem(plain(f"{self.files[missing[0]].name}: {self.why_missing(missing[0])}"))
            on_wait(len(photos) - len(missing), len(photos))
            time.sleep(_PAUSE)
            yield

    def why_missing(self, photo: int) -> str:
        return self.unreadable.get(photo) or _("it has changed since it was reviewed; review it again")

    def _run(self) -> None:
        try:
            folder = self._whole_folder()
            while self._may_go_on.wait() and not self._is_stopped:
                has_served = self._serve_window()
                if not self.is_finished:
                    next(folder, None)
                elif not (has_served or self._open_first(self.wanted_large, self.large, self._keep_large)):
                    time.sleep(_PAUSE)
        except Exception as failure:  # the window raises it
            self.failure = failure

    def _whole_folder(self) -> Iterator[None]:
        engine = self._engine.do_patiently
        yield from self._measuring(self._due)
        self.total += len(others := engine.unmeasured_in_review())
        yield from self._measuring(others)
        engine.conclude_review()
        self.is_finished = True

    def _measuring(self, photos: Sequence[int]) -> Iterator[None]:
        for photo in photos:
            self._open_first([photo], self.measured, self._measure)
            self.done += 1
            yield

    def _serve_window(self) -> bool:
        return (
            self._open_first(self._needed, self.measured, self._measure)
            or self._open_first(self.wanted_large[:1], self.large, self._keep_large)
            or self._open_first(self.wanted_small, self.small, self._keep_small)
        )

    def _open_first(
        self, photos: Sequence[int], have: Container[int], use: Callable[[int, Path, Picture], None]
    ) -> bool:
        """False if none is missing."""
        photo = next((each for each in photos if each not in have and each not in self._passed_over), None)
        if photo is None:
            return False
        with self._gimp:
            cause = try_measuring(
                self._engine, self.files[photo], partial(use, photo), partial(self._add_gray, photo)
            )
        if cause:
            self.unreadable[photo] = cause
        if photo not in have:
            self._passed_over.add(photo)
        return True

    def _measure(self, photo: int, file: Path, picture: Picture) -> None:
        self._batch.measure(file, picture)
        self._engine.do_patiently.add_to_review(photo)
        self.small.add(photo)
        self.measured.add(photo)

    def _add_gray(self, photo: int, _file: Path) -> None:
        self._engine.do_patiently.add_gray_to_review(photo)

    def _keep_small(self, photo: int, _file: Path, picture: Picture) -> None:
        picture.measure()
        self._engine.do_patiently.keep_for_review(photo, large=False)
        self.small.add(photo)

    def _keep_large(self, photo: int, _file: Path, picture: Picture) -> None:
        picture.measure(_LARGE_PIXELS)
        self.large[:] = self._engine.do_patiently.keep_for_review(photo, large=True)
        self.small.add(photo)
