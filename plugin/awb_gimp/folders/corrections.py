"""Says which correction each picture of a batch gets."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from .. import arguments, catalog
from ..engine import Engine
from ..engine_types import Summary
from ..language import _
from ..libraries import Gimp
from ..problem import EngineLost, Problem
from .opening import in_turn, opened, unusable
from .picture import SLOT, Picture
from .report import printable


class Corrections:
    def __init__(self, engine: Engine, config: Gimp.ProcedureConfig) -> None:
        self._engine, self._config = engine, config
        self._method = catalog.methods()[config.get_property("method")]
        self._frames: dict[Path, int] = {}
        self.groups: list[list[Path]] = []  # of photos that were estimated together
        same_as = path_of(config, "same-as")
        self._for_all = self._learn_from(same_as) if same_as else None

    def prepare(self, files: Sequence[Path]) -> None:
        """Measure the files whose corrections depend on each other."""
        if self._for_all or (span := self._config.get_property("smooth")) <= 1:
            return
        for file in in_turn(files, _("Measuring: {file} ({number} of {count})")):
            try:
                with suppress(OSError), opened(self._engine, file) as picture:
                    if picture and picture.has_colours:
                        self._estimate(picture)
                        self._frames[file] = self._engine.do.add_frame(slot=SLOT)
            except EngineLost:
                raise
            except Problem:  # it fails again in its turn, and is reported then
                continue
        self._engine.do_patiently.smooth(span=span)

    def settled(self, file: Path) -> Summary | None:
        """The correction, put into the slot, if it is known after `prepare` without opening the file."""
        if file in self._frames:
            return self._engine.do.take_frame(frame=self._frames[file], slot=SLOT)
        return self._for_all

    def correction_for(self, file: Path, picture: Picture) -> Summary | None:
        """It is put into the slot. None leaves the picture as it is."""
        if correction := self.settled(file):
            return correction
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
            with opened(self._engine, file) as picture:
                if picture is None:
                    return self._engine.do.load(file.read_bytes(), slot=SLOT)
                if not picture.has_colours:
                    raise Problem(_("it is a gray picture; choose one in colour"))
                return self._estimate(picture)
        except OSError as error:
            raise unusable(error.filename, error.strerror) from None
        except Problem as problem:
            message = _("{file} cannot give the series its correction: {cause}")
            raise Problem(printable(message.format(file=file.name, cause=problem))) from None


def path_of(config: Gimp.ProcedureConfig, argument: str) -> Path | None:
    file = config.get_property(argument)
    return Path(file.get_path()) if file and file.get_path() else None
