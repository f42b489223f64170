"""What the plug-in's folder holds, from install.py and in a bundle alike."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from awb_gimp import version
from awb_gimp.catalog import DECLARATIONS_FILE
from awb_gimp.launch import SETTINGS_FILE

from . import PROJECT, Refusal
from .copying import copy_tree
from .programs import Failed, last_line, output_of
from .translations import compile_catalogues

NAME = "auto-white-balance"
SCRIPT = f"{NAME}.py"
OR_A_BUNDLE = "or use a bundle, which brings its own Python (see docs/reference/installation.md)"
_THE_COMMAND = ("autowb/cli", "autowb/__main__.py")  # unused here, and too deep for GIMP's profile copier

Settings = dict[str, Any]  # the content of engine.json


def title() -> str:
    return version.title(str(PROJECT / "core"))


def write(folder: Path, settings: Settings) -> None:
    """Writes the code, and tries the engine that `settings` describes."""
    # Fresh time stamps make GIMP ask the plug-in for its procedures again.
    copy_tree(PROJECT / "plugin", folder, leave_out=["__pycache__"])
    copy_tree(PROJECT / "core/autowb", folder / "engine/autowb", leave_out=["__pycache__", *_THE_COMMAND])
    compile_catalogues(folder)
    (folder / SCRIPT).chmod(0o755)
    write_settings(folder, settings)
    try:
        declarations = try_engine(folder)
    except Failed as cause:
        raise failed_trial(cause) from None
    (folder / DECLARATIONS_FILE).write_text(declarations, encoding="utf-8")


def write_settings(folder: Path, settings: Settings) -> None:
    (folder / SETTINGS_FILE).write_text(json.dumps(settings, indent=2), encoding="utf-8")


def try_engine(folder: Path, python: Sequence[str] = (sys.executable,)) -> str:
    """Starts the engine as the plug-in would in `python`. Returns the methods' declarations, as JSON."""
    trial = Path(__file__).with_name("self_test.py").read_text(encoding="utf-8")
    return last_line(output_of(*python, "-I", "-S", "-c", trial, folder))


def failed_trial(cause: Failed) -> Refusal:
    cure = f"Try another --python, {OR_A_BUNDLE}."
    if sys.platform == "win32":
        cure += " If Smart App Control is on, it may have blocked NumPy, and neither will help."
    return Refusal(f"The engine failed its trial, so nothing was changed. {cause} {cure}")
