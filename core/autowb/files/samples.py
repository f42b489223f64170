"""Arrays of samples, between the shapes and depths of the codecs and ours."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..colour.pixels import full_scale

Pixels = NDArray[Any]


def with_channel_axis(pixels: Pixels) -> Pixels:
    return pixels[..., None] if pixels.ndim == 2 else pixels


def without_channel_axis(pixels: Pixels) -> Pixels:
    """Gray as H×W, which is how the encoders want it."""
    return pixels[..., 0] if pixels.shape[2] == 1 else pixels


def unpremultiply(pixels: Pixels) -> None:
    """Divide the colours by their alpha, in place."""
    white = full_scale(pixels.dtype)
    for row in pixels:
        alpha = row[:, -1:] / white
        straight = row[:, :-1] / np.where(alpha > 0, alpha, 1)
        row[:, :-1] = straight if white == 1 else np.minimum(np.rint(straight), white)


def to_full_scale(samples: Pixels, bits: int) -> Pixels:
    """Samples of so many bits, stretched over the whole range of their type."""
    if samples.dtype.kind == "f" or bits == 8 * samples.itemsize:
        return samples
    white = full_scale(samples.dtype)
    return np.rint(np.minimum(np.arange(white + 1) / (2**bits - 1), 1) * white).astype(samples.dtype)[samples]


def to_bit_depth(pixels: Pixels, bits: int) -> Pixels:
    """The reverse, in the smallest type that holds them."""
    if bits == 8 * pixels.itemsize:
        return pixels
    steps = np.linspace(0, 2**bits - 1, full_scale(pixels.dtype) + 1)
    return np.rint(steps).astype(np.uint8 if bits <= 8 else np.uint16)[pixels]
