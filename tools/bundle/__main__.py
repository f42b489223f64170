"""python -m tools.bundle [PLATFORM ...]"""

import argparse
import sys

from installer import Refusal

from ..debian import PROJECT, Unavailable
from .archive import build
from .platforms import PLATFORMS, this_platform


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bundle", description="Write dist/autowb-PLATFORM.zip.")
    known = ", ".join(PLATFORMS)
    parser.add_argument(
        "platforms", nargs="*", metavar="PLATFORM", help=f"{known} or all (default: this one)"
    )
    names = parser.parse_args().platforms or [this_platform().name]
    if unknown := set(names) - {*PLATFORMS, "all"}:
        parser.error(f"there is no bundle for {min(unknown)}; choose PLATFORM from {known} or all")
    for name in PLATFORMS if "all" in names else names:
        try:
            bundle = build(PLATFORMS[name], PROJECT / "dist")
        except (Unavailable, Refusal) as reason:
            sys.exit(f"The bundle for {name} cannot be built: {reason}")
        print(f"Wrote {bundle} ({bundle.stat().st_size / 1e6:.1f} MB).")


if __name__ == "__main__":
    main()
