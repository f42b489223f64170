"""What a run does with one file, apart from correcting its pixels."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from ..containers import read_mark
from ..errors import Error
from . import records, sidecars
from .fingerprints import digest, fingerprint
from .marks import Mark


@dataclass(eq=False)
class Step:
    """One file of a `Plan`. It is written unless it `is_done`, `is_left_out` or has a `refusal`."""

    source: Path
    target: Path
    in_place: bool = False
    is_numbered: bool = False
    is_done: bool = False  # by an earlier run
    is_alike: bool = False  # an earlier run corrected it in place as this one would
    is_left_out: bool = False  # it is no picture of its own, and the `notes` say why
    offers_again: bool = False  # it is done in place, but not by a run that this one resumes
    refusal: Error | None = None
    notes: list[str] = field(default_factory=list)
    overwrite: bool = False
    sidecars: list[tuple[Path, Path]] = field(default_factory=list)
    _planned_for: object = None  # see `note_state`
    _mark: str = ""
    _original: str = ""  # the source's fingerprint, once it is known

    @property
    def is_due(self) -> bool:
        return not (self.is_done or self.is_left_out or self.refusal)

    @property
    def is_measurable(self) -> bool:
        """Whether the source may be measured for the sake of others."""
        return not (self.is_left_out or (self.in_place and self.is_done))

    def note_state(self) -> None:
        """If an editor or a second run writes the source from now on, it is not replaced."""
        self._planned_for = self._state() if self.in_place else None

    def marked(self, mark: Mark) -> str:
        """The text of the mark that the result is to carry."""
        self._original = fingerprint(self.source)
        self._mark = replace(mark, original=self._original).text
        return self._mark

    def before_naming(self, result: Path) -> None:
        """Call this with the finished `result`. What it does must not be missing if that has its name."""
        mark, self._mark = self._mark, ""  # or memory would grow with the folder
        if self.in_place:
            if read_mark(result) == mark:
                record = records.Corrected(digest(mark), is_marked=True)
            else:
                record = records.Corrected(fingerprint(result), mark=mark)
            if self._state() != self._planned_for:
                raise Error("something else changed it during this run, so it is left as it is; run again")
            records.keep_beside(record, self.source)
            return
        for sidecar, target in self.sidecars:
            self.notes += sidecars.copy(sidecar, target, self.overwrite)
        origin = records.Origin(
            fingerprint(result),
            source=records.key_of(self.source),
            source_content=self._original or fingerprint(self.source),
            source_size=self.source.stat().st_size,
            is_numbered=self.is_numbered,
        )
        records.keep(origin, self.target)

    def _state(self) -> object:
        """Another run may keep the size and the dates, but it leaves a mark or a record."""
        try:
            status = self.source.stat()
        except OSError:
            return None
        if mark := read_mark(self.source):
            return status.st_size, status.st_mtime_ns, mark
        record = records.read(records.Corrected, self.source)
        return status.st_size, status.st_mtime_ns, record and record.content
