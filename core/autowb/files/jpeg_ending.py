"""Tell a JPEG that lacks only its end marker from one that lacks pixels.

The decoder fills in what is missing and says nothing. But it stops at the last pixel, so all pixels are
there if nothing that follows the data can change them.
"""

import bisect
from dataclasses import replace

import numpy as np

from ..containers.segments import Jpeg
from ..errors import Error
from . import refusals
from .jpeg_coding import decode
from .picture import Pixels

_NOISE = bytes(range(37, 250, 7)) * 8
# After a restart interval the decoder goes on only at the right one of the eight markers.
_MORE = _NOISE + b"".join(bytes([0xFF, 0xD0 + number]) + _NOISE for number in range(8))
# Coded pixels may end in a few zeros. More were put there by a download or a rescue.
_ZEROS = 8
_SHORTEST_TRAILER = 8


def read_whole(jpeg: Jpeg) -> tuple[Jpeg, Pixels]:
    """The pixels, and the file's parts with any unmarked trailer told from them."""
    pixels = decode(jpeg)
    filler = np.iinfo(pixels.dtype).max / 2
    if jpeg.has_end and np.abs(pixels[-1, -1] - filler).max() > filler / 100:
        return jpeg, pixels

    def is_enough(length: int) -> bool:
        try:
            return np.array_equal(decode(jpeg, jpeg.scans[:length] + _MORE), pixels)
        except RuntimeError:
            return False

    length = len(jpeg.scans) if jpeg.has_end else min(len(jpeg.scans.rstrip(b"\0")) + _ZEROS, len(jpeg.scans))
    if not (jpeg.has_end or _has_every_scan(jpeg)) or not is_enough(length):
        raise Error(refusals.CUT_SHORT)
    spare = _SHORTEST_TRAILER
    if jpeg.has_end or not is_enough(length - spare):
        return jpeg, pixels
    while spare < length and is_enough(length - spare):
        spare *= 16
    first = max(length - spare, 0)
    end = first + bisect.bisect(range(first, length), False, key=is_enough)
    trailer = jpeg.scans[end:] + jpeg.trailer
    place = jpeg.trailer_place - len(jpeg.scans) + end
    return replace(jpeg, scans=jpeg.scans[:end], trailer=trailer, trailer_place=place), pixels


def _has_every_scan(jpeg: Jpeg) -> bool:
    """Whether the scans that began cover every coefficient of every component, to its last bit."""
    is_progressive = jpeg.frame.marker & 3 == 2
    missing = {(component, index) for component in jpeg.frame.body[6::3] for index in range(64)}
    for header in jpeg.scan_headers:
        first, last, bits = header[-3:] if is_progressive and len(header) > 3 else (0, 63, 0)
        if bits & 15 == 0:
            missing -= {
                (component, index) for component in header[1:-3:2] for index in range(first, last + 1)
            }
    return not missing
