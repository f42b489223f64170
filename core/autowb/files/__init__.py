"""Read and write picture files at full depth, with their profile and metadata."""

from ..containers.refusals import DEFAULT_MAX_MEGAPIXELS
from ..disk.dates import Dates, file_dates
from .formats import FORMATS, Format, format_for_suffix, identify
from .losses import WouldLose
from .picture import Picture
from .reading import read_picture
from .writing import copy_file, write_picture

__all__ = [
    "DEFAULT_MAX_MEGAPIXELS",
    "FORMATS",
    "Dates",
    "Format",
    "Picture",
    "WouldLose",
    "copy_file",
    "file_dates",
    "format_for_suffix",
    "identify",
    "read_picture",
    "write_picture",
]
