"""The parts of install.py. They need the standard library alone."""

import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
sys.path.append(str(PROJECT / "plugin"))  # for the names that the installer and the plug-in share


class Refusal(Exception):
    """The installation cannot go on. The message names the cause and the cure."""
