"""Balances the pictures of a folder."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import zip_longest
from pathlib import Path
from typing import Protocol

from ..engine import Engine
from ..engine_types import Chosen, FileStep, Summary
from ..language import _
from ..libraries import Gimp
from ..problem import EngineLost, Problem, Refusal, sentence
from .jpeg import decode_ahead
from .opening import in_turn, opened, try_measuring, unusable
from .photo import unless_refused
from .picture import SLOT, Picture
from .report import Report, plain
from .request import arguments_of, path_of

DEFAULT_FOLDER = "balanced"


class Reviewed(Protocol):
    """What the user has just decided. It goes before what a stopped run had in mind."""

    groups: dict[int, list[Path]]

    def correction_for(self, file: Path, picture: Picture) -> Summary | None:
        """It is put into the slot, not yet brightened. None leaves the picture as it is."""

    def brighten_for(self, file: Path) -> float: ...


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
        self._indexes = {file: index for index, file in enumerate(self._files)}
        try:
            self._steps = self._plan()
            self._measure_ahead(jointly=False)
        except Refusal as refusal:  # it may name a file
            raise Problem(plain(str(refusal))) from None
        # Results of an earlier run are left out, in whichever folder they lie.
        self.files = [
            file for file, step in zip(self._files, self._steps, strict=True) if step["is_measurable"]
        ]

    def measure(self, file: Path, picture: Picture) -> None:
        """Bring the file into the engine's view."""
        picture.measure()
        self._engine.do.view_file(picture.size)

    def run(self, reviewed: Reviewed | None = None, replace: Sequence[Path] = ()) -> Report:
        """The results of the files in `replace` exist, and are written anew."""
        try:
            self.target.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unusable(error.filename, error.strerror) from None
        self._engine.do.write_anew([self._indexes[file] for file in replace])
        self._report.existing -= len(replace)
        groups = reviewed.groups if reviewed else self._measure_ahead(jointly=True)
        self._report.groups = {number: list(map(self._name, files)) for number, files in groups.items()}
        due = self._engine.do.files_in_turn()
        turns = in_turn([self._files[each] for each in due], _("White balance: {file} ({number} of {count})"))
        for file, following in zip_longest(turns, due[1:]):
            with self._failure_noted(file):
                self._balance(file, reviewed, following)
        for path, note in self._engine.do_patiently.finish_files():
            self._report.remark(path, [], [note])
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
        steps = self._engine.do_patiently.plan_files(
            pairs,
            str(self.target),
            arguments_of(self._config),
            self._overwrite,
            self._config.get_property("again"),
        )
        for file, step in zip(self._files, steps, strict=True):
            if not (step["is_due"] or step["refusal"]):
                self._report.remark(self._name(file), [], step["notes"])
            if step["offers_again"]:
                self._report.corrected_before += 1
            elif step["is_done"] and step["in_place"]:
                self._report.resumed += 1
            elif step["is_done"]:
                self._report.existing += 1
        return steps

    def _measure_ahead(self, jointly: bool) -> dict[int, list[Path]]:
        """Returns the groups that were found."""
        engine, observed = self._engine.do_patiently, []

        def observe(file: Path, picture: Picture) -> None:
            self.measure(file, picture)
            engine.observe(picture.notes)
            observed.append(file)

        files = [Path(each) for each in engine.to_measure(jointly)]
        for file in in_turn(files, _("Measuring: {file} ({number} of {count})")):
            observed.clear()
            cause = try_measuring(self._engine, file, observe)
            if not observed:
                engine.pass_over(cause)
        return {number: [self._files[each] for each in members] for number, members in engine.learn()}

    def _choose(self, file: Path, picture: Picture, needs_view: bool, reviewed: Reviewed | None) -> Chosen:
        index, engine = self._indexes[file], self._engine.do_patiently
        if picture.is_gray:
            return engine.choose(index, SLOT, is_gray=True)
        if not picture.has_colours or (reviewed and not reviewed.correction_for(file, picture)):
            return {"correction": None, "notes": [], "mark": ""}
        brighten = reviewed.brighten_for(file) if reviewed else None
        if brighten if reviewed else needs_view:
            self.measure(file, picture)
        return engine.choose(index, SLOT, is_gray=False, reviewed=brighten)

    def _balance(self, file: Path, reviewed: Reviewed | None, following: int | None) -> None:
        index = self._indexes[file]
        in_place, notes = self._steps[index]["in_place"], []
        needs_view = self._begin(index)
        with opened(self._engine, file) as picture:
            if picture is None:
                self._report.not_pictures += 1
                return
            chosen = self._choose(file, picture, needs_view, reviewed)
            correction = chosen["correction"]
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
                        picture.save(partial, chosen["mark"])
                    else:  # saving again could only lose something
                        shutil.copyfile(file, partial)
                    if in_place:
                        self._refuse(picture.losses)
                    notes = self._engine.do_patiently.put_in_place(index, str(partial))
                finally:
                    with suppress(OSError):
                        partial.unlink()
        self._report.remark(
            self._name(file), picture.losses if changes else [], picture.notes + chosen["notes"] + notes
        )
        self._report.written += 1
        self._report.unchanged += not changes

    def _begin(self, index: int) -> bool:
        return self._engine.do_patiently.begin_file(index, self._config.get_property("keep-dates"))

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
