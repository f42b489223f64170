#!/usr/bin/env python3
"""Installs the Auto White Balance plug-in for GIMP 3. Needs the standard library alone."""

import atexit
import sys

if __name__ == "__main__":
    sys.dont_write_bytecode = True
    try:
        from installer.window import hold_open
    except ImportError:  # Explorer runs a file from inside a zip file without its neighbours
        print("install.py needs the rest of the download. Unzip all of it, and run install.py from there.")
        if sys.platform == "win32" and sys.stdin.isatty():
            input("Press Enter.")
        sys.exit(1)
    if not sys.argv[1:]:
        atexit.register(hold_open)
    if sys.version_info < (3, 10):  # noqa: UP036
        sys.exit("autowb needs Python 3.10 or newer. Get one from python.org, and run install.py with it.")

    from installer.command import main

    sys.exit(main())
