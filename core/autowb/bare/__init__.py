"""Takes a picture file apart into its bare pixels and the rest, and puts the rest around new pixels.

GIMP's batch decodes and encodes the bare files. They state no colour space and no orientation, so GIMP has
nothing to convert, turn or drop. Only the standard library and NumPy are used.
"""

from .. import containers
from . import heif, jpeg, jxl, png, tiff, webp
from .parts import Bare

__all__ = ["Bare", "take_apart"]

_FORMATS = {"jpeg": jpeg, "png": png, "tiff": tiff, "heif": heif, "webp": webp, "jxl": jxl}


def take_apart(data: bytes) -> Bare:
    """`data` must be of a kind that `containers.kind_of` knows."""
    with containers.damage_reported():
        bare: Bare = _FORMATS[containers.kind_of(data)].take_apart(data)
    return bare
