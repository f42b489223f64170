"""The `autowb` command."""

import sys
from collections.abc import Sequence

from ..blas import one_blas_thread

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    try:
        from .app import run
    except ModuleNotFoundError as missing:
        # The plug-in's copy of the package comes with NumPy alone.
        cure = "pip install pillow tifffile imagecodecs tqdm"
        print(f"autowb: the command needs {missing.name}, which is missing; run: {cure}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    with one_blas_thread():
        return run(argv)
