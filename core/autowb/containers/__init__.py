"""A picture file's structure and the rules about it, for the command and for GIMP's batch alike.

Nothing here decodes pixels, and only the standard library and NumPy are used: GIMP's engine has no more.
"""

from . import heif, jpeg, jxl, png, tiff, webp
from .refusals import damage_reported
from .sniffing import HEAD, format_of, kind_of
from .split_file import SplitFile

__all__ = ["SplitFile", "kind_of", "split"]

_MODULES = {"jpeg": jpeg, "png": png, "tiff": tiff, "heic": heif, "avif": heif, "webp": webp, "jxl": jxl}


def split(data: bytes) -> SplitFile:
    with damage_reported():
        file: SplitFile = _MODULES[format_of(data[:HEAD])].split(data)
    return file
