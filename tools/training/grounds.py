"""Pictures that are mostly white ground: pages, goods on paper, snow and microscope slides.

The photo sets hold next to none, and a network that never saw one takes the tinted ground for a wall.
Each function gives linear sRGB shaped (3, SIDE, SIDE), in which the ground is about 1.
"""

from collections.abc import Callable

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from autowb.learned.features import SIDE

from .colours import LUMA

Cutout = Callable[[], np.ndarray]  # gives a rightly balanced photo, shaped like the result

_ROWS, _COLUMNS = (np.mgrid[:SIDE, :SIDE].astype(np.float32) + 0.5) / SIDE
_DRAWN_SIDE = 3 * SIDE
_LETTERS = list("eeettaaooiinnsshrdlcumwfgypb      ")
# Optical densities in red, green and blue (Ruifrok and Johnston 2001, Anal. Quant. Cytol. Histol. 23).
_HAEMATOXYLIN, _EOSIN, _DAB = np.array([[0.65, 0.70, 0.29], [0.07, 0.99, 0.11], [0.27, 0.57, 0.78]])


def draw(cutout: Cutout, rng: np.random.Generator) -> np.ndarray:
    """One of the kinds, unevenly lit, shaped (3, SIDE²)."""
    reflected = (page, goods, goods, snow, slide)[rng.integers(5)](cutout, rng)
    light = np.exp(rng.uniform(0, 0.2) * noise(rng.integers(2, 4), rng))
    return (reflected * light).reshape(3, -1).astype(np.float32)


def page(cutout: Cutout, rng: np.random.Generator) -> np.ndarray:
    """Print or scribbles, at times with a picture among them or a desk around them."""
    ink = np.full(3, rng.uniform(0.02, 0.3)) if rng.random() < 0.75 else rng.uniform(0.03, 0.6, 3)
    result = 1 + _writing(rng) * (ink[:, None, None] - 1)
    if rng.random() < 0.3:
        result = np.where(_outline(rng.random(2), rng.uniform(0.1, 0.25, 2), 20, rng) < 1, cutout(), result)
    if rng.random() < 0.4:
        sheet = _outline(rng.uniform(0.45, 0.55, 2), rng.uniform(0.35, 0.55, 2), 20, rng) < 1
        result = np.where(sheet, result, cutout() * rng.uniform(0.2, 0.8))
    return result


def goods(cutout: Cutout, rng: np.random.Generator, size: float = 1) -> np.ndarray:
    """A few things, cut from photos or plainly coloured, each with its shadow."""
    result = np.ones((3, SIDE, SIDE))
    count = rng.integers(1, 6)
    for _ in range(count):
        middle, radii = rng.uniform(0.25, 0.75, 2), size * rng.uniform(0.1, 0.4, 2) / count**0.4
        below = _outline(middle + radii * [0.4, rng.normal(0, 0.2)], radii, 2, rng)
        result *= 1 - rng.uniform(0, 0.6) * np.exp(-(below**3))
        away = _outline(middle, radii, rng.choice([2, 2, 4, 20]), rng)
        away += max(rng.uniform(-0.15, 0.2), 0) * noise(rng.integers(4, 12), rng)
        thing = cutout() if rng.random() < 0.55 else _plain_thing(middle, radii, rng)
        result = np.where(away < 1, thing, result)
    return result


def snow(cutout: Cutout, rng: np.random.Generator) -> np.ndarray:
    """A rough ground with small things on it."""
    relief = sum(rng.uniform(0, 0.08) * noise(rng.integers(low, 4 * low), rng) for low in (4, 20))
    return goods(cutout, rng, rng.uniform(0.25, 0.7)) * np.exp(relief)


def slide(_: Cutout, rng: np.random.Generator) -> np.ndarray:
    """Stained tissue or cells on empty glass, by the Beer-Lambert law."""
    shape = noise(rng.integers(3, 16), rng) + rng.uniform(0.1, 0.6) * noise(rng.integers(20, 60), rng)
    tissue = (rng.uniform(2, 8) * (shape + rng.uniform(-0.9, 0.8))).clip(0, 1)
    body = rng.uniform(0.15, 0.6) * (1 + rng.uniform(0.1, 0.5) * noise(rng.integers(15, 90), rng)).clip(0)
    nuclei = rng.uniform(0.3, 1.2) * (2 * (noise(rng.integers(30, 96), rng) - rng.uniform(0.5, 1.6))).clip(
        0.05, 1
    )
    counterstain = (_EOSIN, _EOSIN, _DAB, _HAEMATOXYLIN, rng.random(3))[rng.integers(5)]
    stains = np.abs(np.array([counterstain, _HAEMATOXYLIN]) + rng.normal(0, 0.08, (2, 3)))
    return 10 ** -(np.tensordot(stains.T, np.stack([body, nuclei]), 1) * tissue)


def noise(waves: int | np.integer, rng: np.random.Generator) -> np.ndarray:
    """Smooth noise with so many features across the picture."""
    coarse = Image.fromarray(rng.standard_normal((waves, waves), np.float32))
    return np.asarray(coarse.resize((SIDE, SIDE), Image.Resampling.BICUBIC))


def _outline(
    middle: np.ndarray, radii: np.ndarray, squareness: float, rng: np.random.Generator
) -> np.ndarray:
    """A slightly turned superellipse: under 1 inside it."""
    down, across, turn = _ROWS - middle[0], _COLUMNS - middle[1], rng.normal(0, 0.12)
    offsets = np.stack([(down + turn * across) / radii[0], (across - turn * down) / radii[1]])
    return np.linalg.norm(offsets, squareness, axis=0)


def _plain_thing(middle: np.ndarray, radii: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    colour = np.exp(rng.normal(0, 1, (3, 1)) * (rng.random() < 0.6))
    colour = (colour * rng.uniform(0.1, 1) ** 2 / (LUMA @ colour)).clip(0, 1.1)
    from_the_light = _outline(middle + radii * rng.normal(-0.2, 0.3, 2), radii, 2, rng)
    gloss = rng.uniform(0, 0.5) * np.exp(-rng.uniform(10, 60) * from_the_light**2)
    return colour[..., None] / (1 + rng.uniform(0, 1.5) * from_the_light**2) + gloss


def _writing(rng: np.random.Generator) -> np.ndarray:
    """The share of each pixel that ink covers."""
    sheet = Image.new("L", (_DRAWN_SIDE, _DRAWN_SIDE))
    pen = ImageDraw.Draw(sheet)
    if rng.random() < 0.25:
        for _ in range(rng.integers(3, 25)):
            path = rng.uniform(0, _DRAWN_SIDE, 2) + rng.normal(0, 14, (12, 2)).cumsum(axis=0)
            pen.line(path.ravel().tolist(), 255, int(rng.integers(1, 4)))
    else:
        size, margin = int(rng.integers(6, 20)), int(rng.integers(5, 45))
        length = 2 * (_DRAWN_SIDE - 2 * margin) // size
        line = Image.new("L", (_DRAWN_SIDE, 2 * size))
        ImageDraw.Draw(line).text(
            (0, 0), "".join(rng.choice(_LETTERS, length)), 255, ImageFont.load_default(size)
        )
        inked = np.asarray(line)[:, : _DRAWN_SIDE - 2 * margin]
        for top in range(margin, int(_DRAWN_SIDE * rng.uniform(0.6, 0.95)), int(size * rng.uniform(1.2, 2))):
            if rng.random() < 0.9:  # one line of letters, shifted, stands for all: drawing them is slow
                pen.bitmap((margin, top), Image.fromarray(np.roll(inked, rng.integers(_DRAWN_SIDE), 1)), 255)
    turned = sheet.rotate(rng.normal(0, 3), Image.Resampling.BILINEAR)
    return np.asarray(turned.reduce(_DRAWN_SIDE // SIDE)) / 255
