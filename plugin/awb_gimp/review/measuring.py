"""Measures the folder's photos on a thread, so that the window stays alive."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..catalog import AUTO
from ..engine import Engine
from ..folders.batch import Batch
from ..folders.estimator import Estimator
from ..folders.opening import try_measuring
from ..folders.picture import SLOT, Picture


class Measuring:
    """GIMP answers one thread at a time: while this runs, other calls to GIMP belong inside `paused`."""

    def __init__(self, engine: Engine, batch: Batch, estimator: Estimator) -> None:
        self._engine, self._batch, self._estimator = engine, batch, estimator
        self.files: list[Path] = []  # by the photos' numbers in the review
        self.done, self.total = 0, len(batch.files)
        self.unreadable: dict[Path, str] = {}  # and why
        self.is_finished = False
        self.failure: Exception | None = None
        self._gimp, self._may_go_on, self._is_stopped = threading.Lock(), threading.Event(), False
        self._thread = threading.Thread(target=self._run, daemon=True)

    @contextmanager
    def running(self) -> Iterator[None]:
        self._may_go_on.set()
        self._thread.start()
        try:
            yield
        finally:
            self._is_stopped = True
            self._thread.join()

    @contextmanager
    def paused(self) -> Iterator[None]:
        self._may_go_on.clear()
        try:
            with self._gimp:
                yield
        finally:
            self._may_go_on.set()

    def _run(self) -> None:
        try:
            for file in self._batch.files:
                self._may_go_on.wait()
                if self._is_stopped:
                    return
                with self._gimp:
                    if cause := try_measuring(self._engine, file, self._add, self._add_gray):
                        self.unreadable[file] = cause
                self.done += 1
            self._conclude()
            self.is_finished = True
        except Exception as failure:  # the window raises it
            self.failure = failure

    def _add(self, file: Path, picture: Picture) -> None:
        estimator, engine = self._estimator, self._engine.do_patiently
        name = self._name(file)
        if estimator.is_by_method and not estimator.smooths:
            engine.add_to_review(str(file), name, estimator.method.id, estimator.measure(picture))
        else:
            if estimator.for_all:
                picture.measure()
            else:
                estimator.estimate(picture)
            engine.add_to_review(str(file), name, AUTO, {}, SLOT)
            if estimator.smooths:
                engine.add_frame(SLOT)
        self.files.append(file)

    def _add_gray(self, file: Path) -> None:
        self._engine.do_patiently.add_gray_to_review(str(file), self._name(file))

    def _name(self, file: Path) -> str:
        return str(file.relative_to(self._batch.source))

    def _conclude(self) -> None:
        engine = self._engine.do_patiently
        if self._estimator.smooths:
            engine.smooth(self._estimator.span)
            for photo in range(len(self.files)):
                engine.take_frame(photo, SLOT)
                engine.propose(photo, SLOT)
        elif self._estimator.groups:
            engine.group_review()
