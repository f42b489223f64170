"""What the simulations share. A picture is (3, SIDE, SIDE) of linear sRGB."""

import numpy as np
from PIL import Image

from autowb.colour.curves import SRGB_CURVE
from autowb.learned.job_signs import SIDE

Random = np.random.Generator

DOWN = np.linspace(0, 1, SIDE, dtype=np.float32)[:, None] * np.ones(SIDE, np.float32)
encode, decode = SRGB_CURVE.encode, SRGB_CURVE.decode


def colour(values: object) -> np.ndarray:
    """Three numbers, shaped to go with a picture."""
    return np.array(values, np.float32).reshape(3, 1, 1)


def between(rng: Random, low: object, high: object) -> np.ndarray:
    return colour(rng.uniform(np.broadcast_to(np.array(low), 3), np.array(high)))


def mixed(matrix: np.ndarray, picture: np.ndarray) -> np.ndarray:
    return (matrix.astype(np.float32) @ picture.reshape(3, -1)).reshape(picture.shape)


def saturation(amount: float) -> np.ndarray:
    return amount * np.eye(3) + (1 - amount) * np.array([0.27, 0.58, 0.15])


def blots(rng: Random, count: int | np.integer) -> np.ndarray:
    """Smooth noise with about `count` features across, and a spread near 1."""
    coarse = Image.fromarray(rng.standard_normal((count, count), np.float32))
    return np.asarray(coarse.resize((SIDE, SIDE), Image.Resampling.BICUBIC))


def region(rng: Random, share: float) -> np.ndarray:
    """1 on a rounded part of the picture that is `share` of it, and 0 elsewhere."""
    field = blots(rng, int(rng.integers(2, 6))) + rng.uniform(0, 3) * DOWN
    return ((np.quantile(field, share) - field) * 20 + 0.5).clip(0, 1).astype(np.float32)


def with_contrast(picture: np.ndarray, amount: float) -> np.ndarray:
    """A camera's S-curve, on each channel."""
    values = encode(picture.clip(0, 1))
    return decode(values + amount * values * (1 - values) * (2 * values - 1))
