"""How an estimate ended, and what the user is told of it. Front ends only word the remarks."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Any, Literal, NamedTuple

from .errors import Message

UNSURE = Message("this is only a guess")


class Status(Enum):
    MEASURED = auto()  # the finding holds a correction
    NO_CAST = auto()  # the light was measured, and needs none
    NOT_JUDGED = auto()  # the picture says nothing of its light: it is black, flat, or no colour photo
    NOT_FOUND = auto()  # it lacks what the method goes by, such as a chart
    ALIKE = auto()  # it has the reference's look already


class Remark(NamedTuple):
    kind: Literal["job", "suggestion", "not-found", "alike", "note", "unsure"]
    text: str  # an English clause
    method: str = ""  # the id of the method that `auto` used for the job, or suggests


def remarks_in(details: Mapping[str, Any]) -> list[Remark]:
    """The weightiest thing that a correction says of itself, and then whether it is a guess.

    They are read from its details, since those are all that a stored correction keeps.
    """
    note, remarks = Message(str(details["note"])) if details.get("note") else "", []
    if "job" in details:
        remarks.append(Remark("job", note, str(details["job"])))
    elif "suggestion" in details:
        remarks.append(Remark("suggestion", note, str(details["suggestion"])))
    elif details.get("found") is False:
        remarks.append(Remark("not-found", note))
    elif note:
        remarks.append(Remark("alike" if details.get("alike") else "note", note))
    return [*remarks, Remark("unsure", UNSURE)] if details.get("unsure") else remarks


def notes_on(details: Mapping[str, Any]) -> list[str]:
    """For whoever corrects files without seeing them."""
    return [each.text for each in remarks_in(details) if each.text]


def what_is_missing(details: Mapping[str, Any]) -> str | None:
    """Why a photo cannot give others its correction, if its method found nothing to go by."""
    return next((each.text for each in remarks_in(details) if each.kind == "not-found"), None)
