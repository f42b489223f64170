"""The clipboard for a correction, as its JSON. It lasts until GIMP quits."""

from .language import _
from .libraries import Gimp
from .problem import Problem

_PARASITE = "autowb-copied"
_UNSAVED = 0


def copy(correction: str) -> None:
    Gimp.attach_parasite(Gimp.Parasite.new(_PARASITE, _UNSAVED, correction.encode("ascii")))


def has_copied() -> bool:
    return _PARASITE in Gimp.get_parasite_list()


def copied() -> str:
    if not has_copied():
        raise Problem(
            _("No white balance has been copied yet. Choose Copy White Balance on a picture first.")
        )
    return bytes(Gimp.get_parasite(_PARASITE).get_data()).decode("ascii")
