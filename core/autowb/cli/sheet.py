"""Draw a contact sheet."""

import math
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..files.samples import Pixels

# Strict grays, so that the surround does not bias the eye.
_BACKGROUND, _TITLE, _CAPTION = (48, 48, 48), (240, 240, 240), (175, 175, 175)
_SHEET_SHAPE = 16 / 10


class Tile(NamedTuple):
    title: str
    caption: str
    pixels: Pixels


def shrink(pixels: Pixels, size: int) -> Pixels:
    """The picture at its own depth, with a longer side of at most `size`."""
    longer = max(pixels.shape[:2])
    # Four samples a side for each pixel are enough, and a huge picture never becomes floats.
    step = max(1, longer // (4 * size))
    height, width = (max(1, round(side * min(1, size / longer))) for side in pixels.shape[:2])
    planes = []
    for plane in np.moveaxis(pixels[::step, ::step], 2, 0):
        image = Image.fromarray(np.nan_to_num(plane.astype(np.float32, order="C"), posinf=1, neginf=0))
        planes.append(np.asarray(image.resize((width, height), Image.Resampling.HAMMING)))
    small = np.stack(planes, axis=2)
    return small if pixels.dtype.kind == "f" else np.rint(small).astype(pixels.dtype)


def lay_out(tiles: list[Tile], size: int) -> Pixels:
    """8-bit sRGB tiles of one shape in a grid, each above its title and caption."""
    height, width = tiles[0].pixels.shape[:2]
    text_size = max(13, size // 24)
    gap, line = text_size * 3 // 4, text_size * 5 // 4
    title_font, caption_font = ImageFont.load_default(text_size), ImageFont.load_default(text_size * 0.85)
    text_width = max(max(title_font.getlength(t.title), caption_font.getlength(t.caption)) for t in tiles)
    cell_width = max(width, math.ceil(text_width)) + gap
    cell_height = height + 2 * line + gap * 3 // 2

    rows = max(1, round(math.sqrt(len(tiles) * cell_width / cell_height / _SHEET_SHAPE)))
    columns = math.ceil(len(tiles) / rows)
    rows = math.ceil(len(tiles) / columns)
    sheet = Image.new("RGB", (columns * cell_width + gap, rows * cell_height + gap), _BACKGROUND)
    draw = ImageDraw.Draw(sheet)
    for index, tile in enumerate(tiles):
        left, top = gap + index % columns * cell_width, gap + index // columns * cell_height
        image = Image.fromarray(tile.pixels).convert("RGBA")
        sheet.paste(image, (left, top), image)
        below = top + height + gap // 3
        draw.text((left, below), tile.title, _TITLE, title_font)
        draw.text((left, below + line), tile.caption, _CAPTION, caption_font)
    return np.asarray(sheet)
