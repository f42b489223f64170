"""Balances the pictures of a folder."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path

from ..engine import Engine
from ..engine_types import FileStep, Summary
from ..language import _
from ..libraries import Gimp
from ..problem import EngineLost, Problem, sentence
from .corrections import Corrections
from .estimator import path_of
from .jpeg import decode_ahead
from .opening import in_turn, opened, unusable
from .photo import unless_refused
from .picture import SLOT, Picture
from .recipe import recipe_of
from .report import Report, plain

DEFAULT_FOLDER = "balanced"


class Batch:
    def __init__(self, engine: Engine, config: Gimp.ProcedureConfig) -> None:
        self._engine, self._config = engine, config
        self._overwrite = config.get_property("overwrite")
        source = path_of(config, "input-folder")
        if source is None:
            raise Problem(_("No input folder was given. Choose the folder that holds the pictures."))
        if not source.is_dir():
            message = _("{folder} is not a folder. Choose the folder that holds the pictures.")
            raise Problem(message.format(folder=plain(str(source))))
        self.source, self.target = source, path_of(config, "output-folder") or source / DEFAULT_FOLDER
        if self.target.exists() and self.target.samefile(source) and not self._overwrite:
            raise Problem(_("The output folder is the input folder. Choose another, or allow overwriting."))
        self._report = Report(self.target)
        # Otherwise GIMP would open a message for each broken file.
        Gimp.get_plug_in().set_pdb_error_handler(Gimp.PDBErrorHandler.PLUGIN)
        self._files = self._list()
        self._steps = self._plan()
        # Results of an earlier run are left out, in whichever folder they lie.
        self.files = [
            file for file, step in zip(self._files, self._steps, strict=True) if step["shows_its_light"]
        ]

    @property
    def existing(self) -> int:
        """How many files will be skipped, since their results are there."""
        return self._report.existing

    def run(self, corrections: Corrections, is_reviewed: bool = False) -> Report:
        """What the user has just reviewed goes before what a stopped run had in mind."""
        try:
            self.target.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unusable(error.filename, error.strerror) from None
        due = {file: index for index, file in enumerate(self._files) if self._steps[index]["is_due"]}
        if due:
            corrections.prepare(self.files)
        self._report.groups = [[self._name(file) for file in group] for group in corrections.groups]
        for file, index in due.items():
            if self._steps[index]["in_place"] and not is_reviewed and corrections.settled(file):
                self._engine.do_patiently.intend(index, SLOT)

        def correction_for(file: Path, picture: Picture) -> Summary | None:
            recalled = None if is_reviewed else self._engine.do_patiently.recall(due[file], SLOT)
            return recalled or corrections.correction_for(file, picture)

        in_order = sorted(due, key=lambda file: self._steps[due[file]]["goes_last"])
        following = {file: due[after] for file, after in pairwise(in_order)}
        for file in in_turn(in_order, _("White balance: {file} ({number} of {count})")):
            with self._failure_noted(file):
                self._balance(file, due[file], correction_for, following.get(file))
        self._engine.do_patiently.finish_files()
        Gimp.progress_end()
        return self._report

    def _list(self) -> list[Path]:
        subfolders = self._config.get_property("subfolders")
        found = self._engine.do_patiently.list_folder(str(self.source), subfolders, avoid=str(self.target))
        for folder, cause in found["unlisted"].items():
            if Path(folder) == self.source:
                raise unusable(folder, cause)
            self._report.failures.append((self._name(Path(folder)), cause))
        self._report.skipped = [(self._name(Path(each)), why) for each, why in found["skipped"].items()]
        self._report.raw = [self._name(Path(each)) for each in found["raw"]]
        return [Path(each) for each in found["files"]]

    def _plan(self) -> list[FileStep]:
        pairs = [(str(file), str(self.target / file.relative_to(self.source))) for file in self._files]
        steps, left = self._engine.do_patiently.plan_files(
            pairs,
            *recipe_of(self._config),
            overwrite=self._overwrite,
            again=self._config.get_property("again"),
        )
        for path, note in left.items():
            self._report.remark(path, [], [note])
        for file, step in zip(self._files, steps, strict=True):
            if step["refusal"]:
                self._report.failures.append((self._name(file), sentence(step["refusal"])))
            elif not step["is_due"]:
                self._report.remark(self._name(file), [], step["notes"])
            if step["offers_again"]:
                self._report.corrected_before += 1
            elif step["is_done"] and step["in_place"]:
                self._report.resumed += 1
            elif step["is_done"]:
                self._report.existing += 1
        return steps

    def _balance(
        self,
        file: Path,
        index: int,
        correction_for: Callable[[Path, Picture], Summary | None],
        following: int | None,
    ) -> None:
        in_place, notes = self._steps[index]["in_place"], []
        self._begin(index)
        with opened(self._engine, file) as picture:
            if picture is None:
                self._report.not_pictures += 1
                return
            correction = correction_for(file, picture) if picture.has_colours else None
            changes = correction is not None and not correction["is_identity"]
            if changes and in_place:
                picture.examine(file)
            if correction and changes:
                picture.correct(correction["varies"])
                if following is not None:  # GIMP's exporter leaves the other cores idle
                    with unless_refused():
                        self._begin(following)
                        decode_ahead(self._engine, self._files[following])
            if changes or not in_place:
                partial = Path(self._engine.do_patiently.partial_for(index))
                try:
                    if changes:
                        picture.save(partial)
                    else:  # saving again could only lose something
                        shutil.copyfile(file, partial)
                    if in_place:
                        self._refuse(picture.losses)
                    notes = self._engine.do_patiently.put_in_place(index, str(partial))
                finally:
                    with suppress(OSError):
                        partial.unlink()
        self._report.remark(self._name(file), picture.losses if changes else [], picture.notes + notes)
        self._report.written += 1
        self._report.unchanged += not changes

    def _begin(self, index: int) -> None:
        self._engine.do_patiently.begin_file(index, self._config.get_property("keep-dates"))

    def _refuse(self, losses: list[str]) -> None:
        if losses and not self._config.get_property("allow-loss"):
            message = _(
                "replacing it would lose something for good ({losses}); "
                "save into another folder, or tick “Allow loss in originals”"
            )
            raise Problem(message.format(losses="; ".join(losses)))

    @contextmanager
    def _failure_noted(self, file: Path) -> Iterator[None]:
        try:
            yield
        except EngineLost as lost:
            stopped = _("Stopped at {file}.").format(file=self._name(file))
            raise Problem(f"{lost}\n{stopped}\n{self._report}") from None
        except (Problem, OSError) as error:
            cause = getattr(error, "strerror", None) or str(error)
            self._report.failures.append((self._name(file), sentence(cause)))

    def _name(self, file: Path) -> str:
        return plain(str(file.relative_to(self.source)))
