"""One click in a GIMP that keeps no bytecode, as gimp.org's builds do not, against one that does."""

import contextlib
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..gimp.session import Workshop
from ..gimp.system import find_system
from .measures import Timed, against, photo, print_table


def bytecode() -> None:
    with _clicking(keeps_bytecode=False) as released, _clicking(keeps_bytecode=True) as usual:
        row = {"Against a GIMP that keeps it": [against(released, usual, 8)]}
    print_table(["One click where Python keeps no bytecode", "320×240 pixels"], row)


@contextlib.contextmanager
def _clicking(keeps_bytecode: bool) -> Iterator[Timed]:
    with tempfile.TemporaryDirectory() as folder:
        workshop = Workshop(find_system(), Path(folder))
        if not keeps_bytecode:
            workshop.forget_bytecode()
        with workshop.gimp() as gimp:
            yield lambda: gimp.balance(gimp.layer(photo(320, 240))).seconds
