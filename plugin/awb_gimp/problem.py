"""The exceptions whose messages are meant for the user."""

from .language import _


class Problem(Exception):
    """Something the user can mend. The message names the cause and the cure."""


class Refusal(Problem):
    """An error of the core. Its `kind` is the name of the class there, for adding a cure in GIMP's terms."""

    def __init__(self, message: str, kind: str) -> None:
        super().__init__(message)
        self.kind = kind


class EngineLost(Problem):
    """The engine is missing, dead or frozen, so no further request can succeed."""


def sentence(text: str) -> str:
    """The core's messages are English clauses; GIMP shows sentences in the user's language."""
    text = _(text)
    first = text.split(" ", 1)[0]
    text = text if "_" in first or "-" in first else text[:1].upper() + text[1:]
    return text if text.endswith(".") else f"{text}."
