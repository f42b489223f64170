#!/usr/bin/env python3
"""Auto White Balance for GIMP 3. GIMP starts this file; the work is in `awb_gimp`."""

import gc
import os
import sys

FOLDER = os.path.dirname(os.path.abspath(__file__))


def keep_bytecode() -> None:
    """gimp.org's builds have none and write none, so each click would compile all that it imports.

    All of it goes into our own folder, by each source's path. GIMP's may be signed, and must not change.
    """
    cache = os.path.join(FOLDER, "__pycache__")
    of_this_python = os.path.join(cache, os.path.splitdrive(sys.base_prefix)[1].lstrip("/\\"))
    if not os.path.isdir(of_this_python):
        import shutil

        shutil.rmtree(
            cache, ignore_errors=True
        )  # An AppImage lies at a new path each time, and would fill it.
        try:
            os.makedirs(of_this_python)
        except OSError:
            return
    sys.pycache_prefix, sys.dont_write_bytecode = cache, False


def main() -> None:
    if sys.dont_write_bytecode:
        keep_bytecode()
    gc.disable()  # imports leave no garbage, and looking for it takes a tenth of their time
    from awb_gimp import engine

    if "-run" in sys.argv:
        engine.start_early()  # NumPy then loads while GIMP's own modules do

    from awb_gimp.procedures import registration

    gc.freeze()
    gc.enable()
    registration.main()


try:
    main()
except Exception:
    import traceback

    # GIMP usually has no terminal, and a plug-in that cannot start just misses from its menus.
    with open(os.path.join(FOLDER, "start-up-error.log"), "w", encoding="utf-8") as log:
        traceback.print_exc(file=log)
    raise
