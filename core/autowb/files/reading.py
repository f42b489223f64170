"""From a file of any known format to a `Picture`, or to one clear reason why not."""

import os
from pathlib import Path

from ..containers import ifd
from ..containers.refusals import DEFAULT_MAX_MEGAPIXELS
from ..errors import Error, Message
from .formats import format_for_suffix, identify
from .picture import Picture


def read_picture(
    path: str | os.PathLike[str], *, max_megapixels: float = DEFAULT_MAX_MEGAPIXELS, linear: bool = False
) -> Picture:
    """Read a JPEG, PNG, TIFF, WebP, HEIC, AVIF or JPEG XL file, at its full depth and with all that it holds.

    Parameters:
        path: the file. Its content tells the format, whatever its name.
        max_megapixels: a larger picture is refused before memory is taken. A larger preview stays as it is.
        linear: take the values for linear light, whatever curve the file states.
    Returns: a `Picture`. Its `notes` tell of anything that had to be assumed.
    Raises: `Error`, for a file that is missing, damaged, too large, or no still RGB or gray picture.

    >>> import tempfile, PIL.Image
    >>> path = os.path.join(tempfile.mkdtemp(), "red.png")
    >>> PIL.Image.new("RGB", (6, 4), "red").save(path)
    >>> picture = read_picture(path)
    >>> picture.format, picture.pixels.shape, picture.pixels[0, 0].tolist()
    ('png', (4, 6, 3), [255, 0, 0])
    """
    found = identify(path)
    codec = found.codec()
    try:
        with Path(path).open("rb") as file:
            picture: Picture = codec.read(file, max_megapixels)
    except (Error, MemoryError):
        raise
    except Exception as error:  # Each decoder has exceptions of its own for damaged data.
        detail = " ".join(str(error).split())[:100] or type(error).__name__
        message = "this {format} file is damaged or cut short ({detail}); get a new copy"
        raise Error(message, format=found.label, detail=detail) from error

    picture.native["path"], picture.native["max_megapixels"] = os.path.abspath(path), max_megapixels
    if format_for_suffix(path) not in (found, None):
        picture.notes.append(Message("it is a {format} file in spite of its name", format=found.label))
    if picture.orientation == 1:
        picture.orientation = ifd.orientation(picture.exif)
    picture.dpi = picture.dpi or ifd.resolution(picture.exif)
    if linear and not picture.is_gray:
        picture.space = picture.space.as_linear()
    return picture
