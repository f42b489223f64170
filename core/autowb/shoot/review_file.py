"""What a review decided about each photo, as a file. docs/reference/review.md defines it.

Files of every earlier version must keep loading.
"""

import hashlib
import json
import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

from ..correction import Correction
from ..correction_format import read_curve
from ..disk.atomic import atomic_file
from ..disk.text_files import read_text
from ..errors import Error, Message

FORMAT, VERSION = "autowb-review", 2
USUAL_NAME = "autowb-review.json"
PROPOSED, ACCEPTED, AS_SHOT = DECISIONS = "proposed", "accepted", "as-shot"

_SHA256 = re.compile("[0-9a-fA-F]{64}")
_CHUNK_BYTES = 1 << 20
_MOST_GROUPS = 2**31
# A photo's optional keys, which are fields of `Entry` too, and their values where they are left out.
_OPTIONAL = {
    "moved_out": False,
    "reading": "",
    "brighten": 0.0,
    "own_brighten": False,
    "doubt": 0.0,
    "stamp": "",
}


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
    brighten: float = 0.0  # the option; it is applied after the correction
    own_brighten: bool = False  # the user set that for this photo, and not for the folder
    # With these, a review resumes without measuring the photo again.
    proposal: Correction | None = None  # None for a gray picture
    doubt: float = 0.0
    stamp: str = ""  # of the file and the settings for which the proposal holds; see `stamp_of`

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
        self._writer = _Writer()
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
            file.writelines(line.encode("ascii") for line in self._writer.lines(merged.values()))
        self.entries, self._seen = merged, self._state()

    def entries_for(self, photos: Mapping[Path, PurePath]) -> dict[Path, Entry]:
        """Of those photos that the review names. Each comes with its path below the folder that was given.

        That need not be the reviewed folder. So photos of one name are told apart by their content, and
        copies by how much of their path is the same.
        """
        namesakes = defaultdict(list)
        for entry in self.entries.values():
            namesakes[entry.name.rpartition("/")[2]].append(entry)
        found = {}
        for path, relative in photos.items():
            if own := _entry_among(namesakes[name_of(path).rpartition("/")[2]], path, relative):
                found[path] = own
        return found

    def _state(self) -> tuple[int, int] | None:
        try:
            status = os.stat(self.path)
        except OSError:
            return None
        return status.st_size, status.st_mtime_ns


class _Writer:
    """The file is written at each decision, so a correction's text is worked out only once."""

    def __init__(self) -> None:
        self._texts: dict[int, tuple[Correction, str]] = {}  # by `id`, since hashing a profile is slow
        self._tables: dict[tuple[tuple[float, ...], ...], int] = {}

    def lines(self, entries: Collection[Entry]) -> Iterator[str]:
        """One for each photo, correction and profile's table. What photos share is stored once."""
        used = {id(each): each for entry in entries for each in (entry.correction, entry.proposal) if each}
        self._texts = {key: self._texts.get(key) or (each, self._text_of(each)) for key, each in used.items()}
        places: dict[str, int] = {}
        photos = []
        for entry in entries:
            photo: dict[str, Any] = {"name": entry.name, "sha256": entry.sha256, "decision": entry.decision}
            for key, correction in ("correction", entry.correction), ("proposal", entry.proposal):
                if correction:
                    photo[key] = places.setdefault(self._texts[id(correction)][1], len(places))
            optional = {key: value for key in ("group", *_OPTIONAL) if (value := getattr(entry, key))}
            photos.append(json.dumps(photo | optional))
        lists: dict[str, Iterable[str]] = {"photos": photos, "corrections": places}
        if self._tables:
            lists["curves"] = (json.dumps({"kind": "table", "channels": each}) for each in self._tables)
        # The oldest version that holds it all, so that older releases read what they can.
        version = 2 if self._tables or any(entry.brighten for entry in entries) else 1
        yield f'{{"format": "{FORMAT}", "version": {version}'
        for key, texts in lists.items():
            yield f',\n"{key}": ['
            yield from (f"{',' if place else ''}\n{text}" for place, text in enumerate(texts))
            yield "\n]"
        yield "}\n"

    def _text_of(self, correction: Correction) -> str:
        data = correction.to_dict()
        for owner in _curve_owners(data):
            if owner["curve"]["kind"] == "table":
                channels = tuple(map(tuple, owner["curve"]["channels"]))
                owner["curve"] = self._tables.setdefault(channels, len(self._tables))
        return json.dumps(data)


def _curve_owners(data: Any) -> Iterator[dict[str, Any]]:
    """The parts of a stored correction that name a tone curve."""
    if isinstance(data, dict):
        if "curve" in data:
            yield data
        for key in ("formula", "picture", "second", "map"):
            yield from _curve_owners(data.get(key))


def _entry_among(namesakes: list[Entry], path: Path, relative: PurePath) -> Entry | None:
    whole, below = (f"/{name_of(each)}" for each in (os.path.abspath(path), relative))
    tails = sorted(
        (each for each in namesakes if whole.endswith(f"/{each.name}")), key=lambda each: -len(each.name)
    )
    fitting = [each for each in tails if f"/{each.name}".endswith(below)]
    if namesakes and not len(namesakes) == len(fitting) == 1:
        with suppress(Error):  # it fails again in its turn, aloud
            sha256 = sha256_of(path)
            if same := [each for each in (*tails, *namesakes) if each.sha256 == sha256]:
                return same[0]
    return fitting[0] if fitting else None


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


def stamp_of(path: Path | str, request: str) -> str:
    """Tells at a glance that neither the file nor the settings have changed. Empty if there is no file."""
    try:
        status = os.stat(path)
    except OSError:
        return ""
    return hashlib.sha256(f"{status.st_size} {status.st_mtime_ns} {request}".encode()).hexdigest()[:16]


def _read(path: Path) -> dict[str, Entry]:
    try:
        text = read_text(path, any_size_with=FORMAT.encode())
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
    if not isinstance(data.get("curves", []), list):
        raise _wrong("curves")
    curves = [read_curve(each, f"curves[{place}]") for place, each in enumerate(data.get("curves", []))]
    for correction in data["corrections"]:
        for owner in _curve_owners(correction):
            if _is_place(owner["curve"], curves):
                owner["curve"] = curves[int(owner["curve"])]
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
    given: dict[str, Any] = _OPTIONAL | {key: each for key, each in photo.items() if each is not None}
    name, sha256, decision, group = map(given.get, ("name", "sha256", "decision", "group"))
    is_sound = {
        "name": isinstance(name, str) and name != "",
        "sha256": isinstance(sha256, str) and _SHA256.fullmatch(sha256),
        "decision": decision in DECISIONS,
        "correction": decision == AS_SHOT or _is_place(given.get("correction"), corrections),
        "proposal": "proposal" not in given or _is_place(given["proposal"], corrections),
        "group": group is None or (_is_count(group) and group <= _MOST_GROUPS),
        **{key: _is_like(given[key], usual) for key, usual in _OPTIONAL.items()},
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
        proposal=corrections[int(given["proposal"])] if "proposal" in given else None,
        **{key: given[key] for key in _OPTIONAL},
    )


def _is_like(value: Any, usual: object) -> bool:
    """The numbers among the optional values go from 0 to 1."""
    if isinstance(usual, float):
        return type(value) in (int, float) and 0 <= value <= 1
    return isinstance(value, type(usual))


def _is_place(value: Any, items: Collection[object]) -> bool:
    return _is_count(value) and value < len(items)


def _is_count(value: Any) -> bool:
    """Some JSON writers make 1.0 of 1."""
    return type(value) in (int, float) and value >= 0 and value % 1 == 0


def _wrong(key: str) -> Error:
    return Error('"{key}" is missing or wrong', key=key)


def _damaged(path: Path, fault: str) -> Error:
    return Error(
        "{path} is damaged, and is left as it is: {fault}; fix it, or delete it to start the review anew",
        path=str(path),
        fault=fault,
    )
