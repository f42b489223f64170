"""What lies among photos in real folders, and is not ours to balance; and the order of the rest."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePath

from ..errors import Message
from .leftovers import is_partial
from .places import identity, is_link

# A file with one of these counts as a picture even if it is broken, so that it fails aloud.
PHOTO_SUFFIXES = frozenset(
    (
        *(".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".tif", ".tiff", ".webp"),
        *(".heic", ".heif", ".hif", ".avif", ".jxl"),
    )
)
# By name, since many raw files start as a TIFF does, and hold a small preview that would open.
RAW_SUFFIXES = frozenset(
    (
        *(".3fr", ".ari", ".arq", ".arw", ".bay", ".cr2", ".cr3", ".crw", ".dcr", ".dcs", ".dng", ".eip"),
        *(".erf", ".fff", ".gpr", ".iiq", ".k25", ".kdc", ".mdc", ".mef", ".mos", ".mrw", ".nef", ".nrw"),
        *(".orf", ".ori", ".pef", ".raf", ".raw", ".rw2", ".rwl", ".sr2", ".srf", ".srw", ".x3f"),
    )
)
# The thumbnails, snapshots and waste bins of NAS boxes and of operating systems, and catalogues' caches.
HOUSEKEEPING_FOLDERS = frozenset(
    (
        *("@eadir", "@tmp", "@sharesnap", "#recycle", "#snapshot"),  # Synology
        *("@recycle", "@recently-snapshot", "@__thumb", "@transcode"),  # QNAP
        *("~snapshot", "network trash folder", "temporary items"),
        *("$recycle.bin", "recycler", "system volume information", "__macosx", "lost+found"),
        *("captureone", "ipod photo cache"),
    )
)
# Hidden folders in which programs keep copies of photos. One that the user hid gets a note.
_HIDDEN_COPIES = (
    *(".trash", ".dtrash", ".recycle", ".thumb", ".@", ".cache", ".snapshot", ".zfs", ".git"),
    *(".appledouble", ".picasaoriginals", ".stversions", ".sync", ".dropbox", ".temporaryitems"),
)
_HIDDEN = "its name starts with a dot, which hides it"
CATALOGUE_SUFFIXES = (
    *(".lrdata", ".lrcat-data", ".lrlibrary", ".cocatalog"),  # Lightroom, Capture One
    *(".photoslibrary", ".photolibrary", ".migratedphotolibrary", ".aplibrary"),  # Apple
)


def is_raw(path: PurePath) -> bool:
    return path.suffix.lower() in RAW_SUFFIXES


def is_housekeeping(folder_name: str) -> bool:
    name = folder_name.lower()
    return name.startswith(".") or name in HOUSEKEEPING_FOLDERS or name.endswith(CATALOGUE_SUFFIXES)


def in_counting_order(name: str) -> tuple[list[str | int], str]:
    """A sort key that puts frame2 before frame10."""
    pieces = re.split(r"(\d+)", name)
    return [int(piece) if at % 2 else piece for at, piece in enumerate(pieces)], name


@dataclass
class Listing:
    """What a search of folders met beside the files that it yields."""

    skipped: list[tuple[Path, str]] = field(default_factory=list)  # each with the reason
    unlisted: list[OSError] = field(default_factory=list)

    def walk(self, folder: Path, recursive: bool, avoid: Path | None = None) -> Iterator[Path]:
        """The files in `folder` in their order, apart from hidden ones and those in the subfolder `avoid`."""
        passed = {identity(folder), identity(avoid or folder)}
        for parent, folders, files in os.walk(folder, onerror=self.unlisted.append):
            below = sorted(folders, key=in_counting_order) if recursive else []
            folders[:] = [name for name in below if self._enters(Path(parent, name), passed)]
            for name in sorted(files, key=in_counting_order):
                if name.startswith("."):
                    if _is_photo(name):
                        self.skipped.append((Path(parent, name), Message(_HIDDEN)))
                elif os.path.exists(path := Path(parent, name)) or not is_link(path):
                    yield path
                elif path.suffix.lower() in PHOTO_SUFFIXES:
                    yield path  # to fail aloud
                else:  # perhaps a folder on a disk that is not plugged in
                    self.skipped.append((path, Message("it is a link that leads nowhere")))

    def _enters(self, folder: Path, passed: set[str]) -> bool:
        """Junctions are entered, as Windows' own programs do, but none twice."""
        if is_housekeeping(folder.name):
            if _hides_photos(folder):
                self.skipped.append((folder, Message(_HIDDEN)))
            return False
        if os.path.islink(folder) or (is_link(folder) and identity(folder) in passed):
            self.skipped.append((folder, Message("it is a link to a folder; balance that folder by itself")))
            return False
        if is_link(folder):
            passed.add(identity(folder))
            return True
        return identity(folder) not in passed


def _is_photo(name: str) -> bool:
    """`._a.jpg` is no picture, but what macOS knows about one."""
    return PurePath(name).suffix.lower() in PHOTO_SUFFIXES and not (name.startswith("._") or is_partial(name))


def _hides_photos(folder: Path) -> bool:
    if not folder.name.startswith(".") or folder.name.lower().startswith(_HIDDEN_COPIES):
        return False
    return any(_is_photo(name) for _, _, names in os.walk(folder) for name in names)
