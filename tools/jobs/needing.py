"""Simulates pictures that need a job."""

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

# Red, magenta, violet, blue, green and yellow: what old film and paper turn.
_USUAL_TINTS = (
    (0.6, -0.3, -0.2),
    (0.4, -0.5, 0.2),
    (0, -0.3, 0.4),
    (-0.5, 0, 0.5),
    (0, 0.3, -0.4),
    (0.4, 0.1, -0.5),
)


def faded(photo: np.ndarray, rng: Random) -> np.ndarray:
    """Impure dyes lose density unevenly, the base stains, and a scanner exposes the rest as it likes."""
    impurity = np.eye(3) + rng.uniform(0, 0.18, (3, 3)) * [[0, 1, 0.3], [1, 0, 0.7], [0.4, 1, 0]]
    deepest = 10 ** -rng.uniform(1.9, 2.8)
    dyes = mixed(np.linalg.inv(impurity), -np.log(deepest + (1 - deepest) * photo))
    kept = rng.uniform(0.66, 1, 3) * (rng.uniform(0.55, 1) if rng.random() < 0.3 else 1)
    weakest = rng.choice(3, p=[0.5, 0.22, 0.28])
    kept[weakest] = min(kept[weakest] * rng.uniform(0.45, 0.85), 0.72)
    stain = between(rng, 0, [0.25, 0.35, 0.6]) if rng.random() < 0.75 else between(rng, 0, 0.7)
    scan = np.exp(-mixed(impurity, dyes * colour(kept)) - stain)
    if rng.random() < 0.25:
        scan *= rng.uniform(0.85, 1.15) / np.quantile(scan.max(axis=0), 0.99)
    return scan + (rng.uniform(0, 0.015) if rng.random() < 0.4 else 0)


def rescanned(photo: np.ndarray, rng: Random) -> np.ndarray:
    """Faded, then levelled by a scanner: weak colours, and a black, white and gamma for each channel."""
    values = encode(mixed(saturation(rng.uniform(0.35, 0.9)), photo).clip(0))
    tint = colour(_USUAL_TINTS[rng.integers(len(_USUAL_TINTS))]) * rng.uniform(0.5, 1.2)
    tint = tint + colour(rng.normal(0, 0.12, 3))
    white = rng.uniform(0.4, 1.05) * np.exp(rng.uniform(0.1, 0.6) * (tint - tint.max()))
    black = white.max() * rng.uniform(0.08, 0.3) * np.exp(rng.uniform(0.2, 1.2) * tint)
    if white.max() < 0.7 and rng.random() < 0.5:  # a dark slide, whose weakest channel the scanner clips
        black = black - black.min() - rng.uniform(0, 0.02)
    values = values ** np.exp(rng.normal(0, 0.15) - rng.uniform(0, 0.4) * tint)
    return decode(np.minimum(black, 0.6 * white) * (1 - values) + white * values)


def underwater(photo: np.ndarray, rng: Random) -> np.ndarray:
    """Light fades with distance, and scattered light takes its place (Akkaynak and Treibitz 2018, CVPR)."""
    if rng.random() < 0.5:  # green water
        red, blue = rng.uniform(0.03, 0.42), rng.uniform(0.15, 0.9)
    else:
        red, blue = rng.uniform(0, 0.5) ** 2, np.exp(rng.uniform(-0.1, 1.7))
    water = colour([red, 1, blue]) / max(blue, 1) ** 0.6 * rng.uniform(0.08, 0.5)
    lighting = colour([min(red + rng.uniform(0, 0.3), 0.5), 1, blue ** rng.uniform(0, 1)])
    lighting = lighting / lighting.max()
    if rng.random() < 0.4:  # something near, or in a lamp's light
        lighting = lighting + (1 - lighting) * region(rng, rng.uniform(0.01, 0.2)) * rng.uniform(0.3, 1)
    bed = mixed(saturation(rng.uniform(0.1, 1)), photo)
    bed = bed * (water.max() * rng.uniform(0.3, 1.8) / (bed.mean() + 0.02)) * lighting
    slope = 1 - DOWN if rng.random() < 0.7 else DOWN.T
    distance = np.exp(rng.uniform(-4, 0.7) + rng.uniform(0, 3) * (slope - 0.5) + 0.3 * blots(rng, 4))
    if rng.random() < (0.85 if blue > 1 else 0.35):  # open water, which has no sharp edge
        shore = slope + rng.uniform(0, 0.3) * blots(rng, 5) - rng.uniform(0.1, 0.7)
        distance = distance + rng.uniform(1, 4) / (1 + np.exp(-rng.uniform(5, 25) * shore))
    passed = np.exp(-distance * between(rng, [1, 0.9, 0.85], [2.5, 1.1, 1.2]))
    glow = np.exp(between(rng, [1, 1, 0.5], [2, 1, 1]) * rng.uniform(0, 1.6) * (slope - 0.5))
    dive = (bed * passed + water * (1 - np.exp(-distance))) * glow * np.exp(0.12 * blots(rng, 4))
    return _as_filmed(_with_glints(dive, water, rng), rng)


def _with_glints(dive: np.ndarray, water: np.ndarray, rng: Random) -> np.ndarray:
    """Pale and dark fish, bubbles, or the sun on the surface."""
    for _ in range(rng.integers(3)):
        spots = (blots(rng, rng.integers(5, 40)) - rng.uniform(1.2, 2.2)).clip(0, 0.5) * 2
        pale = (water / water.max()) ** rng.uniform(0, 0.7) * rng.uniform(0.3, 1.3)
        dive = dive + ((pale if rng.random() < 0.65 else dive * rng.uniform(0, 0.4)) - dive) * spots
    return dive


def _as_filmed(dive: np.ndarray, rng: Random) -> np.ndarray:
    dive = mixed(saturation(rng.uniform(0.9, 1.25)), dive)
    dive = with_contrast(dive / max(np.quantile(dive, 0.97), 1), rng.uniform(0, 0.6))
    if rng.random() < 0.25:  # a video's raised black
        return decode(encode(dive) * 0.9 + rng.uniform(0, 0.1))
    return dive
