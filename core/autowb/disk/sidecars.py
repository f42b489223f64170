"""The .xmp files in which catalogues keep a photo's rating and keywords.

Adobe's programs name that of a.jpg `a.xmp`; darktable and digiKam name it `a.jpg.xmp`. The short
name may just as well be that of the raw file a.CR2.
"""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from ..containers import xmp
from ..errors import Error, Message
from .atomic import atomic_file
from .dates import file_dates
from .fingerprints import fingerprint
from .places import folded

_SUFFIXES = (".xmp", ".XMP", ".Xmp")
_CAMERA_RAW = "http://ns.adobe.com/camera-raw-settings/1.0/"
# Where a sidecar names its photo, or that photo's extension. The first that it has counts.
_OWNER = (
    ("http://ns.adobe.com/photoshop/1.0/", "SidecarForExtension"),
    (_CAMERA_RAW, "RawFileName"),
    ("http://ns.adobe.com/xap/1.0/mm/", "DerivedFrom"),
)
_SAME_EXTENSIONS = {"jpeg": "jpg", "jpe": "jpg", "jfif": "jpg", "tiff": "tif", "heif": "heic", "hif": "heic"}


def of(photo: Path) -> list[Path]:
    found = []
    for stem in dict.fromkeys((photo.name, photo.stem)):
        spellings = (photo.parent / f"{stem}{suffix}" for suffix in _SUFFIXES)
        found += [path for path in spellings if os.path.isfile(path)][:1]
    return [each for each in found if each.stem == photo.name or not _is_another_files(each, photo)]


def _is_another_files(sidecar: Path, photo: Path) -> bool:
    try:
        packet = sidecar.read_bytes()
    except OSError:
        return False  # Copying it will fail aloud.
    if owner := next(filter(None, (xmp.value_of(packet, *name) for name in _OWNER)), None):
        return _extension(owner) != _extension(photo.name)
    return xmp.find(packet, _CAMERA_RAW, "Temperature") is not None  # Only a raw file's is in kelvin.


def _extension(name: str) -> str:
    extension = name.rpartition(".")[2].lower()
    return _SAME_EXTENSIONS.get(extension, extension)


def without_sidecars(files: Iterable[Path]) -> list[Path]:
    """The files, apart from those that belong to one of the others."""
    files = list(files)
    others = (each for each in files if each.suffix not in _SUFFIXES)
    stems = {(each.parent, folded(stem)) for each in others for stem in (each.name, each.stem)}
    return [
        each
        for each in files
        if each.suffix not in _SUFFIXES or (each.parent, folded(each.stem)) not in stems
    ]


def names_for(sidecar: Path, source: Path, target: Path) -> list[Path]:
    """Where the copy may go: under a name of the same form, or else the one that no other photo shares."""
    stems = (target.name,) if sidecar.stem == source.name != source.stem else (target.stem, target.name)
    return [target.parent / f"{stem}{sidecar.suffix}" for stem in stems]


def copy(sidecar: Path, target: Path, overwrite: bool) -> list[str]:
    """Returns a note if it cannot be done."""
    content = fingerprint(sidecar)
    try:
        if content and content == fingerprint(target):
            return []
        dates = file_dates(sidecar)
        with atomic_file(target, overwrite=overwrite, dates=dates) as new, sidecar.open("rb") as old:
            shutil.copyfileobj(old, new)
    except Error:
        if not content or content != fingerprint(target):  # two photos that share it may be in hand at once
            return [left_behind(sidecar, target)]
    return []


def left_behind(sidecar: Path, target: Path) -> Message:
    return Message(
        "its sidecar {sidecar} could not be copied, since {path} is taken or cannot be written",
        sidecar=sidecar.name,
        path=str(target),
    )
