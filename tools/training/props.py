"""Painted-in subjects that look like a cast and are none: big coloured objects, skin, sunsets.

The photo sets hold few of them, and a network that never saw one would "mend" it.
"""

import colorsys
from collections.abc import Callable

import numpy as np

from .colours import LUMA, decode, level

Painter = Callable[[np.ndarray, np.ndarray, np.random.Generator], None]


def _colour(hue: float, saturation: float, value: float) -> np.ndarray:
    return decode(np.array(colorsys.hsv_to_rgb(hue / 360 % 1, saturation, value), np.float32))[:, None]


def paint_object(pixels: np.ndarray, places: np.ndarray, rng: np.random.Generator) -> None:
    """Recolour much of one scene, keeping some of its shading."""
    kind = rng.random()
    if kind < 0.2:  # cream walls
        colour, share = _colour(rng.uniform(25, 50), rng.uniform(0.08, 0.3), 0.8), rng.uniform(0.3, 0.8)
    elif kind < 0.55:  # skin, fur and wood
        colour, share = _colour(rng.uniform(12, 34), rng.uniform(0.3, 0.85), 0.85), rng.uniform(0.3, 0.95)
    elif kind < 0.66:  # foliage
        colour, share = _colour(rng.uniform(70, 125), rng.uniform(0.4, 0.8), 0.8), rng.uniform(0.5, 1.2)
    elif kind < 0.8:  # reds, pinks and purples: no lamp looks like them, so they may fill the frame
        colour, share = _colour(rng.uniform(-75, 12), rng.uniform(0.45, 0.85), 1), rng.uniform(0.4, 1.25)
    else:
        colour, share = _colour(rng.uniform(0, 360), rng.uniform(0.35, 0.9), 1), rng.uniform(0.3, 0.85)
    _paint(pixels, places, colour, share, rng)


def paint_walls(pixels: np.ndarray, places: np.ndarray, rng: np.random.Generator) -> None:
    """Tint much of one room cream or beige. Its brightest things keep their colour, and tell the light."""
    luminance = (LUMA @ pixels)[0]
    beige = _colour(rng.uniform(24, 52), rng.uniform(0.06, 0.3), 1)
    walls = (8 * (1 - luminance / (np.quantile(luminance, rng.uniform(0.65, 0.92)) + 1e-4))).clip(0, 1)
    if rng.random() < 0.5:  # or those in one place
        distance = np.square(places - rng.random((2, 1))).sum(0)
        walls = np.where(
            distance > np.quantile(distance, rng.uniform(0.2, 0.5)), 1, walls * (rng.random() < 0.3)
        )
    pixels *= 1 + walls * (beige - 1)


def paint_surface(pixels: np.ndarray, places: np.ndarray, rng: np.random.Generator) -> None:
    """Recolour a whole scene in a colour that no lamp has: a red wall, a lawn, a blue door."""
    lowest, highest = [(-60, 10), (-15, 10), (75, 150), (80, 115), (150, 300)][rng.integers(5)]
    colour = _colour(rng.uniform(lowest, highest), rng.uniform(0.55, 0.9), 1)
    _paint(pixels, places, colour * rng.uniform(0.4, 1), 1, rng)


def _paint(
    pixels: np.ndarray, places: np.ndarray, colour: np.ndarray, share: float, rng: np.random.Generator
) -> None:
    typical = level(pixels)
    shading = ((LUMA @ pixels).clip(1e-4, 1) / typical) ** rng.uniform(0.1, 0.9)
    # Real objects vary in hue, and their shadows are richer than their highlights.
    wander = rng.normal(0, 0.2, (3, 2)) @ np.sin(places * rng.uniform(3, 12) + rng.uniform(0, 6, (2, 1)))
    richness = (1 - max(rng.uniform(-0.08, 0.2), 0) * np.log(shading)).clip(0.4, 1.5)
    painted = (
        colour**richness
        * np.exp(wander * max(rng.uniform(-0.3, 1), 0))
        * shading
        * typical
        * rng.uniform(0.8, 3)
    )
    distance = np.square(places - rng.random((2, 1))).sum(0)
    inside = distance <= np.quantile(distance, min(share, 1))
    pixels[:, inside] = painted[:, inside]


def paint_sunset(pixels: np.ndarray, places: np.ndarray, rng: np.random.Generator) -> None:
    """Put a glowing sky over one scene, and turn the scene into its dim, warm-lit ground."""
    high = [
        (rng.uniform(205, 235), rng.uniform(0.1, 0.6), rng.uniform(0.35, 0.8)),
        (rng.uniform(250, 345), rng.uniform(0.15, 0.5), rng.uniform(0.3, 0.7)),
        (rng.uniform(5, 28), rng.uniform(0.45, 0.9), rng.uniform(0.35, 0.8)),
    ][rng.integers(3)]
    stops = np.hstack(
        [
            _colour(rng.uniform(45, 56), rng.uniform(0.15, 0.6), 1) * rng.uniform(1, 2.5),
            _colour(rng.uniform(30, 45), rng.uniform(0.5, 0.9), 1),
            _colour(rng.uniform(5, 30), rng.uniform(0.4, 0.9), rng.uniform(0.7, 0.95)),
            _colour(*high),
        ]
    )
    horizon = rng.uniform(0.15, 0.55)
    brightness = np.log((LUMA @ pixels)[0].clip(1e-4, 1) / level(pixels)[0])
    height = places[0] - horizon
    away = np.hypot(np.abs(height) / (1 - horizon), (places[1] - rng.random()) * rng.uniform(0, 0.7))
    away = away + rng.uniform(0, 0.15) * brightness  # clouds
    knots = np.array([0, rng.uniform(0.06, 0.2), rng.uniform(0.25, 0.5), rng.uniform(0.6, 1)])
    sky = np.array([np.interp(away, knots, channel) for channel in stops])
    if rng.random() < 0.4:  # water
        ground = sky * rng.uniform(0.1, 0.5) * np.exp(0.5 * brightness)
    else:
        glow = stops[:, rng.integers(1, 4), None]
        dim = np.exp(rng.uniform(np.log(0.005), np.log(0.12)))
        ground = pixels.clip(0, 1) / level(pixels) * dim * (glow / glow.max()) ** rng.uniform(0.1, 0.8)
    pixels[:] = 0.3 * np.where(height + 0.04 * brightness > 0, sky, ground)


def paint_patches(pixels: np.ndarray, places: np.ndarray, rng: np.random.Generator) -> None:
    """Put a grid of coloured and gray patches into one scene: a chart, a quilt, tiles or a shelf."""
    is_chart = rng.random() < 0.6
    counts = rng.permutation([4, 6]) if is_chart else rng.integers(4, 18, 2)
    size = rng.uniform(0.25, 0.9) * counts / counts.max() if is_chart else rng.uniform(0.6, 2, 2)
    across = (places - rng.uniform(0.35, 0.65, (2, 1))) / size[:, None] + 0.5
    inside = ((across >= 0) & (across < 1)).all(axis=0)
    patch, within = np.divmod(across[:, inside] * counts[:, None], 1)
    colours = np.exp(rng.normal(0, 0.9 if is_chart else rng.uniform(0.2, 0.9), (3, *counts)))
    colours *= rng.uniform(0.15, 0.9, counts) ** 2 / colours.max(axis=0)
    if is_chart:
        grays = np.geomspace(0.9, 0.03, 6)[:: rng.choice([-1, 1])]
        np.moveaxis(colours, 1 + counts.argmin(), 1)[:, rng.choice([0, -1])] = grays
    else:
        colours = np.where(rng.random(counts) < rng.uniform(0.05, 0.4), colours.mean(axis=0), colours)
    painted = colours[:, patch[0].astype(int), patch[1].astype(int)]
    if is_chart:
        painted[:, (np.abs(within - 0.5) > 0.42).any(axis=0)] = 0.025
    shading = 1 + rng.uniform(0, 0.3) * np.sin(rng.normal(0, 8, 2) @ places[:, inside])
    pixels[:, inside] = painted * shading * white_of(pixels) * rng.uniform(0.6, 1.2)


def paint_people(
    pixels: np.ndarray, places: np.ndarray, faces: list[np.ndarray], rng: np.random.Generator
) -> np.ndarray:
    """Put people with these faces, each (3, side, side), into one scene. Returns the faces' cover.

    They are lit as the scene's whites are, so that dark skin stays dark.
    """
    light = white_of(pixels) * rng.uniform(0.7, 1.5)
    folds = ((LUMA @ pixels[:, ::-1]).clip(1e-4, 1) / level(pixels)) ** 0.2
    usual_size = rng.uniform(0.3, 1.05) / len(faces) ** 0.75
    covered = np.zeros(pixels.shape[1])
    for at, face in enumerate(faces):
        middle = np.array([[rng.uniform(0.25, 0.6)], [(at + rng.uniform(0.3, 0.7)) / len(faces)]])
        across = tilted(places - middle, rng) / (usual_size * rng.uniform(0.8, 1.2, (2, 1)))
        if rng.random() < 0.75:
            body = (8 * (1 - np.linalg.norm((across - [[2.4], [0]]) / [[2], [0.9]], 4, axis=0))).clip(0, 1)
            pixels += body * (_clothes(rng) * folds * light - pixels)
            covered *= 1 - body
        cover = (8 * (1 - np.linalg.norm(across / [[0.5], [0.45]], 2.5, axis=0))).clip(0, 1)
        rows, columns = ((across + 0.5).clip(0, 0.999) * face.shape[-1]).astype(int)
        pixels += cover * (face[:, rows, columns * rng.choice([-1, 1])] * light - pixels)
        covered = np.maximum(covered, cover)
    return covered


def _clothes(rng: np.random.Generator) -> np.ndarray:
    """A dark suit, a white shirt or dress, or any colour."""
    saturation, value = [((0, 0.35), (0.08, 0.25)), ((0, 0.03), (0.7, 0.95)), ((0.1, 0.85), (0.25, 0.85))][
        rng.choice(3, p=[0.35, 0.2, 0.45])
    ]
    return _colour(rng.uniform(0, 360), rng.uniform(*saturation), rng.uniform(*value))


def paint_window(
    pixels: np.ndarray, places: np.ndarray, outside: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Put a window or a screen that shows `outside` (3, H, W) into one scene. Returns its cover."""
    size = np.sqrt(rng.uniform(0.01, 0.14)) * np.exp(rng.normal(0, 0.3) * np.array([[1], [-1]]))
    across = (places - rng.uniform(0.05, 0.95, (2, 1))) / size + 0.5
    inside = ((across >= 0) & (across < 1)).all(axis=0)
    rows, columns = (across[:, inside] * np.array(outside.shape[1:])[:, None]).astype(int)
    pixels[:, inside] = outside[:, rows, columns] * white_of(pixels) * np.exp(rng.uniform(-0.2, 1.3))
    return inside.astype(np.float32)


def tilted(offsets: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """`offsets` (2, N), turned as a head may be: the sets' faces were all set upright."""
    angle = rng.normal(0, 0.4) if rng.random() < 0.5 else 0
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]) @ offsets


def white_of(pixels: np.ndarray) -> float:
    """About how bright a white thing would be in one scene."""
    return max(float(np.quantile(LUMA @ pixels[:, ::7], 0.97)), 1e-4)
