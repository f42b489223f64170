"""What lies among photos in real folders, and is not ours to balance; and the order of the rest."""

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path, PurePath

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


def identity(path: Path) -> str:
    """Equal for two spellings of one path."""
    return os.path.normcase(os.path.realpath(path))


def walk(
    folder: Path, recursive: bool, avoid: Path | None, on_error: Callable[[OSError], None]
) -> Iterator[Path]:
    """The files in `folder` in their order, apart from hidden ones and those in the subfolder `avoid`."""
    avoided = identity(avoid) if avoid else None
    for parent, folders, files in os.walk(folder, onerror=on_error):
        ours = [name for name in folders if recursive and not is_housekeeping(name)]
        ours.sort(key=in_counting_order)
        folders[:] = [name for name in ours if identity(Path(parent, name)) != avoided]
        files.sort(key=in_counting_order)
        yield from (Path(parent, name) for name in files if not name.startswith("."))
