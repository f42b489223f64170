"""From a `Picture` to a file, whole or not at all."""

import shutil
from dataclasses import replace
from pathlib import Path

from ..disk.atomic import Hook, atomic_file
from ..disk.dates import Dates
from ..errors import Error
from . import hdr, previews
from .conversion import convert
from .formats import FORMATS, Format
from .losses import refuse_losses
from .picture import Picture


def write_picture(
    picture: Picture,
    path: Path,
    format: Format | None = None,
    *,
    quality: int | None = None,
    overwrite: bool = False,
    allow_loss: bool = True,
    dates: Dates | None = None,
    before_naming: Hook | None = None,
) -> list[str]:
    """Write in `format`, or else the picture's own. Returns a note for each thing that was not kept.

    Without `allow_loss`, a write that would drop something raises `WouldLose` and leaves `path` as it is.
    `before_naming` is called with the finished file, just before that takes its name.
    """
    format = format or FORMATS[picture.format]
    codec = format.codec()
    picture = replace(picture, rewrite_notes=list(picture.rewrite_notes))
    if format.id == picture.format:
        picture = hdr.to_signal(picture)
    previews.retouch_metadata(picture)
    notes: list[str] = []
    if format.id != picture.format:
        picture, notes = convert(picture, format)
    notes = picture.rewrite_notes + notes
    if not allow_loss:
        refuse_losses(notes)
    with atomic_file(path, overwrite=overwrite, dates=dates, before_naming=before_naming) as file:
        try:
            notes += codec.write(file, picture, quality)
        except (OSError, MemoryError, Error):
            raise
        except Exception as error:  # As with decoders, there is no common kind.
            detail = " ".join(str(error).split())[:100]
            raise Error(f"it cannot be saved as {format.label} ({detail}); try another --format") from error
        if not allow_loss:
            refuse_losses(notes)
    return [str(note) for note in dict.fromkeys(notes)]


def copy_file(
    source: Path,
    path: Path,
    *,
    overwrite: bool = False,
    dates: Dates | None = None,
    before_naming: Hook | None = None,
) -> None:
    # The original closes first: Windows cannot replace an open file.
    with (
        atomic_file(path, overwrite=overwrite, dates=dates, before_naming=before_naming) as copy,
        source.open("rb") as original,
    ):
        shutil.copyfileobj(original, copy)
