"""Balances a small picture with an installed plug-in's engine, and prints the methods' declarations.

Its text is handed to whichever Python GIMP will use, in a sandbox too, so it imports nothing from here.
"""

import json
import os
import sys


def main(folder: str) -> None:
    os.environ["LANGUAGE"] = "en"  # as the installer's own words
    sys.path.insert(0, folder)
    from awb_gimp.engine import Engine
    from awb_gimp.launch import Fault
    from awb_gimp.problem import Problem

    orange = bytes(value for shade in range(32, 224) for value in (shade, shade * 3 // 4, shade // 2))
    try:
        with Engine(folder) as engine:
            engine.do.describe(b"", dtype="uint8", channels=3, encoding="srgb")
            engine.do.measure(orange, width=16)
            for method in ("auto", "gray-world"):
                engine.do.estimate(slot="test", method=method, options={})
            engine.do.take_strip(orange, None, width=16)
            if engine.do.apply("test") == orange:
                sys.exit("It left an orange picture as it was.")
            print("\n" + json.dumps(engine.do.declarations()))
    except Problem as problem:
        sys.exit(problem.cause if isinstance(problem, Fault) else str(problem))


if __name__ == "__main__":
    main(sys.argv[1])
