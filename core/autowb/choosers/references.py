"""What `same-as` and `match` name: a photo, a folder of photos or a saved correction."""

import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..containers import read_mark
from ..containers.sniffing import HEAD, format_of
from ..correction import Correction
from ..disk.fingerprints import pixel_digest
from ..disk.listing import PHOTO_SUFFIXES, Listing, is_raw
from ..disk.marks import Mark
from ..disk.naming import BALANCED
from ..disk.records import without_results
from ..disk.sidecars import without_sidecars
from ..disk.step import Step
from ..disk.text_files import read_text
from ..errors import Error
from ..sampling.grid import centres


class BadReference(Error):
    """What `same-as` names gives no correction."""


class BadMatch(Error):
    """What `match` names has no look to give."""


def unusable(path: Path, cause: str) -> BadReference:
    return BadReference("{file} cannot give the series its correction: {cause}", file=str(path), cause=cause)


def unmatchable(path: Path, cause: str) -> BadMatch:
    return BadMatch("{file} cannot be matched: {cause}", file=str(path), cause=cause)


def saved_correction(path: Path) -> Correction | None:
    """None if the file is not meant as one, whatever else it is."""
    is_json = _head(path).lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith((b"{", b"["))
    if not path.is_file() or _is_photo(path) or not (is_json or path.suffix.lower() == ".json"):
        return None
    text = read_text(path)
    try:
        saved = json.loads(text)
    except (ValueError, RecursionError):
        return Correction.from_json(text)  # which says what is wrong
    if isinstance(saved, list):
        if len(saved) != 1:
            raise Error("it holds {count} corrections; save the estimate of one photo", count=len(saved))
        (saved,) = saved
    return Correction.from_dict(saved)


def photos_in(folder: Path, subfolders: bool, output: Path | None, steps: Sequence[Step]) -> list[Path]:
    """Without the results of earlier runs, which have lost the cast that is to be measured."""
    files = [
        each for each in without_sidecars(Listing().walk(folder, subfolders, output)) if not is_raw(each)
    ]
    stems = {(each.parent, each.stem + BALANCED) for each in files}
    files = [each for each in files if (each.parent, each.stem) not in stems]
    # Formats that only GIMP reads count where there are no others, so that a mixed folder gives one answer.
    photos = list(filter(_is_photo, files)) or [each for each in files if each.is_file()]
    return without_results(photos, [(step.source, step.target) for step in steps]) or photos


def evenly(photos: Sequence[Path], most: int) -> list[Path]:
    return [photos[at] for at in centres(len(photos), min(len(photos), most))]


def digests_of(photo: Path) -> Sequence[str]:
    """What a reference is known by, under any name. One that was corrected in place tells what it was."""
    mark = Mark.parse(read_mark(photo))
    return mark.references if mark.is_reference else [pixel_digest(photo)]


def parsed(text: str | None) -> Correction | None:
    """A correction that an earlier run noted. If it is damaged, the photos are measured anew."""
    with suppress(Error):
        return Correction.from_json(text) if text else None
    return None


def _is_photo(path: Path) -> bool:
    with suppress(Error):
        return path.suffix.lower() in PHOTO_SUFFIXES or bool(format_of(_head(path)))
    return False


def _head(path: Path) -> bytes:
    with suppress(OSError):
        if path.is_file():  # opening a pipe would wait for ever
            with path.open("rb") as file:
                return file.read(HEAD)
    return b""
