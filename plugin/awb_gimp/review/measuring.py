"""Measures the folder's photos on a thread, so that the window stays alive."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..engine import Engine
from ..folders.batch import Batch
from ..folders.opening import try_measuring
from ..folders.picture import Picture


class Measuring:
    """GIMP answers one thread at a time: while this runs, other calls to GIMP belong inside `paused`."""

    def __init__(self, engine: Engine, batch: Batch) -> None:
        self._engine, self._batch = engine, batch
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
            self._engine.do_patiently.conclude_review()
            self.is_finished = True
        except Exception as failure:  # the window raises it
            self.failure = failure

    def _add(self, file: Path, picture: Picture) -> None:
        self._batch.measure(file, picture)
        self._engine.do_patiently.add_to_review(str(file), self._name(file))
        self.files.append(file)

    def _add_gray(self, file: Path) -> None:
        self._engine.do_patiently.add_gray_to_review(str(file), self._name(file))

    def _name(self, file: Path) -> str:
        return str(file.relative_to(self._batch.source))
