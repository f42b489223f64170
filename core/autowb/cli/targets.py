"""Where each balanced picture goes."""

import os
import unicodedata
from itertools import count
from pathlib import Path

from ..batch import Job
from ..disk.listing import identity
from ..files import FORMATS, Format, format_for_suffix
from . import console
from .arguments import UsageError
from .inputs import Inputs, Source

_MARK = "-balanced"


def plan_jobs(inputs: Inputs, output: str | None, format: Format | None) -> list[Job]:
    if output is not None and _names_a_file(output, inputs):
        return [Job(inputs.sources[0].path, Path(output), _format_of_file(Path(output), format))]
    sources = inputs.sources
    if output is None:
        sources = _without_earlier_results(sources, format)
        wanted = [_beside(source.path, format) for source in sources]
    else:
        wanted = [_with_format(Path(output) / source.relative, format) for source in sources]

    originals = {identity(source.path) for source in sources}
    jobs = []
    for source, target in zip(sources, _made_distinct(sources, wanted), strict=True):
        if identity(target) in originals and identity(target) != identity(source.path):
            inputs.fail(source, f"its result would replace the input {target}; choose another folder with -o")
        else:
            jobs.append(Job(source.path, target, format.id if format else None))
    return jobs


def _names_a_file(output: str, inputs: Inputs) -> bool:
    path = Path(output)
    if not output:
        raise UsageError("the name after -o is empty; give a file or a folder")
    if os.path.isdir(path):
        return False
    has_slash = output.endswith(("/", os.sep))
    if format_for_suffix(path) and not has_slash:
        if len(inputs.sources) > 1:
            raise UsageError(f"{len(inputs.sources)} pictures cannot go into {output}; give -o a folder")
        return True
    if inputs.is_single and path.suffix[1:2].isalpha() and not has_slash:
        suffixes = ", ".join(known.suffixes[0] for known in FORMATS.values())
        raise UsageError(f"cannot write {path.suffix} files; use one of {suffixes}, or end a folder with /")
    if os.path.lexists(path):
        raise UsageError(f"{output} is not a folder; choose another name with -o")
    return False


def _format_of_file(path: Path, asked: Format | None) -> str:
    named = format_for_suffix(path)
    assert named is not None
    if asked not in (None, named):
        raise UsageError(f"--format contradicts the name {path}; leave one of them out")
    return named.id


def _with_format(path: Path, format: Format | None) -> Path:
    if format is None or format_for_suffix(path) == format or not path.name:
        return path
    return path.with_suffix(format.suffixes[0])


def _beside(path: Path, format: Format | None) -> Path:
    return _with_format(path.parent / f"{path.stem}{_MARK}{path.suffix}", format)


def _without_earlier_results(sources: list[Source], format: Format | None) -> list[Source]:
    """A second run over a folder must not balance the first run's results again."""
    results = {identity(_beside(source.path, kind)) for source in sources for kind in (None, format)}
    if earlier := [source for source in sources if identity(source.path) in results]:
        console.note(console.some(earlier), "skipped: the result of an earlier run")
    return [source for source in sources if identity(source.path) not in results]


def _made_distinct(sources: list[Source], wanted: list[Path]) -> list[Path]:
    """Number the names that would clash, also on a disk that ignores case."""
    reserved = {_spelling(path) for path in wanted}
    taken: set[str] = set()
    targets = []
    for source, target in zip(sources, wanted, strict=True):
        if _spelling(target) in taken:
            numbered = (target.with_stem(f"{target.stem}-{number}") for number in count(2))
            target = next(path for path in numbered if _spelling(path) not in reserved)
            reserved.add(_spelling(target))
            console.note(source, f"another input has the same name, so this one becomes {target}")
        taken.add(_spelling(target))
        targets.append(target)
    return targets


def _spelling(path: Path) -> str:
    return unicodedata.normalize("NFC", identity(path)).casefold()
