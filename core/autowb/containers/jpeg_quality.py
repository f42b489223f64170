"""A JPEG's quantisation tables, and the quality from 1 to 100 that they amount to."""

import struct

from .jpeg_segments import QUANTISATION, Jpeg

USUAL = 95  # where the tables do not tell

# ITU-T T.81, tables K.1 and K.2. Quality 50 is these, and the others scale them.
_LUMA = (
    *(16, 11, 10, 16, 24, 40, 51, 61, 12, 12, 14, 19, 26, 58, 60, 55),
    *(14, 13, 16, 24, 40, 57, 69, 56, 14, 17, 22, 29, 51, 87, 80, 62),
    *(18, 22, 37, 56, 68, 109, 103, 77, 24, 35, 55, 64, 81, 104, 113, 92),
    *(49, 64, 78, 87, 103, 121, 120, 101, 72, 92, 95, 98, 112, 100, 103, 99),
)
_CHROMA = (17, 18, 24, 47, 18, 21, 26, 66, 24, 26, 56, 47, 66, *[99] * 51)


def tables_of(jpeg: Jpeg) -> dict[int, list[int]]:
    """By their numbers, in the zigzag order in which they are stored."""
    tables = {}
    for body in jpeg.contents(QUANTISATION, b""):
        while len(body) > 64:
            is_wide, number = divmod(body[0], 16)
            tables[number] = [
                max(step, 1) for step in struct.unpack_from(">64H" if is_wide else "64B", body, 1)
            ]
            body = body[129 if is_wide else 65 :]
    return tables


def quality_of(jpeg: Jpeg) -> int:
    """The highest whose steps are, in sum, at least as coarse as the file's. That is how GIMP tells it."""
    tables = tables_of(jpeg)
    luma, *chroma = (sum(tables.get(number, ())) for number in jpeg.frame.body[8::3])
    if not (luma and chroma and all(chroma)):
        return USUAL
    steps = luma + min(chroma)
    return next((quality for quality in range(100, 1, -1) if _steps_at(quality) >= steps), 1)


def _steps_at(quality: int) -> int:
    percent = 5000 // quality if quality < 50 else 200 - 2 * quality
    return sum(min(max((step * percent + 50) // 100, 1), 255) for step in (*_LUMA, *_CHROMA))
