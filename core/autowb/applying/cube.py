"""A correction as a 3D look-up table in the .cube format, which video editors read."""

import numpy as np

from ..colour.space import Space
from ..errors import Error
from . import one_light
from .formula import Formula

USUAL_SIZE = 33
_SIZES = range(2, 257)  # what the format allows


def cube_text(formula: Formula, space: Space, size: int, title: str) -> str:
    """The table for values that are encoded in `space`, with `size` points along each axis."""
    if not isinstance(size, int) or size not in _SIZES:
        raise Error(f"size must be a whole number from {_SIZES[0]} to {_SIZES[-1]}, but is {size!r}")
    steps = np.linspace(0, 1, size)
    blue, green, red = np.meshgrid(steps, steps, steps, indexing="ij")  # red changes fastest
    lattice = np.stack([red, green, blue], axis=-1).reshape(1, -1, 3)
    corrected = np.empty_like(lattice)
    one_light.correct(formula, space, lattice, corrected, threads=1)
    plain_title = "".join(letter for letter in title if letter.isascii() and letter.isprintable())
    header = ['TITLE "{}"'.format(plain_title.replace('"', "")), f"LUT_3D_SIZE {size}"]
    rows = (f"{r:.6f} {g:.6f} {b:.6f}" for r, g, b in corrected[0].clip(0, 1).tolist())
    return "\n".join([*header, *rows, ""])
