"""One correction for a whole series, from a photo, a folder of photos or a saved estimate."""

import json
from pathlib import Path

from .. import Correction, Error
from ..batch import Job, Outcome, Settings
from ..disk.records import without_results
from ..disk.text_files import read_text
from ..files import Format, format_for_suffix, identify
from ..sampling.grid import centres
from ..shoot.evidence import Evidence
from ..shoot.grouping import LARGEST_GROUP
from ..shoot.pooling import pooled
from ..status import what_is_missing
from . import console
from .arguments import UsageError
from .estimate import estimate_file
from .inputs import find_inputs
from .running import quietly
from .targets import without_earlier_results


def photos_in(
    folder: Path, recursive: bool, output: str | None, format: Format | None, jobs: list[Job]
) -> list[Path]:
    """Those that `--same-as` measures. Of a very large folder, an even choice says as much as all."""
    inputs = find_inputs([str(folder)], recursive, avoid=Path(output) if output else None)
    paths = [each.path for each in without_earlier_results(inputs, format)]
    paths = without_results(paths, [(job.source, job.target) for job in jobs]) or paths
    if not paths:
        raise Error(f"--same-as {folder}: there is nothing to measure; choose a folder with photos")
    return [paths[at] for at in centres(len(paths), min(len(paths), LARGEST_GROUP))]


def correction_of_all(folder: Path, photos: list[Path], settings: Settings, jobs: int | None) -> Correction:
    outcomes: list[Outcome[Path, Evidence | None]]
    outcomes = list(quietly(settings.evidence_in, photos, jobs=jobs, title="measuring"))
    console.notes((each.item, f"not measured: {each.error}") for each in outcomes if each.error)
    evidence = [each.value for each in outcomes if each.value]
    if not evidence:
        raise Error(
            f"--same-as {folder}: none of its pictures shows a light; choose a folder of colour photos"
        )
    correction = pooled(evidence)
    if missing := what_is_missing(correction.details):
        raise Error(f"--same-as {folder}: {_nothing_found(missing)}")
    return correction


def load_correction(path: Path, settings: Settings, says_how_to_measure: bool) -> Correction:
    try:
        if (text := _saved_text(path)) is None:
            correction, notes = estimate_file(path, settings)
            if correction is None:
                raise Error("it is a gray picture, which has no light to measure; choose a colour photo")
            if missing := what_is_missing(correction.details):
                raise Error(_nothing_found(missing))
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


def _nothing_found(note: str) -> str:
    cause = note.removesuffix(", left as it is")
    return f"{cause}; choose another photo or another method"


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
