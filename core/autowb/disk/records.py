"""What a run notes about a file, where the file's own mark cannot say it.

A record is made before its file takes its name, and counts only while that file has the content that it
describes. So a run may be killed at any moment. Until a run in place ends, its records lie in a hidden folder
beside the photos, and travel with them. The few that are needed after that are in the `history`.
"""

import json
import mmap
import os
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from ..containers import read_mark
from . import history
from .fingerprints import digest, fingerprint, pixel_digest
from .marks import Mark
from .places import StrPath, identity

UNFINISHED = ".autowb-unfinished"
_TRIES = 3  # another run may remove the folder, finding it empty
_LEAST_LANDMARKS = 4


@dataclass(frozen=True)
class Record:
    content: str  # a digest of the file that it is about
    is_unfinished: bool = False


@dataclass(frozen=True)
class Origin(Record):
    """The file is another picture's result."""

    source: str = ""  # see `key_of`
    source_content: str = ""
    source_size: int = 0
    is_numbered: bool = False


@dataclass(frozen=True)
class Corrected(Record):
    """The file was corrected in place. If it `is_marked`, its `content` is the digest of its mark."""

    is_marked: bool = False
    mark: str = ""  # for which the file had no room
    # Only 1.2.0 wrote these: a digest of its settings, and snippets of the coded pixels.
    recipe: str = ""
    landmarks: list[str] = field(default_factory=list)

    def describes(self, path: Path) -> bool:
        return not self.is_marked and (fingerprint(path) == self.content or _shows(path, self.landmarks))


@dataclass(frozen=True)
class Intended(Record):
    """The correction that the file is to get, which cannot be measured again once its fellows have theirs."""

    recipe: str = ""  # the request's digest
    correction: str = ""


Kind = TypeVar("Kind", bound=Record)


class EarlierRuns:
    """What earlier runs in place did, or meant to do. It finds a photo that was renamed after a stop."""

    def __init__(self) -> None:
        self._notes = cache(_notes_by_content)
        self._has_unmarked = cache(
            lambda at: not all(each.is_marked for each in self._notes(Corrected, at).values())
        )

    def mark_of(self, photo: Path) -> tuple[Mark, bool] | None:
        """With it comes whether its run was stopped. None for an original."""
        folder = _beside(Corrected, photo).parent
        if text := read_mark(photo):
            return Mark.parse(text), digest(text) in self._notes(Corrected, folder)
        own = _read_note(Corrected, _beside(Corrected, photo)), _from_history(Corrected, photo)
        record = next((each for each in own if each and each.describes(photo)), None)
        may_be_renamed = not record and self._has_unmarked(folder)
        if may_be_renamed and (record := self._notes(Corrected, folder).get(fingerprint(photo))):
            keep(record, photo)
        return (Mark.parse(record.mark), record.is_unfinished) if record else None

    def intended_for(self, photo: Path, target: Path, recipe: str) -> Intended | None:
        own, notes = read(Intended, target), self._notes(Intended, _beside(Intended, target).parent)
        if own or notes:
            content = pixel_digest(photo)
            for record in own, notes.get(content):
                if record and (record.content, record.recipe) == (content, recipe):
                    return record
        # 1.2.0 went by all of a file's bytes, and its recipe cannot be compared.
        return own if own and own.is_unfinished and own.content == fingerprint(photo) else None


def intended_for_result(photo: Path, recipe: str) -> Intended | None:
    """What a photo got that has been corrected in place. The recipe of 1.2.0 cannot be compared."""
    record, corrected = read(Intended, photo), read(Corrected, photo)
    return record if record and record.recipe in (recipe, corrected and corrected.recipe) else None


def key_of(path: Path) -> str:
    return digest(identity(path))


def read(kind: type[Kind], path: Path) -> Kind | None:
    return _read_note(kind, _beside(kind, path)) or _from_history(kind, path)


def is_a_result(path: Path) -> bool:
    """Whether the file is just as a run wrote it, from another."""
    origin = read(Origin, path) if os.path.isfile(path) else None
    return origin is not None and origin.content == fingerprint(path)


def without_results(files: Iterable[Path], pairs: Iterable[tuple[StrPath, StrPath]]) -> list[Path]:
    """The files, apart from what an earlier run of these sources and targets wrote into the same folders."""
    runs = {(key_of(Path(source)), identity(Path(target).parent)) for source, target in pairs}

    def is_ours(file: Path) -> bool:
        origin = read(Origin, file)
        return origin is not None and (origin.source, identity(file.parent)) in runs and is_a_result(file)

    return [file for file in files if not is_ours(file)]


def keep(record: Record, path: Path) -> bool:
    """False if the history cannot be written."""
    return history.put(_key(type(record), path), _fields(record))


def keep_beside(record: Record, path: Path) -> None:
    """Raises `OSError`: without its record, an original must not be replaced."""
    note = _beside(type(record), path)
    for tries_left in reversed(range(_TRIES)):
        try:
            note.parent.mkdir(exist_ok=True)
            with note.open("w", encoding="ascii") as file:
                json.dump(_fields(record), file)
                file.flush()
                os.fsync(file.fileno())
        except FileNotFoundError:
            if not tries_left:
                raise
        else:
            return


def finish(paths: Collection[Path], references: Collection[Path]) -> list[Path]:
    """Move what no mark says to the history. Returns the corrected files for which that failed."""
    forgotten = []
    for path in paths:
        corrected, intended = (_read_note(kind, _beside(kind, path)) for kind in (Corrected, Intended))
        if isinstance(corrected, Corrected) and corrected.describes(path) and not keep(corrected, path):
            forgotten.append(path)
        if intended and (path in references or not corrected):
            keep(intended, path)
        for kind in Corrected, Intended:
            with suppress(OSError):
                _beside(kind, path).unlink()
    for folder in {_beside(Corrected, path).parent for path in paths}:
        with suppress(OSError):
            _drop_orphans(folder)
            folder.rmdir()
    return forgotten


def _drop_orphans(folder: Path) -> None:
    """The records of photos that were deleted or renamed after a run stopped."""
    if notes := [*folder.glob("*.corrected"), *folder.glob("*.intended")]:
        present = set(map(digest, os.listdir(folder.parent)))
        for note in notes:
            if note.stem not in present:
                note.unlink()


def _shows(path: Path, landmarks: list[str]) -> bool:
    """One may be missing, having lain in the metadata."""
    with suppress(OSError, ValueError):
        if len(landmarks) >= _LEAST_LANDMARKS:
            with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
                return sum(data.find(bytes.fromhex(each), 0) < 0 for each in landmarks) <= 1
    return False


def _notes_by_content(kind: type[Kind], folder: Path) -> dict[str, Kind]:
    notes = (_read_note(kind, each) for each in folder.glob(f"*.{kind.__name__.lower()}"))
    return {each.content: each for each in notes if each}


def _read_note(kind: type[Kind], note: Path) -> Kind | None:
    with suppress(OSError, ValueError, TypeError):
        return replace(kind(**json.loads(note.read_bytes())), is_unfinished=True)
    return None


def _from_history(kind: type[Kind], path: Path) -> Kind | None:
    with suppress(TypeError):
        return kind(**history.get(_key(kind, path)))
    return None


def _fields(record: Record) -> dict[str, Any]:
    return {name: value for name, value in asdict(record).items() if name != "is_unfinished"}


def _key(kind: type[Record], path: Path) -> str:
    return digest(kind.__name__, identity(path))


def _beside(kind: type[Record], path: Path) -> Path:
    real = Path(os.path.realpath(path))  # whose name may be too long to take a suffix
    return real.parent / UNFINISHED / f"{digest(real.name)}.{kind.__name__.lower()}"
