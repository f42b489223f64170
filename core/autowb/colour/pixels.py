"""Checks on the arrays that callers pass, and conversion to and from planar floats."""

import warnings
from typing import Any

import numpy as np

from ..errors import Error
from .curves import LINEAR, Curve

_GLANCE = 24  # pixels along each side
# Encoded, this is over a hundred times white. No real picture is so bright over a tenth of its area.
_ABSURDLY_BRIGHT = 8


def check_pixels(pixels: Any) -> np.ndarray:
    if not isinstance(pixels, np.ndarray):
        if not hasattr(pixels, "__array_interface__") and not hasattr(pixels, "__array__"):
            raise Error(f"pixels must be a NumPy array, but received a {type(pixels).__name__}")
        pixels = np.asarray(pixels)
    if pixels.ndim != 3 or pixels.shape[2] not in (3, 4):
        raise Error(f"pixels must be H×W×3 (RGB) or H×W×4 (RGBA), but received shape {pixels.shape}")
    if not pixels.size:
        raise Error(f"the picture has no pixels: received shape {pixels.shape}")
    if pixels.dtype.str[1:] not in ("u1", "u2", "f2", "f4", "f8"):
        raise Error(f"pixels must be uint8, uint16 or float (0 to 1), but received {pixels.dtype}")
    return np.asarray(pixels)


def warn_of_unscaled_floats(pixels: np.ndarray, curve: Curve) -> None:
    """It only warns, since gains on such numbers are still nearly right. Linear light has no top."""
    if pixels.dtype.kind != "f" or curve == LINEAR:
        return
    glance = pixels[:: pixels.shape[0] // _GLANCE + 1, :: pixels.shape[1] // _GLANCE + 1, :3]
    brightest = glance.max(axis=2)
    brightest = brightest[np.isfinite(brightest)]
    if 10 * np.count_nonzero(brightest > _ABSURDLY_BRIGHT) <= brightest.size:
        return
    white = 255 if float(brightest.max()) < 1.5 * 255 else 65535  # sharpening and resizing overshoot
    if white == 255 or (float(brightest.max()) <= white and (brightest == np.rint(brightest)).all()):
        warnings.warn(
            f"these floats seem to run to {white}, but white must be 1; divide them by {white}, "
            "or say that they hold linear light",
            stacklevel=3,
        )


def check_mask(mask: Any, pixels: np.ndarray) -> np.ndarray:
    array = np.asarray(mask)
    if array.shape != pixels.shape[:2]:
        raise Error(f"the mask must have the picture's shape {pixels.shape[:2]}, but received {array.shape}")
    if array.dtype.kind not in "buif":
        raise Error(f"the mask must hold booleans or numbers, but received {array.dtype}")
    return array


def full_scale(dtype: np.dtype) -> int:
    """The stored value of white."""
    return 1 if dtype.kind == "f" else int(np.iinfo(dtype).max)


def to_planes(pixels: np.ndarray) -> np.ndarray:
    """The colour channels as (3, N) floats, with white at 1."""
    precision = np.float64 if pixels.dtype.itemsize == 8 else np.float32
    planes: np.ndarray = np.array(np.moveaxis(pixels[..., :3], -1, 0), precision, order="C").reshape(3, -1)
    if pixels.dtype.kind != "f":
        planes /= full_scale(pixels.dtype)
    return planes


def to_light(pixels: np.ndarray, curve: Curve) -> np.ndarray:
    """The colour channels as (3, N) linear light."""
    if pixels.dtype != np.uint8:
        return curve.decode(to_planes(pixels))
    codes = np.arange(256, dtype=np.uint8)
    tables = curve.decode(to_planes(np.stack([codes] * 3, axis=-1)))
    return np.stack([table.take(pixels[..., channel]).ravel() for channel, table in enumerate(tables)])


def to_stored(values: np.ndarray, dtype: np.dtype) -> np.ndarray:
    """Values with white at 1, rounded and clipped as far as `dtype` needs."""
    if dtype.kind == "f":
        limit = float(np.finfo(dtype).max)
        in_range = values.clip(-limit, limit) if dtype.itemsize < values.itemsize else values
        return in_range.astype(dtype, copy=False)
    return np.rint(values.clip(0, 1) * full_scale(dtype)).astype(dtype)
