"""Notes that tell of something gone, as against something merely changed."""

from collections.abc import Iterable

from ..containers import names
from ..errors import Error, Message


class Loss(Message):
    """A note on something that the old file holds and the new one does not."""


class WouldLose(Error):
    """Writing would drop something, and that was not allowed. Nothing has been touched.

    >>> import numpy, tempfile
    >>> from autowb.files import FORMATS, Picture, write_picture
    >>> deep = Picture(numpy.zeros((4, 6, 3), numpy.uint16), "png")
    >>> try:
    ...     write_picture(deep, tempfile.mkdtemp() + "/a.jpg", FORMATS["jpeg"], allow_loss=False)
    ... except WouldLose as refusal:
    ...     refusal.message.facts
    {'losses': 'JPEG holds 8 of its 16 bits'}
    """


MAY_BE_DAMAGED = Loss(names.MAY_BE_DAMAGED)  # A new file would hide the damage for good.


def left_out(lost: Iterable[str], where: str = "the new file") -> list[str]:
    """The notes for things that go by these names."""
    others = dict.fromkeys(lost)
    notes: list[str] = []
    if names.CREDENTIALS in others:
        del others[names.CREDENTIALS]
        notes.append(Loss("its content credentials sign the old pixels and are left out"))
    if others:
        notes.append(Loss("left out of {where}: {parts}", where=where, parts=", ".join(others)))
    return notes


def refuse_losses(notes: Iterable[str]) -> None:
    if lost := "; ".join(dict.fromkeys(note for note in notes if isinstance(note, Loss))):
        raise WouldLose(
            "replacing it would lose something for good ({losses}); write to another name, or allow the loss",
            losses=lost,
        )
