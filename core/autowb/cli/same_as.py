"""One correction for a whole series, from a photo or from a saved estimate."""

import json
from pathlib import Path

from .. import Correction, Error
from ..batch import Settings
from ..disk.text_files import read_text
from ..files import format_for_suffix, identify
from . import console
from .arguments import UsageError
from .estimate import estimate_file


def load_correction(path: Path, settings: Settings, says_how_to_measure: bool) -> Correction:
    try:
        if (text := _saved_text(path)) is None:
            correction, notes = estimate_file(path, settings)
            if correction is None:
                raise Error("it is a gray picture, which has no light to measure; choose a colour photo")
            for message in notes:
                console.note(path, message)
            return correction
        saved = _parse(text)
    except Error as error:
        raise Error(f"--same-as {path}: {error}") from error
    if says_how_to_measure:
        raise UsageError(
            "a saved correction is complete; give the method, its options and the region to `autowb estimate`"
        )
    return saved


def _saved_text(path: Path) -> str | None:
    try:
        identify(path)
    except Error:
        if path.is_file() and format_for_suffix(path) is None:
            text = read_text(path)
            if path.suffix.lower() == ".json" or text.lstrip().startswith(("{", "[")):
                return text
        raise
    return None


def _parse(text: str) -> Correction:
    try:
        saved = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise Error(f"it is not valid JSON ({error}); save it again with `autowb estimate --json`") from error
    if isinstance(saved, list):
        if len(saved) != 1:
            raise Error(f"it holds {len(saved)} corrections; save the estimate of one photo")
        (saved,) = saved
    return Correction.from_dict(saved)
