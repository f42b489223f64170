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
            engine.ask("describe", b"", dtype="uint8", channels=3, encoding="srgb")
            engine.ask("measure", orange, width=16)
            for method in ("auto", "gray-world"):
                engine.ask("estimate", slot="trial", method=method, options={})
            if engine.ask("apply", orange, slot="trial", width=16)[1] == [orange]:
                sys.exit("It left an orange picture as it was.")
            print("\n" + json.dumps(engine.ask("declarations")[0]["methods"]))
    except Problem as problem:
        sys.exit(problem.cause if isinstance(problem, Fault) else str(problem))


if __name__ == "__main__":
    main(sys.argv[1])
