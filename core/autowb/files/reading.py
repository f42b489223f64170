"""From a file of any known format to a `Picture`, or to one clear reason why not."""

from pathlib import Path

from .. import Error
from ..containers import ifd
from . import exif
from .formats import format_for_suffix, identify
from .picture import Picture

DEFAULT_MAX_MEGAPIXELS = 500.0


def read_picture(
    path: Path, *, max_megapixels: float = DEFAULT_MAX_MEGAPIXELS, linear: bool = False
) -> Picture:
    """Read a picture. With `linear`, its values are linear light whatever its profile's curve says."""
    found = identify(path)
    codec = found.codec()
    try:
        with path.open("rb") as file:
            picture: Picture = codec.read(file, max_megapixels)
    except (Error, MemoryError):
        raise
    except Exception as error:  # Each decoder has exceptions of its own for damaged data.
        detail = " ".join(str(error).split())[:100] or type(error).__name__
        raise Error(f"this {found.label} file is damaged or cut short ({detail}); get a new copy") from error

    if format_for_suffix(path) not in (found, None):
        picture.notes.append(f"it is a {found.label} file in spite of its name")
    if picture.orientation == 1:
        picture.orientation = ifd.orientation(picture.exif)
    picture.dpi = picture.dpi or exif.resolution(exif.parse(picture.exif))
    if linear and not picture.is_gray:
        picture.space = picture.space.as_linear()
    return picture
