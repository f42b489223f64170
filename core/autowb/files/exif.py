"""Look into an EXIF block."""

import io

from PIL import Image
from PIL.ExifTags import Base

from ..containers.jpeg_segments import EXIF as PREFIX
from .directories import Directory, read_directory
from .picture import Picture

_DOTS_PER_INCH = {2: 1.0, 3: 2.54}


def parse(exif: bytes | None) -> Directory:
    """The block's tags; none if it is damaged, which is no reason to refuse the picture."""
    try:
        return read_directory(io.BytesIO(exif)) if exif else {}
    except Exception:
        return {}


def resolution(tags: Directory) -> tuple[float, float] | None:
    try:
        scale = _DOTS_PER_INCH[tags[Base.ResolutionUnit].value if Base.ResolutionUnit in tags else 2]
        across, down = (float(tags[code].value) * scale for code in (Base.XResolution, Base.YResolution))
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        return None
    return (across, down) if across > 0 and down > 0 else None


def with_resolution(picture: Picture) -> bytes | None:
    """The EXIF block for a format that has no other place for the resolution."""
    if picture.exif or not picture.dpi:
        return picture.exif
    tags = Image.Exif()
    tags[Base.XResolution], tags[Base.YResolution], tags[Base.ResolutionUnit] = (*picture.dpi, 2)
    return tags.tobytes().removeprefix(PREFIX)
