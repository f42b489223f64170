"""Keeps corrections, as their JSON, for other pictures. They last until GIMP quits."""

from .language import _
from .libraries import Gimp
from .problem import Problem

_COPIED, _LAST_GIVEN = "autowb-copied", "autowb-last-given"
_UNSAVED = 0  # neither persistent nor undoable, so attaching one leaves the image clean


def copy(correction: str) -> None:
    Gimp.attach_parasite(_parasite(_COPIED, correction))


def has_copied() -> bool:
    return _COPIED in Gimp.get_parasite_list()


def copied() -> str:
    if not has_copied():
        raise Problem(
            _("No white balance has been copied yet. Choose Copy White Balance on a picture first.")
        )
    return _text(Gimp.get_parasite(_COPIED))


def note_as_given(image: Gimp.Image, correction: str) -> None:
    """Once it is applied, the pixels no longer tell what it was."""
    image.attach_parasite(_parasite(_LAST_GIVEN, correction))


def last_given(image: Gimp.Image) -> str | None:
    return _text(image.get_parasite(_LAST_GIVEN)) if _LAST_GIVEN in image.get_parasite_list() else None


def _parasite(name: str, text: str) -> Gimp.Parasite:
    return Gimp.Parasite.new(name, _UNSAVED, text.encode("ascii"))


def _text(parasite: Gimp.Parasite) -> str:
    return bytes(parasite.get_data()).decode("ascii")
