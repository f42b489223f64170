#!/usr/bin/env python3
"""Auto White Balance for GIMP 3. GIMP starts this file; the work is in `awb_gimp`."""

import gc
import os
import sys


def main() -> None:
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
    with open(os.path.join(os.path.dirname(__file__), "start-up-error.log"), "w", encoding="utf-8") as log:
        traceback.print_exc(file=log)
    raise
