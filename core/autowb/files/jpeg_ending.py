"""Tell a JPEG that lacks only its end marker from one that lacks pixels.

The decoder fills in what is missing and says nothing. But it stops at the last pixel, so all pixels are
there if nothing that follows the data can change them.
"""

import bisect
from dataclasses import replace

import numpy as np

from ..containers import refusals
from ..containers.jpeg_endings import MORE, SHORTEST_TRAILER, has_every_scan, unpadded_length
from ..containers.jpeg_segments import Jpeg
from ..errors import Error
from .jpeg_coding import decode
from .picture import Pixels


def read_whole(jpeg: Jpeg) -> tuple[Jpeg, Pixels]:
    """The pixels, and the file's parts with any unmarked trailer told from them."""
    pixels = decode(jpeg)
    filler = np.iinfo(pixels.dtype).max / 2
    if jpeg.has_end and np.abs(pixels[-1, -1] - filler).max() > filler / 100:
        return jpeg, pixels

    def is_enough(length: int) -> bool:
        try:
            return np.array_equal(decode(jpeg, jpeg.scans[:length] + MORE), pixels)
        except RuntimeError:
            return False

    length = unpadded_length(jpeg)
    if not (jpeg.has_end or has_every_scan(jpeg)) or not is_enough(length):
        raise Error(refusals.CUT_SHORT)
    spare = SHORTEST_TRAILER
    if jpeg.has_end or not is_enough(length - spare):
        return jpeg, pixels
    while spare < length and is_enough(length - spare):
        spare *= 16
    first = max(length - spare, 0)
    end = first + bisect.bisect(range(first, length), False, key=is_enough)
    trailer = jpeg.scans[end:] + jpeg.trailer
    place = jpeg.trailer_place - len(jpeg.scans) + end
    return replace(jpeg, scans=jpeg.scans[:end], trailer=trailer, trailer_place=place), pixels
