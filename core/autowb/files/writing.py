"""From a `Picture` to a file, whole or not at all."""

import os
import shutil
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..containers import examine
from ..disk.atomic import Hook, atomic_file
from ..disk.dates import Dates
from ..errors import Error
from . import hdr, previews
from .conversion import convert
from .formats import FORMATS, Format
from .losses import MAY_BE_DAMAGED, refuse_losses
from .picture import Picture


class Unwritable(Error):
    """The format's encoder cannot take the picture."""


def write_picture(
    picture: Picture,
    path: str | os.PathLike[str],
    format: Format | None = None,
    *,
    quality: int | None = None,
    overwrite: bool = False,
    allow_loss: bool = True,
    dates: Dates | None = None,
    before_naming: Hook | None = None,
) -> list[str]:
    """Write a picture with its metadata and attachments. The file appears whole or not at all.

    Parameters:
        picture: it stays as it is.
        path: the new file. Its suffix does not choose the format; `format_for_suffix` does that.
        format: one of `FORMATS`, or None for the picture's own.
        quality: 1 to 100 for a lossy format. Without it, the picture is coded as it was.
        overwrite: replace a file of that name.
        allow_loss: if False, write nothing rather than drop something.
        dates: from `file_dates`, for the new file.
        before_naming: is called with the finished file, just before that takes its name.
    Returns: a note for each thing that was changed or not kept.
    Raises: `WouldLose`, by `allow_loss`. `Error`, if the name is taken or cannot be written, the format
        cannot hold the picture, or the file to be replaced is the picture's own and proves damaged.

    >>> import numpy, tempfile
    >>> deep = Picture(numpy.full((4, 6, 3), 30_000, numpy.uint16), "png")
    >>> write_picture(deep, os.path.join(tempfile.mkdtemp(), "gray.jpg"), FORMATS["jpeg"])
    ['JPEG holds 8 of its 16 bits']
    """
    format, path = format or FORMATS[picture.format], Path(path)
    codec = format.codec()
    picture = replace(picture, rewrite_notes=list(picture.rewrite_notes))
    if overwrite and _may_bake_in_damage(picture, path):
        picture.rewrite_notes.append(MAY_BE_DAMAGED)
    if "no_data" in picture.native:
        picture.pixels = picture.native["no_data"].restored(picture.pixels)
    if format.id == picture.format:
        picture = hdr.to_signal(picture)
    previews.retouch_metadata(picture)
    notes: list[str] = []
    if format.id != picture.format:
        picture, notes = convert(picture, format)
    notes = picture.rewrite_notes + notes
    if not allow_loss:
        refuse_losses(notes)
    with atomic_file(
        path, overwrite=overwrite, dates=dates, before_naming=before_naming, notes=notes
    ) as file:
        try:
            notes += codec.write(file, picture, quality)
        except (OSError, MemoryError, Error):
            raise
        except Exception as error:  # As with decoders, there is no common kind.
            detail = " ".join(str(error).split())[:100]
            message = "it cannot be saved as {format} ({detail}); try another format"
            raise Unwritable(message, format=format.label, detail=detail) from error
        if not allow_loss:
            refuse_losses(notes)
    return [str(note) for note in dict.fromkeys(notes)]


def copy_file(
    source: str | os.PathLike[str],
    path: str | os.PathLike[str],
    *,
    overwrite: bool = False,
    dates: Dates | None = None,
    before_naming: Hook | None = None,
) -> None:
    """Copy a file byte for byte, whole or not at all. Arguments and errors are those of `write_picture`.

    >>> import tempfile
    >>> copy_file(__file__, copy := os.path.join(tempfile.mkdtemp(), "copy"))
    >>> os.path.getsize(copy) == os.path.getsize(__file__)
    True
    """
    # The original closes first: Windows cannot replace an open file.
    with (
        atomic_file(Path(path), overwrite=overwrite, dates=dates, before_naming=before_naming) as copy,
        open(source, "rb") as original,
    ):
        shutil.copyfileobj(original, copy)


def _may_bake_in_damage(picture: Picture, path: Path) -> bool:
    """Reading took a glance. An only copy that is about to be replaced is worth a thorough look."""
    with suppress(OSError):
        if "path" in picture.native and path.samefile(picture.native["path"]):
            return examine(path)
    return False
