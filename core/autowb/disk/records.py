"""What a run notes about each file, so that the next one knows a result from an original.

A record is made before its file takes its name, and counts only while that file has the content that it
describes. So a run may be killed at any moment. Until a run in place ends, its records lie in a hidden folder
beside the photos, and travel with them; all others are in the `history`.
"""

import json
import os
import secrets
from collections import defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from . import history
from .fingerprints import digest, fingerprint, shows
from .places import StrPath, identity

UNFINISHED = ".autowb-unfinished"
_TRIES = 3  # another run may remove the folder, finding it empty


@dataclass(frozen=True)
class Record:
    content: str  # the fingerprint of the file that it is about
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
    """The file was corrected in place."""

    recipe: str = ""
    landmarks: list[str] = field(default_factory=list)

    def describes(self, path: Path) -> bool:
        return fingerprint(path) == self.content or shows(path, self.landmarks)


@dataclass(frozen=True)
class Intended(Record):
    """The correction that the file is to get, which cannot be measured again once its fellows have theirs."""

    recipe: str = ""
    correction: str = ""


Kind = TypeVar("Kind", bound=Record)


def key_of(path: Path) -> str:
    return digest(identity(path))


def read(kind: type[Kind], path: Path) -> Kind | None:
    with suppress(TypeError):
        return _read_note(kind, _beside(kind, path)) or kind(**history.get(_key(kind, path)))
    return None


def follow_renames(folder: Path, photos: Iterable[Path]) -> None:
    """Give a stopped run's records to those of the folder's `photos` that have been renamed since."""
    notes = folder / UNFINISHED
    if not notes.is_dir():
        return
    owners = {digest(name): folder / name for name in os.listdir(folder)}
    settled, loose = set(), defaultdict(list)
    for note in notes.glob("*.corrected"):
        record, owner = _read_note(Corrected, note), owners.get(note.stem)
        if record and owner and record.describes(owner):
            settled.add(note)
        elif record:
            loose[record.content].append(note)
    moves = {}
    for photo in photos if loose else ():
        if (own := _beside(Corrected, photo)) not in settled and (found := loose.get(fingerprint(photo))):
            # All step aside first, since one photo may have taken another's name.
            moves[own] = found.pop().replace(own.with_stem(secrets.token_hex(12)))
    for own, aside in moves.items():
        aside.replace(own)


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


def keep(record: Record, path: Path) -> None:
    history.put(_key(type(record), path), _fields(record))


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


def finish(paths: Collection[Path], references: Collection[Path]) -> None:
    """Move these files' records to the history. Only `references` need their correction once they have it."""
    for path in paths:
        corrected, intended = read(Corrected, path), read(Intended, path)
        if corrected and corrected.is_unfinished:
            keep(corrected, path)
        if (
            intended
            and intended.is_unfinished
            and (path in references or fingerprint(path) == intended.content)
        ):
            keep(intended, path)
        for kind in Corrected, Intended:
            with suppress(OSError):
                _beside(kind, path).unlink()
    for folder in {_beside(Corrected, path).parent for path in paths}:
        with suppress(OSError):
            _drop_orphans(folder)
            folder.rmdir()


def _drop_orphans(folder: Path) -> None:
    """The records of photos that were deleted after a run stopped."""
    if notes := [*folder.glob("*.corrected"), *folder.glob("*.intended")]:
        present = set(map(digest, os.listdir(folder.parent)))
        for note in notes:
            if note.stem not in present:
                note.unlink()


def _read_note(kind: type[Kind], note: Path) -> Kind | None:
    with suppress(OSError, ValueError, TypeError):
        return replace(kind(**json.loads(note.read_bytes())), is_unfinished=True)
    return None


def _fields(record: Record) -> dict[str, Any]:
    return {name: value for name, value in asdict(record).items() if name != "is_unfinished"}


def _key(kind: type[Record], path: Path) -> str:
    return digest(kind.__name__, identity(path))


def _beside(kind: type[Record], path: Path) -> Path:
    real = Path(os.path.realpath(path))  # whose name may be too long to take a suffix
    return real.parent / UNFINISHED / f"{digest(real.name)}.{kind.__name__.lower()}"
