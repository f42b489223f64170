"""What a format's reader leaves for its writer, in `Picture.native`."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np

from ..colour.hdr_curves import HdrCoding
from ..containers.boxes import Box
from ..containers.heif_items import Heif
from ..containers.jpeg_segments import Jpeg
from ..containers.jxl_header import Header
from ..containers.no_data import NoData
from ..containers.png import Png
from ..containers.split_file import Coding
from ..containers.tiff import Tiff
from ..containers.webp import Webp

if TYPE_CHECKING:
    from . import jpeg_coding

_DEFLATE = 8


@dataclass
class JpegSource:
    parts: Jpeg
    coding: "jpeg_coding.Coding"


@dataclass
class HeifSource:
    items: Heif
    # The turn that the metadata has had with the pixels, and the XMP packet before it, by the one after.
    turn: int
    stored_xmp: dict[bytes | None, bytes | None]


@dataclass
class JxlSource:
    header: Header
    coding: Coding
    boxes: list[Box]


@dataclass
class TiffSource:
    parts: Tiff
    compression: int = _DEFLATE
    has_32_bits: bool = False  # Those are held as floats.
    spare: np.ndarray = field(default_factory=lambda: np.empty(0))  # channels beyond the colours and alpha


class Native(TypedDict, total=False):
    """A picture has the entry of its own format at most."""

    jpeg: JpegSource
    png: Png
    tiff: TiffSource
    webp: Webp
    heif: HeifSource
    heic_options: dict[str, Any]  # pillow-heif's
    jxl: JxlSource
    hdr: HdrCoding
    no_data: NoData
    path: str  # of the file that it was read from
    max_megapixels: float
