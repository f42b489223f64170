"""python -m tools.bundle [PLATFORM ...]"""

import argparse
import sys
from pathlib import Path

from installer import Refusal

from ..debian import PROJECT, Unavailable
from .archive import build
from .platforms import PLATFORMS, this_platform
from .python_org import URL


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bundle", description="Write dist/autowb-PLATFORM.zip.")
    known = ", ".join(PLATFORMS)
    parser.add_argument(
        "platforms", nargs="*", metavar="PLATFORM", help=f"{known} or all (default: this one)"
    )
    parser.add_argument(
        "--windows-python", type=Path, metavar="ZIP", help=f"the signed Python for the Windows bundle: {URL}"
    )
    arguments = parser.parse_args()
    names = arguments.platforms or [this_platform().name]
    if unknown := set(names) - {*PLATFORMS, "all"}:
        parser.error(f"there is no bundle for {min(unknown)}; choose PLATFORM from {known} or all")
    for name in PLATFORMS if "all" in names else names:
        try:
            bundle = build(PLATFORMS[name], PROJECT / "dist", arguments.windows_python)
        except (Unavailable, Refusal) as reason:
            sys.exit(f"The bundle for {name} cannot be built: {reason}")
        print(f"Wrote {bundle} ({bundle.stat().st_size / 1e6:.1f} MB).")
        if PLATFORMS[name].system == "windows" and not arguments.windows_python:
            print("It is unsigned, and lacks Microsoft's runtime. For a release, give WINDOWS_PYTHON.")


if __name__ == "__main__":
    main()
