"""Simulates pictures that need no job, above all those that look as if they did."""

import numpy as np

from .planes import (
    DOWN,
    Random,
    between,
    blots,
    colour,
    decode,
    encode,
    mixed,
    region,
    saturation,
    with_contrast,
)

_WARMER = np.array([0.45, 0, -0.6])  # log gains on a sensor, for about 100 mireds
_TINTS = (0.68, 0.1, 0.22)  # how often a light is plain, green and magenta


def as_it_is(photo: np.ndarray, rng: Random) -> np.ndarray:
    return photo * (np.exp(rng.uniform(-1.8, 1.2)) if rng.random() < 0.3 else 1)


def in_wrong_light(photo: np.ndarray, rng: Random) -> np.ndarray:
    """Gains on a sensor or on sRGB itself: warm, cool, a green tube or a magenta lamp."""
    lack_of_green = rng.choice([rng.normal(0, 0.06), rng.uniform(-0.4, 0), rng.uniform(0.2, 1.5)], p=_TINTS)
    warmth = rng.uniform(-1.8, 2.2) if abs(lack_of_green) < 0.2 else rng.uniform(-0.9, 0.7)
    gains = colour(np.exp(warmth * _WARMER - [0, lack_of_green, 0]))
    if rng.random() < 0.15:  # a second light
        gains = 1 + (gains - 1) * (0.6 + 0.5 * blots(rng, 2)).clip(0, 1)
    if rng.random() < 0.3:
        gains = gains / gains.max() ** rng.uniform(0, 1)
    to_srgb = np.linalg.inv(saturation(1 if rng.random() < 0.3 else rng.uniform(0.5, 0.85)))
    contrast = rng.uniform(0, 0.6)
    lit = mixed(to_srgb, mixed(np.linalg.inv(to_srgb), with_contrast(photo, -contrast)) * gains)
    lit = with_contrast(lit * np.exp(rng.normal(0.05, 0.25)), contrast)
    return np.where(photo.min(axis=0) > 0.98, 1, lit) if rng.random() < 0.7 else lit


def in_haze(photo: np.ndarray, rng: Random) -> np.ndarray:
    """Fog, or flare in a lens, in daylight."""
    air = colour(np.exp(rng.uniform(-0.35, 0.25) * _WARMER)) * rng.uniform(0.3, 0.8)
    thickness = rng.uniform(0.01, 0.75) ** 2 * np.exp(rng.uniform(0, 3) * (0.5 - DOWN))
    return photo + (air - photo) * thickness.clip(0, 1)


def on_a_pale_ground(photo: np.ndarray, rng: Random) -> np.ndarray:
    """A page, goods, a microscope's slide or twigs against the sky: a picture that never had a black."""
    ground = decode(between(rng, rng.uniform(0.7, 0.95), 1) * rng.uniform(0.75, 1))
    ground = ground * np.exp(between(rng, 0, 0.1) * blots(rng, 3))
    things = (blots(rng, rng.integers(3, 40)) * 3 - rng.uniform(0, 4)).clip(0, 1) * rng.uniform(0.5, 1)
    subject = photo if rng.random() < 0.6 else decode(between(rng, 0.15, 0.9)) * (0.3 + photo.mean(axis=0))
    picture = ground + (subject - ground) * things
    return in_wrong_light(picture, rng) if rng.random() < 0.5 else picture


def toned(photo: np.ndarray, rng: Random) -> np.ndarray:
    """Sepia, a cyanotype, or a duotone of any colour."""
    gray = photo.mean(axis=0) * rng.uniform(0.7, 1) + rng.uniform(0, 0.2) ** 2
    tone = rng.uniform(-1, 1) * _WARMER if rng.random() < 0.3 else rng.uniform(0, 0.8) * _WARMER
    tone = tone + rng.normal(0, 0.04, 3)
    paper = colour(np.exp(rng.uniform(0, 1) * (tone - tone.max()))) * rng.uniform(0.7, 1)
    return gray ** colour(np.exp(-rng.uniform(0, 0.7) * tone)) * paper


def graded(photo: np.ndarray, rng: Random) -> np.ndarray:
    """Teal shadows and orange highlights, a matte black, or other split tones."""
    values = encode(with_contrast(mixed(saturation(rng.uniform(0.6, 1.3)), photo), rng.uniform(0, 0.7)))
    shadows, highlights = (
        between(rng, [-0.12, 0, 0], [0, 0.05, 0.12]),
        between(rng, [0, 0, -0.12], [0.08, 0.03, 0]),
    )
    if rng.random() < 0.3:
        shadows, highlights = colour(rng.normal(0, 0.03, 3)), colour(rng.normal(0, 0.04, 3))
    gray = values.mean(axis=0)
    values = (values + shadows * (1 - gray) + highlights * gray).clip(0, 1)
    matte = rng.uniform(0, 0.17) if rng.random() < 0.6 else 0
    return decode(matte + (rng.uniform(0.92, 1) - matte) * values)


def before_a_wall(photo: np.ndarray, rng: Random) -> np.ndarray:
    """A wall, a sky or a cloth of one colour, often blue or green, with or without a subject."""
    paint = between(rng, [0.1, 0.3, 0.3], [0.45, 0.75, 0.9]) if rng.random() < 0.6 else between(rng, 0.1, 0.9)
    shading = rng.uniform(0, 0.25) * blots(rng, 3) + rng.uniform(0, 0.2) * blots(rng, rng.integers(12, 64))
    wall = decode(paint) * np.exp(shading)
    share = region(rng, rng.uniform(0.45, 0.96)) if rng.random() < 0.75 else 1
    return photo + (wall - photo) * share


def under_the_sky(photo: np.ndarray, rng: Random) -> np.ndarray:
    """Mostly clear sky, clouds or the sea, by day or at dusk, and often with a cool cast on top."""
    deep = decode(between(rng, [0.05, 0.25, 0.55], [0.35, 0.5, 0.9]))
    clouds = (blots(rng, rng.integers(4, 20)) - rng.uniform(0, 3)).clip(0, 1)
    sky = deep + (0.8 - deep) * (rng.uniform(0, 0.5) * DOWN**2 + 0.6 * clouds).clip(0, 1)
    picture = sky + (photo - sky) * region(rng, rng.uniform(0.01, 0.5))[::-1]
    cool = colour(np.exp(-rng.uniform(0, 1.4) * _WARMER)) if rng.random() < 0.6 else 1
    to_srgb = np.linalg.inv(saturation(rng.uniform(0.6, 1)))
    return mixed(to_srgb, mixed(np.linalg.inv(to_srgb), picture) * cool) * np.exp(rng.uniform(-1.8, 0))


def glowing(photo: np.ndarray, rng: Random) -> np.ndarray:
    """An aurora, a stage's lamps or a screen, in the dark."""
    glow = decode(between(rng, [0.1, 0.5, 0.3], [0.45, 0.9, 0.8]))
    ribbons = np.exp(-np.abs(blots(rng, rng.integers(3, 8))) * rng.uniform(2, 7) + 0.6 * blots(rng, 3))
    night = decode(between(rng, 0, [0.1, 0.25, 0.25])) * rng.uniform(0, 1)
    sky = night + glow * ribbons * rng.uniform(0.2, 1) + 0.25 * ribbons**3
    return sky + (photo * (night + 0.2 * glow) - sky) * region(rng, rng.uniform(0.01, 0.4))[::-1]


def of_one_colour(photo: np.ndarray, rng: Random) -> np.ndarray:
    """A lawn, leaves, bricks or wood, lit well and filling the frame."""
    leaves = between(rng, [0.22, 0.4, 0.05], [0.45, 0.6, 0.22])
    paint = leaves if rng.random() < 0.5 else between(rng, [0.4, 0.1, 0.05], [0.85, 0.55, 0.4])
    texture = (photo.mean(axis=0) / (photo.mean() + 0.01) + 0.02) ** rng.uniform(0.15, 1)
    return (
        decode(paint) * texture * np.exp(rng.uniform(0, 0.15) * np.array([blots(rng, 24) for _ in range(3)]))
    )


def pool(photo: np.ndarray, rng: Random) -> np.ndarray:
    """From above: bright water with ripples, and mostly a rim or a swimmer in daylight."""
    water = decode(between(rng, [0.05, 0.55, 0.72], [0.5, 0.85, 0.95]))
    ripples = np.exp(-np.abs(blots(rng, rng.integers(8, 40))) * rng.uniform(2, 6))
    water = water * np.exp(rng.uniform(0.03, 0.2) * blots(rng, 20)) + rng.uniform(0, 0.35) * ripples
    return photo + (water - photo) * (region(rng, rng.uniform(0.5, 0.98)) if rng.random() < 0.7 else 1)


def snow(photo: np.ndarray, rng: Random) -> np.ndarray:
    """In sun, in the blue of its shadows, or at dusk."""
    shade = colour(np.exp(-rng.uniform(0.2, 1.4) * _WARMER)) * rng.uniform(0.1, 0.45)
    sun = region(rng, rng.uniform(0.02, 0.7)) * rng.uniform(0, 0.6) * colour([1, 0.9, 0.7])
    ground = photo + (0.9 - photo) * region(rng, rng.uniform(0.6, 1))
    return ground * (shade + sun) * np.exp(0.12 * blots(rng, rng.integers(5, 40)))


def sunset(photo: np.ndarray, rng: Random) -> np.ndarray:
    """A glowing sky over dark land, or over a sea that mirrors it."""
    high, low = (
        between(rng, [0.15, 0.12, 0.15], [0.8, 0.5, 0.65]),
        between(rng, [0.8, 0.3, 0.05], [1, 0.8, 0.5]),
    )
    horizon = rng.uniform(0.45, 1.05)
    height = (np.abs(DOWN - horizon) / horizon + rng.uniform(0, 0.2) * blots(rng, 8)).clip(0, 1)
    sky = decode(low + (high - low) * height)
    land = sky * rng.uniform(0, 0.6) ** 2 * (1 if rng.random() < 0.5 else photo) + rng.uniform(0, 0.04) * sky
    return np.where(horizon < DOWN + 0.03 * blots(rng, 8), land, sky)
