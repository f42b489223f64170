"""Chooses the fastest way to correct pixels of one kind. Each is within one code value of the plain path."""

from contextvars import ContextVar
from functools import lru_cache

import numpy as np

from ..colour.curves import LINEAR
from ..colour.space import Space
from .colour_cache import ColourCache, FullColourCache
from .float_path import Transform
from .formula import Formula
from .interpolation import InterpolatedTransform
from .lookup_tables import Kernel, table_kernel
from .mixing_tables import may_interleave, mixing_kernel

# For a process of our own, which need not keep to the library's bound on memory.
may_spend_memory = ContextVar("may_spend_memory", default=False)


def kernel_for(formula: Formula, space: Space, pixels: np.ndarray) -> Kernel:
    """What corrects pixels like these."""
    dtype = pixels.dtype.newbyteorder("=")
    if dtype == np.uint8 and not _has_quick_tables(Transform(formula, space)):
        return _remembering_kernel(formula, space, may_spend_memory.get())
    return _kernel(formula, space, dtype, pixels.shape[2])


def _has_quick_tables(transform: Transform) -> bool:
    return (transform.is_three_tables or may_interleave(transform)) and not _blends_in_floats(transform)


def _blends_in_floats(transform: Transform) -> bool:
    """Highlights fade in encoded values, which a linear picture does not hold."""
    return transform.knee is not None and transform.space.curve == LINEAR


@lru_cache(maxsize=2)  # each holds its slots; a picture under two lights takes both
def _remembering_kernel(formula: Formula, space: Space, every_colour: bool) -> Kernel:
    return (FullColourCache if every_colour else ColourCache)(_kernel(formula, space, np.dtype(np.uint8), 3))


@lru_cache(maxsize=32)  # room for every method, when they take turns on one picture
def _kernel(formula: Formula, space: Space, dtype: np.dtype, channels: int) -> Kernel:
    with np.errstate(all="ignore"):
        transform = Transform(formula, space)
        if dtype.kind == "f":
            can_interpolate = dtype != np.float64 and transform.has_channel_curves
            return InterpolatedTransform(transform) if can_interpolate else transform
        if _blends_in_floats(transform):
            return transform
        return (table_kernel if transform.is_three_tables else mixing_kernel)(transform, dtype, channels)
