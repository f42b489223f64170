"""What all judges have in common."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, Protocol

from ... import Correction
from ...files import Picture
from ...files.samples import Pixels


class Scoring(NamedTuple):
    """`error` scores a correction of one photo, or with None the untouched photo."""

    error: Callable[[Correction | None], float]
    # The part of the upright photo that the methods may see.
    mask: Pixels | None = None


class Judge(Protocol):
    measure: str

    def prepare(self, path: Path, picture: Picture) -> Scoring: ...
