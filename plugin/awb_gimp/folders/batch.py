"""Balances the pictures of a folder."""

import os
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from .. import arguments, catalog
from ..engine import Engine
from ..engine_types import Summary
from ..language import _
from ..libraries import Gimp
from ..problem import EngineLost, Problem, sentence
from . import document
from .photo import Photo
from .picture import SLOT, Picture
from .report import Report, printable
from .safe_writing import partial_file

DEFAULT_FOLDER = "balanced"

# A file with one of these counts as a picture even if it is broken, so that it fails aloud.
_PHOTO_SUFFIXES = (*(".jpg", ".jpeg", ".png", ".tif", ".tiff", ".webp"), *(".heic", ".heif", ".avif", ".jxl"))


class Batch:
    def __init__(self, engine: Engine, config: Gimp.ProcedureConfig) -> None:
        self._engine, self._config = engine, config
        self._method = catalog.methods()[config.get_property("method")]
        self._overwrite = config.get_property("overwrite")
        source = self._path("input-folder")
        if source is None:
            raise Problem(_("No input folder was given. Choose the folder that holds the pictures."))
        if not source.is_dir():
            message = _("{folder} is not a folder. Choose the folder that holds the pictures.")
            raise Problem(message.format(folder=printable(str(source))))
        self._source, self._target = source, self._path("output-folder") or source / DEFAULT_FOLDER
        if self._target.exists() and self._target.samefile(source) and not self._overwrite:
            raise Problem(_("The output folder is the input folder. Choose another, or allow overwriting."))
        self._report = Report(self._target)
        self._for_all: Summary | None = None
        self._frames: dict[Path, int] = {}

    def run(self) -> Report:
        # Otherwise GIMP would open a message for each broken file.
        Gimp.get_plug_in().set_pdb_error_handler(Gimp.PDBErrorHandler.PLUGIN)
        files = self._list()
        try:
            if same_as := self._path("same-as"):
                self._for_all = self._learn_from(same_as)
            self._target.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise _unusable(error.filename, error.strerror) from None
        if not same_as and (span := self._config.get_property("smooth")) > 1:
            self._smooth(files, span)
        for file in self._in_turn(files, _("White balance: {file} ({number} of {count})")):
            with self._failure_noted(file, self._report):
                self._balance(file)
        Gimp.progress_end()
        return self._report

    def _list(self) -> list[Path]:
        subfolders = self._config.get_property("subfolders")
        found = self._engine.do_patiently.list_files(str(self._source), subfolders, avoid=str(self._target))
        for folder, cause in found["unlisted"].items():
            if Path(folder) == self._source:
                raise _unusable(folder, cause)
            self._report.failures.append((self._name(Path(folder)), cause))
        self._report.raw = [self._name(Path(each)) for each in found["raw"]]
        return [Path(each) for each in found["files"]]

    def _smooth(self, files: list[Path], span: int) -> None:
        for file in self._in_turn(files, _("Measuring: {file} ({number} of {count})")):
            # A file that fails here fails again in its turn, and is reported then.
            with self._failure_noted(file, Report(self._target)), self._opened(file) as picture:
                if picture and picture.has_colours:
                    self._estimate(picture)
                    self._frames[file] = self._engine.do.add_frame(slot=SLOT)
        self._engine.do_patiently.smooth(span=span)

    def _balance(self, file: Path) -> None:
        target = self._target / file.relative_to(self._source)
        if os.path.lexists(target) and not self._overwrite:
            raise FileExistsError(target)
        keeps_dates = self._config.get_property("keep-dates")
        dates = self._engine.do.dates_of(path=str(file)) if keeps_dates else None  # reading changes one
        in_place = target.exists() and target.samefile(file)
        with self._opened(file) as picture:
            if picture is None:
                self._report.not_pictures += 1
                return
            correction = self._correction_for(file, picture)
            changes = correction is not None and not correction["is_identity"]
            if correction and changes:
                picture.correct(correction["varies"])
            if changes or not in_place:
                with partial_file(target, self._overwrite) as partial:
                    if changes:
                        picture.save(partial)
                    else:  # saving again could only lose something
                        shutil.copyfile(file, partial)
                    if in_place:
                        self._refuse(picture.losses)
                    if dates:
                        self._engine.do.set_dates(path=str(partial), dates=dates)
        self._report.remark(self._name(file), picture.losses if changes else [], picture.notes)
        self._report.written += 1
        self._report.unchanged += not changes

    def _correction_for(self, file: Path, picture: Picture) -> Summary | None:
        """It is put into the slot."""
        if not picture.has_colours:
            return None
        if self._for_all:
            return self._for_all
        if file in self._frames:
            return self._engine.do.take_frame(frame=self._frames[file], slot=SLOT)
        correction = self._estimate(picture)
        if note := correction["details"].get("note"):
            picture.notes.append(_(note))
        return correction

    def _estimate(self, picture: Picture) -> Summary:
        picture.measure()
        options = arguments.options_of(self._config, self._method, picture.image.get_layers()[0])
        options = picture.in_own_space(options)
        return self._engine.do.estimate(slot=SLOT, method=self._method.id, options=options)

    def _learn_from(self, file: Path) -> Summary:
        try:
            with self._opened(file) as picture:
                if picture is None:
                    return self._engine.do.load(file.read_bytes(), slot=SLOT)
                if not picture.has_colours:
                    raise Problem(_("it is a gray picture; choose one in colour"))
                return self._estimate(picture)
        except Problem as problem:
            message = _("{file} cannot give the series its correction: {cause}")
            raise Problem(printable(message.format(file=file.name, cause=problem))) from None

    def _refuse(self, losses: list[str]) -> None:
        if losses and not self._config.get_property("allow-loss"):
            message = _(
                "replacing it would lose something for good ({losses}); "
                "save into another folder, or tick “Allow loss in originals”"
            )
            raise Problem(message.format(losses="; ".join(losses)))

    @contextmanager
    def _opened(self, file: Path) -> Iterator[Picture | None]:
        """None if it is no picture. A photo is known by its content."""
        suffix, kind = (
            file.suffix.lower(),
            self._engine.do_patiently.kind_of_file(path=str(file)),
        )
        picture: Picture
        if kind and (kind != "heif" or suffix in _PHOTO_SUFFIXES):  # videos start as a HEIC does
            picture = Photo(self._engine)
        elif suffix not in (*_PHOTO_SUFFIXES, *document.SUFFIXES):
            yield None
            return
        elif not file.stat().st_size:
            raise Problem(_("the file is empty; copy or download it again"))
        elif suffix in _PHOTO_SUFFIXES:
            raise Problem(
                _("it is not the kind of picture that its name says; open it in GIMP and export it")
            )
        else:
            picture = document.Document(self._engine)
        with closing(picture):
            picture.open(file)
            yield picture

    @contextmanager
    def _failure_noted(self, file: Path, report: Report) -> Iterator[None]:
        try:
            yield
        except FileExistsError:
            report.existing += 1
        except EngineLost as lost:
            stopped = _("Stopped at {file}.").format(file=printable(self._name(file)))
            raise Problem(f"{lost}\n{stopped}\n{self._report}") from None
        except (Problem, OSError) as error:
            cause = getattr(error, "strerror", None) or str(error)
            report.failures.append((self._name(file), sentence(cause)))

    def _in_turn(self, files: list[Path], progress: str) -> Iterator[Path]:
        for done, file in enumerate(files):
            Gimp.progress_init(printable(progress.format(file=file.name, number=done + 1, count=len(files))))
            Gimp.progress_update(done / len(files))
            yield file

    def _name(self, file: Path) -> str:
        return str(file.relative_to(self._source))

    def _path(self, argument: str) -> Path | None:
        file = self._config.get_property(argument)
        return Path(file.get_path()) if file and file.get_path() else None


def _unusable(path: str, cause: str | None) -> Problem:
    return Problem(
        printable(_("{path} cannot be used: {cause}. Choose another.").format(path=path, cause=cause))
    )
