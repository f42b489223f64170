"""The release of the installed plug-in. It is read from the engine's files, so nothing has to start."""

import os
import re
from functools import cache

_ENGINE = os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "engine")


@cache
def title(core: str = _ENGINE) -> str:
    """Such as “autowb 1.2.0”, in every language."""
    try:
        with open(os.path.join(core, "autowb", "version.py"), encoding="utf-8") as file:
            found = re.search(r'^VERSION = "(.+)"', file.read(), re.MULTILINE)
    except OSError:  # starting the engine says how to mend that
        found = None
    return f"autowb {found[1]}" if found else "autowb"
