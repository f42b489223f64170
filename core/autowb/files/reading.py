"""From a file of any known format to a `Picture`, or to one clear reason why not."""

from pathlib import Path

from .. import SRGB, Error, Space
from ..containers import ifd
from ..containers.heif_metadata import UNSPECIFIED
from . import exif, profiles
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
    _interpret_exif(picture)
    if not picture.is_gray:
        _choose_space(picture, linear)
    return picture


def _interpret_exif(picture: Picture) -> None:
    picture.exif = picture.exif.removeprefix(exif.PREFIX) if picture.exif else None
    tags = exif.parse(picture.exif)
    if picture.orientation == 1:
        picture.orientation = ifd.orientation(picture.exif)
    picture.dpi = picture.dpi or exif.resolution(tags)
    is_named = picture.code_points not in (None, (UNSPECIFIED, UNSPECIFIED))
    if not (picture.icc or picture.implied_icc or picture.is_gray or is_named):
        picture.implied_icc = profiles.from_tags(tags, picture.pixels.dtype.kind == "f")


def _choose_space(picture: Picture, linear: bool) -> None:
    if profile := picture.implied_icc or picture.icc:
        try:
            picture.space = Space.from_icc(profile)
        except Error:
            picture.notes.append("its colour profile is damaged or not for RGB, so sRGB is assumed")
    elif picture.pixels.dtype.kind == "f":
        picture.space = SRGB.as_linear()
    if linear:
        picture.space = picture.space.as_linear()
