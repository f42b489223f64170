"""Chooses the fastest way to correct pixels of one kind. Each is within one code value of the plain path."""

from functools import lru_cache

import numpy as np

from ..colour.curves import LINEAR
from ..colour.space import Space
from . import by_table
from .colour_table import ColourTable
from .float_path import Transform
from .formula import Formula
from .interpolation import InterpolatedTransform
from .lookup_tables import Kernel, table_kernel
from .mixing_tables import may_interleave, mixing_kernel


def kernel_for(formula: Formula, space: Space, pixels: np.ndarray) -> Kernel:
    """What corrects pieces of pixels like these."""
    if not needs_colour_table(formula, space, pixels):
        return _kernel(formula, space, pixels.dtype.newbyteorder("="), pixels.shape[2])
    table = table_for((formula,), space)
    return lambda source, target: by_table.correct(table, source[None], target[None], threads=1)


def needs_colour_table(formula: Formula, space: Space, pixels: np.ndarray) -> bool:
    """True if the kernel is slow enough to be worth a cache of its results, from `table_for`."""
    return pixels.dtype == np.uint8 and not _has_direct_tables(Transform(formula, space))


@lru_cache(maxsize=2)  # a picture under two lights may take both
def table_for(formulas: tuple[Formula, ...], space: Space) -> ColourTable:
    return ColourTable([_kernel(formula, space, np.dtype(np.uint8), 3) for formula in formulas])


def _has_direct_tables(transform: Transform) -> bool:
    return (transform.is_three_tables or may_interleave(transform)) and not _blends_in_floats(transform)


def _blends_in_floats(transform: Transform) -> bool:
    """Highlights fade in encoded values, which a linear picture does not hold."""
    return transform.knee is not None and transform.space.curve == LINEAR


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
