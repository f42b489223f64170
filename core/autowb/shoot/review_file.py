"""What a review decided about each photo, as a file. docs/review.md defines it.

Files of every earlier version must keep loading.
"""

import hashlib
import json
import os
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

from ..correction import Correction
from ..disk.atomic import atomic_file
from ..disk.text_files import read_text
from ..errors import Error, Message

FORMAT, VERSION = "autowb-review", 1
USUAL_NAME = "autowb-review.json"
PROPOSED, ACCEPTED, AS_SHOT = DECISIONS = "proposed", "accepted", "as-shot"

_SHA256 = re.compile("[0-9a-fA-F]{64}")
_CHUNK_BYTES = 1 << 20


class PhotoChanged(Error):
    """The photo is no longer the one that was reviewed."""


@dataclass(frozen=True)
class Entry:
    """One photo of a review."""

    name: str  # its path below the reviewed folder; see `name_of`
    sha256: str  # of its file
    decision: str  # one of DECISIONS
    correction: Correction | None  # None if it is left as shot
    group: int | None = None
    moved_out: bool = False  # the user took it out of its group
    reading: str = ""  # how the user came by the correction

    def check(self, path: Path | str) -> None:
        """Raise `PhotoChanged` unless `path` still holds the photo that was reviewed."""
        if sha256_of(path) != self.sha256:
            raise PhotoChanged("it has changed since it was reviewed; review it again")


class ReviewFile:
    """The entries by name, as `path` holds them.

    Parameters: path, of the file; missing_ok, to start an empty review where there is no file yet.
    Raises: Error, for a file that is damaged, of a later version, or no review at all.
    """

    def __init__(self, path: Path | str, missing_ok: bool = False) -> None:
        self.path = Path(path)
        self._seen = self._state()
        self._texts: dict[Correction, str] = {}
        self.entries = {} if missing_ok and self._seen is None else _read(self.path)

    def save(self, entries: Iterable[Entry]) -> None:
        """Add these entries or replace those of their names, and write the file completely or not at all."""
        if self._state() not in (self._seen, None):
            raise Error(
                "{path} was changed by another program, and is left as it is; start the review again",
                path=str(self.path),
            )
        merged = self.entries | {entry.name: entry for entry in entries}
        with atomic_file(self.path, overwrite=True) as file:
            file.write(self._text_of(merged.values()).encode("ascii"))
        self.entries, self._seen = merged, self._state()

    def _state(self) -> tuple[int, int] | None:
        try:
            status = os.stat(self.path)
        except OSError:
            return None
        return status.st_size, status.st_mtime_ns

    def _text_of(self, entries: Iterable[Entry]) -> str:
        """A line for each photo and each correction. Photos that share a correction share its line."""
        places: dict[Correction, int] = {}
        photos = []
        for entry in entries:
            photo: dict[str, Any] = {"name": entry.name, "sha256": entry.sha256, "decision": entry.decision}
            if entry.correction is not None:
                photo["correction"] = places.setdefault(entry.correction, len(places))
            extras = {"group": entry.group, "moved_out": entry.moved_out, "reading": entry.reading}
            photos.append(json.dumps(photo | {key: value for key, value in extras.items() if value}))
        self._texts = {each: self._texts.get(each) or each.to_json(None) for each in places}
        photo_lines, correction_lines = ",\n".join(photos), ",\n".join(self._texts.values())
        return (
            f'{{"format": "{FORMAT}", "version": {VERSION},\n'
            f'"photos": [\n{photo_lines}\n],\n"corrections": [\n{correction_lines}\n]}}\n'
        )


def name_of(relative: PurePath | str) -> str:
    """A path below the reviewed folder, spelled alike on every system."""
    return unicodedata.normalize("NFC", str(relative).replace("\\", "/"))


def sha256_of(path: Path | str) -> str:
    """Unlike its dates, a file's content survives copying."""
    digest = hashlib.sha256()
    try:
        with open(path, "rb") as file:
            while chunk := file.read(_CHUNK_BYTES):
                digest.update(chunk)
    except OSError as error:
        raise Error(
            "it cannot be opened ({cause}); check its name and permissions", cause=error.strerror
        ) from error
    return digest.hexdigest()


def _read(path: Path) -> dict[str, Entry]:
    try:
        text = read_text(path)
    except Error as error:
        raise Error("{path}: {cause}", path=str(path), cause=error.message) from error
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise _damaged(path, Message("it is not valid JSON ({error})", error=str(error))) from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise Error("{path} is not a saved review; move it away, or choose another", path=str(path))
    if not _is_count(data.get("version")) or data["version"] < 1:
        raise _damaged(path, _wrong("version").message)
    if data["version"] > VERSION:
        raise Error("{path} was saved by a later autowb; upgrade autowb", path=str(path))
    try:
        return _entries_in(data)
    except Error as error:
        raise _damaged(path, error.message) from None


def _entries_in(data: Mapping[str, Any]) -> dict[str, Entry]:
    for key in ("photos", "corrections"):
        if not isinstance(data.get(key), list):
            raise _wrong(key)
    corrections = [Correction.from_dict(each) for each in data["corrections"]]
    entries: dict[str, Entry] = {}
    for place, photo in enumerate(data["photos"]):
        entry = _entry_of(photo, f"photos[{place}]", corrections)
        if entries.setdefault(entry.name, entry) is not entry:
            raise Error("it names {name} twice", name=entry.name)
    return entries


def _entry_of(photo: Any, place: str, corrections: list[Correction]) -> Entry:
    if not isinstance(photo, dict):
        raise _wrong(place)
    given: dict[str, Any] = {"moved_out": False, "reading": ""}
    given |= {key: each for key, each in photo.items() if each is not None}
    name, sha256, decision, index, group = map(
        given.get, ("name", "sha256", "decision", "correction", "group")
    )
    is_sound = {
        "name": isinstance(name, str) and name != "",
        "sha256": isinstance(sha256, str) and _SHA256.fullmatch(sha256),
        "decision": decision in DECISIONS,
        "correction": decision == AS_SHOT or (_is_count(index) and given["correction"] < len(corrections)),
        "group": group is None or _is_count(group),
        "moved_out": isinstance(given["moved_out"], bool),
        "reading": isinstance(given["reading"], str),
    }
    for key, sound in is_sound.items():
        if not sound:
            raise _wrong(f"{place}.{key}")
    return Entry(
        name=name_of(given["name"]),
        sha256=given["sha256"].lower(),
        decision=given["decision"],
        correction=None if decision == AS_SHOT else corrections[int(given["correction"])],
        group=int(given["group"]) if group else None,
        moved_out=given["moved_out"],
        reading=given["reading"],
    )


def _is_count(value: Any) -> bool:
    """Some JSON writers make 1.0 of 1."""
    return type(value) in (int, float) and value >= 0 and value % 1 == 0


def _wrong(key: str) -> Error:
    return Error('"{key}" is missing or wrong', key=key)


def _damaged(path: Path, fault: str) -> Error:
    return Error(
        "{path} is damaged, and is left as it is: {fault}; mend it, or delete it to start the review anew",
        path=str(path),
        fault=fault,
    )
