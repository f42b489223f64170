"""The exceptions whose messages are meant for the user."""

from .language import from_engine


class Problem(Exception):
    """Something the user can mend. The message names the cause and the cure."""


class EngineLost(Problem):
    """The engine is missing, dead or frozen, so no further request can succeed."""


def sentence(text: str) -> str:
    """The core's messages are English clauses; GIMP shows sentences in the user's language."""
    text = from_engine(text)
    first = text.split(" ", 1)[0]
    text = text if "_" in first or "-" in first else text[:1].upper() + text[1:]
    return text if text.endswith(".") else f"{text}."
