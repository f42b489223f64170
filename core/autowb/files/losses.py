"""Notes that tell of something gone, as against something merely changed."""

from collections.abc import Iterable

from ..containers import names
from ..errors import Error


class Loss(str):
    """A note on something that the old file holds and the new one does not."""


class WouldLose(Error):
    """Writing would drop something, and that was not allowed. Nothing has been touched."""


def left_out(lost: Iterable[str], where: str = "the new file") -> list[str]:
    """The notes for things that go by these names."""
    others = dict.fromkeys(lost)
    notes: list[str] = []
    if names.CREDENTIALS in others:
        del others[names.CREDENTIALS]
        notes.append(Loss("its content credentials sign the old pixels and are left out"))
    if others:
        notes.append(Loss(f"left out of {where}: {', '.join(others)}"))
    return notes


def refuse_losses(notes: Iterable[str]) -> None:
    if lost := "; ".join(dict.fromkeys(note for note in notes if isinstance(note, Loss))):
        raise WouldLose(
            f"replacing it would lose something for good ({lost}); "
            "write to another name with -o, or add --allow-loss"
        )
