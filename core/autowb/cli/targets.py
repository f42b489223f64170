"""Where each balanced picture goes."""

import os
from pathlib import Path

from ..batch import Job
from ..disk.naming import BALANCED
from ..disk.places import is_in_place
from ..disk.records import is_a_result
from ..files import FORMATS, Format, format_for_suffix
from . import console
from .arguments import UsageError
from .inputs import Inputs, Source


def plan_jobs(inputs: Inputs, output: str | None, format: Format | None) -> list[Job]:
    """The names that are wanted. Where two clash, `disk.naming` settles it."""
    id = format.id if format else None
    if output is None:
        return [
            Job(each.path, _beside(each.path, format), id) for each in without_earlier_results(inputs, format)
        ]
    if names_a_file(output, inputs):
        source, named = inputs.sources[0].path, _format_of_file(Path(output), format)
        # An original keeps its format, whatever its name says.
        return [Job(source, Path(output), id if is_in_place(source, Path(output)) else named)]
    return [Job(each.path, _with_format(Path(output) / each.relative, format), id) for each in inputs.sources]


def names_a_file(output: str | None, inputs: Inputs) -> bool:
    if output is None:
        return False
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
    return _with_format(path.parent / f"{path.stem}{BALANCED}{path.suffix}", format)


def without_earlier_results(inputs: Inputs, format: Format | None) -> list[Source]:
    """A second run over a folder must not balance the first run's results again.

    They are known by their names. One that is named outright is kept safe, unless a record says it is ours.
    """
    names = {_beside(each.path, kind).absolute() for each in inputs.sources for kind in (None, format)}
    earlier = [each for each in inputs.sources if each.path.absolute() in names]
    inputs.others += [each.path for each in earlier if each.is_named and not is_a_result(each.path)]
    console.notes((each, "skipped: the result of an earlier run") for each in earlier)
    return [each for each in inputs.sources if each.path.absolute() not in names]
