"""Whether a TIFF page's strips or tiles hold all their pixels. libtiff and GIMP make do with less."""

import math
import zlib

import numpy as np

from ..errors import Error
from . import jpeg, jpeg_scans
from .ifd import Data
from .inflating import inflated_length
from .jpeg_segments import END, START
from .refusals import CUT_SHORT, DAMAGED, has_blank_sector
from .tiff_pages import (
    BITS,
    COLOUR_MODEL,
    COMPRESSION,
    DEFLATE,
    HEIGHT,
    SAMPLES,
    TILE_SIZE,
    UNCOMPRESSED,
    WIDTH,
    Page,
)

_FILL_ORDER, _ROWS, _PLANES = 266, 278, 284
_STRIPS, _TILES, _JPEG_TABLES = (273, 279), (324, 325), 347
_LZW, _JPEG, _PACKBITS = 5, 7, 32773
_NOT_UNPACKED = (34712, 50000, 50001)  # JPEG 2000, Zstandard and WebP, whose decoders pass over damage
_YCBCR = 6
_CLEAR, _END, _FIRST_STRING = 256, 257, 258
# The width of each code after a clear code, as far as libtiff lets the table grow, and where it starts.
_CODE_BITS = np.repeat([9, 10, 11, 12], [254, 512, 1024, 3072])
_CODE_STARTS = np.cumsum(_CODE_BITS) - _CODE_BITS


def check(page: Page, data: Data, thorough: bool) -> bool:
    """True if they may be damaged, and an `Error` if they are. Unless `thorough`, only odd ones are unpacked.

    The page's tags must point into `data`.
    """

    def number(code: int, default: int) -> int:
        return (*page.numbers(code), default)[0]

    compression, width, height = number(COMPRESSION, UNCOMPRESSED), number(WIDTH, 1), number(HEIGHT, 1)
    is_tiled = _TILES[0] in page.tags
    across, down = (
        (number(code, 1) for code in TILE_SIZE)
        if is_tiled
        else (width, min(number(_ROWS, 0) or height, height))
    )
    spans = list(zip(*map(page.numbers, _TILES if is_tiled else _STRIPS), strict=False))
    if compression == _JPEG:
        return any(
            _check_jpeg(page, data[start : start + length], across * down, thorough)
            for start, length in spans
        )
    if compression in _NOT_UNPACKED:
        return any(has_blank_sector(bytes(data[start : start + length])) for start, length in spans)
    if (
        compression not in (_LZW, _PACKBITS, *DEFLATE)
        or number(_FILL_ORDER, 1) != 1
        or number(COLOUR_MODEL, 0) == _YCBCR
    ):
        return False
    samples, bits = number(SAMPLES, 1), page.numbers(BITS) or (1,)
    row_bytes = math.ceil(
        across * (sum((bits * samples)[:samples]) if number(_PLANES, 1) == 1 else bits[0]) / 8
    )
    may_be_damaged = False
    for index, (start, length) in enumerate(spans):
        coded = bytes(data[start : start + length])
        if thorough or has_blank_sector(coded):
            # The last strip of a plane may be as long as the others, or hold only the rows that are left.
            rows = down if is_tiled else min(down, height - index % math.ceil(height / down) * down)
            found = _unpacked_length(compression, coded, down * row_bytes)
            if found < rows * row_bytes:
                raise Error(CUT_SHORT if len(coded) < length else DAMAGED)
            may_be_damaged |= found > down * row_bytes and len(spans) > 1
    return may_be_damaged


def _check_jpeg(page: Page, coded: Data, area: int, thorough: bool) -> bool:
    tables = (page.block(_JPEG_TABLES) or START).removesuffix(END)
    try:
        parts = jpeg.read(tables + coded[len(START) :], max(2 * area / 1e6, 1))
    except EOFError:
        raise Error(DAMAGED) from None
    return parts.may_be_damaged or (thorough and jpeg_scans.check(parts, thorough).may_be_damaged)


def _unpacked_length(compression: int, coded: bytes, enough: int) -> int:
    if compression == _LZW:  # Before TIFF 5 its bits ran the other way.
        return enough if coded.startswith(b"\0\1") else _lzw_length(coded)
    if compression == _PACKBITS:
        return _packbits_length(coded, enough)
    try:
        return inflated_length([coded], enough)
    except zlib.error:
        raise Error(DAMAGED) from None


def _lzw_length(coded: bytes) -> int:
    """TIFF 6.0, section 13. Between two clear codes, each code adds one string to the table."""
    words = np.ndarray(len(coded) + 1, ">u4", coded + bytes(4), strides=(1,))
    position = length = 0
    while count := int(np.searchsorted(_CODE_STARTS + _CODE_BITS, 8 * len(coded) - position, "right")):
        starts, widths = position + _CODE_STARTS[:count], _CODE_BITS[:count]
        codes = words[starts >> 3] >> (32 - widths - (starts & 7)) & ((1 << widths) - 1)
        stops = np.flatnonzero((codes == _CLEAR) | (codes == _END))
        stop = int(stops[0]) if len(stops) else count
        earlier = codes[:stop] - _FIRST_STRING  # The string of that code, and one more byte
        if stop == len(_CODE_BITS) or (earlier >= np.arange(stop)).any():
            raise Error(DAMAGED)
        while len(earlier):
            length += len(earlier)
            earlier = codes[earlier[earlier >= 0]] - _FIRST_STRING
        if stop == count or codes[stop] == _END:
            break
        position = int(starts[stop] + widths[stop])
    return length


def _packbits_length(coded: bytes, enough: int) -> int:
    """TIFF 6.0, section 9. A strip may end in a byte of padding."""
    position = length = 0
    while position + 1 < len(coded) and length <= enough:
        header = coded[position]
        length += header + 1 if header < 128 else 0 if header == 128 else 257 - header
        position += header + 2 if header < 128 else 1 if header == 128 else 2
    return length
