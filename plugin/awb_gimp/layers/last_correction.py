"""The correction that an image was given last. Once it is applied, the pixels no longer tell what it was."""

from ..libraries import Gimp

_PARASITE = "autowb-last-given"


def note(image: Gimp.Image, correction: str) -> None:
    """Undo takes the note back with the pixels. It is not saved."""
    image.attach_parasite(Gimp.Parasite.new(_PARASITE, Gimp.PARASITE_UNDOABLE, correction.encode("ascii")))


def last(image: Gimp.Image) -> str | None:
    if _PARASITE not in image.get_parasite_list():
        return None
    return bytes(image.get_parasite(_PARASITE).get_data()).decode("ascii")
