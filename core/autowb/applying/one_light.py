"""Applies one formula to a whole picture."""

import numpy as np

from ..colour.space import Space
from . import by_table, pieces
from .formula import Formula
from .kernels import kernel_for, needs_colour_table, table_for


def correct(formula: Formula, space: Space, pixels: np.ndarray, out: np.ndarray, threads: int | None) -> None:
    in_place = np.may_share_memory(pixels, out)
    if pixels.flags.c_contiguous and out.flags.c_contiguous:
        pixels, out = (each.reshape(1, -1, each.shape[2]) for each in (pixels, out))
    if needs_colour_table(formula, space, pixels):
        by_table.correct(table_for((formula,), space), pixels, out, threads)
        return
    kernel = kernel_for(formula, space, pixels)
    pieces.for_each(
        lambda piece: pieces.correct(kernel, pixels[piece], out[piece], in_place), pixels, threads
    )
