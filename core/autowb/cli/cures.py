"""The library's errors and notes, with the flag that cures each."""

from ..choosers.references import BadMatch, BadReference
from ..containers.refusals import TooLarge
from ..disk.refusals import BadTarget, TargetExists
from ..errors import Error
from ..files import WouldLose
from ..files.writing import Unwritable
from ..status import UNSURE

# `{cure}` is the library's own: what follows the last semicolon of its message.
_CURES: dict[type[Error], str] = {
    TargetExists: "add --overwrite to replace it, or choose another name with -o",
    BadTarget: "{cure} with -o",
    TooLarge: "raise it with --max-megapixels",
    Unwritable: "try another --format",
    WouldLose: "write to another name with -o, or add --allow-loss",
}
_FLAGS = {BadReference: "--same-as", BadMatch: "--match"}
_ADVICE: dict[str, str] = {UNSURE: "if it is off, name something gray with --color or some skin with --skin"}


def worded_note(note: str) -> str:
    return f"{note}; {_ADVICE[note]}" if note in _ADVICE else note


def worded(error: Error) -> str:
    cause, _, cure = str(error).rpartition("; ")
    for kind, wording in _CURES.items():
        if isinstance(error, kind):
            return f"{cause}; {wording.format(cure=cure)}"
    if flag := _FLAGS.get(type(error)):
        return f"{flag} {error}".replace(", left as it is;", ";")  # a reference is only measured
    return str(error)
