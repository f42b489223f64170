"""Balances the pictures of a folder."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..engine import Engine
from ..language import _
from ..libraries import Gimp
from ..problem import EngineLost, Problem, sentence
from .corrections import Corrections, path_of
from .opening import in_turn, opened, unusable
from .report import Report, printable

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
            raise Problem(message.format(folder=printable(str(source))))
        self.source, self.target = source, path_of(config, "output-folder") or source / DEFAULT_FOLDER
        if self.target.exists() and self.target.samefile(source) and not self._overwrite:
            raise Problem(_("The output folder is the input folder. Choose another, or allow overwriting."))
        self._report = Report(self.target)
        # Otherwise GIMP would open a message for each broken file.
        Gimp.get_plug_in().set_pdb_error_handler(Gimp.PDBErrorHandler.PLUGIN)
        self.files = self._list()

    def run(self, corrections: Corrections) -> Report:
        try:
            self.target.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unusable(error.filename, error.strerror) from None
        corrections.prepare(self.files)
        self._report.groups = [[self._name(file) for file in group] for group in corrections.groups]
        for file in in_turn(self.files, _("White balance: {file} ({number} of {count})")):
            with self._failure_noted(file):
                self._balance(file, corrections)
        Gimp.progress_end()
        return self._report

    def _list(self) -> list[Path]:
        subfolders = self._config.get_property("subfolders")
        found = self._engine.do_patiently.list_folder(str(self.source), subfolders, avoid=str(self.target))
        for folder, cause in found["unlisted"].items():
            if Path(folder) == self.source:
                raise unusable(folder, cause)
            self._report.failures.append((self._name(Path(folder)), cause))
        self._report.raw = [self._name(Path(each)) for each in found["raw"]]
        return [Path(each) for each in found["files"]]

    def _balance(self, file: Path, corrections: Corrections) -> None:
        target = self.target / file.relative_to(self.source)
        if os.path.lexists(target) and not self._overwrite:
            raise FileExistsError(target)
        keeps_dates = self._config.get_property("keep-dates")
        dates = self._engine.do.dates_of(path=str(file)) if keeps_dates else None  # reading changes one
        in_place = target.exists() and target.samefile(file)
        with opened(self._engine, file) as picture:
            if picture is None:
                self._report.not_pictures += 1
                return
            correction = corrections.correction_for(file, picture) if picture.has_colours else None
            changes = correction is not None and not correction["is_identity"]
            if correction and changes:
                picture.correct(correction["varies"])
            if changes or not in_place:
                partial = Path(self._engine.do.partial_for(str(target)))
                try:
                    if changes:
                        picture.save(partial)
                    else:  # saving again could only lose something
                        shutil.copyfile(file, partial)
                    if in_place:
                        self._refuse(picture.losses)
                    self._engine.do_patiently.put_in_place(str(partial), str(target), self._overwrite, dates)
                finally:
                    partial.unlink(missing_ok=True)
        self._report.remark(self._name(file), picture.losses if changes else [], picture.notes)
        self._report.written += 1
        self._report.unchanged += not changes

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
        except FileExistsError:
            self._report.existing += 1
        except EngineLost as lost:
            stopped = _("Stopped at {file}.").format(file=printable(self._name(file)))
            raise Problem(f"{lost}\n{stopped}\n{self._report}") from None
        except (Problem, OSError) as error:
            cause = getattr(error, "strerror", None) or str(error)
            self._report.failures.append((self._name(file), sentence(cause)))

    def _name(self, file: Path) -> str:
        return str(file.relative_to(self.source))
