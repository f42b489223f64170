"""Applies two formulas to a picture, and blends the results by a map."""

import numpy as np

from ..colour.curves import LINEAR, SRGB_CURVE
from ..colour.pixels import to_planes, to_stored
from ..colour.space import Space
from . import by_table, pieces
from .formula import Formula
from .kernels import kernel_for, needs_colour_table, table_for
from .share_map import ShareMap, ShareReader, Window

_SHARE_BITS = 7  # a difference of two bytes times such a share still fits 16 bits
_PIECE_SCALE = 3 / 4  # leaves room for the second light's tables


def correct(
    formulas: tuple[Formula, Formula],
    shares: ShareMap,
    space: Space,
    pixels: np.ndarray,
    out: np.ndarray,
    window: Window,
    threads: int | None,
) -> None:
    share_of = ShareReader(shares, space, pixels, window)
    if space.curve != LINEAR and all(needs_colour_table(formula, space, pixels) for formula in formulas):
        by_table.correct(table_for(formulas, space), pixels, out, threads, share_of, _PIECE_SCALE)
        return
    kernels = [kernel_for(formula, space, pixels) for formula in formulas]

    def correct_piece(piece: pieces.Piece) -> None:
        first, second = (pieces.corrected(kernel, pixels[piece]) for kernel in kernels)
        out[piece] = _blended(first, second, share_of(piece), space)

    pieces.for_each(correct_piece, pixels, threads, _PIECE_SCALE)


def second_share(shares: ShareMap, space: Space, pixels: np.ndarray, window: Window) -> np.ndarray:
    share_of = ShareReader(shares, space, pixels, window)
    result = np.empty(pixels.shape[:2], np.float32)

    def read_piece(piece: pieces.Piece) -> None:
        result[piece] = share_of(piece)

    pieces.for_each(read_piece, pixels, threads=None)
    return result


def _blended(first: np.ndarray, second: np.ndarray, share: np.ndarray, space: Space) -> np.ndarray:
    """Blends encoded values, so that a linear picture gets the same result. It overwrites `first`."""
    if first.dtype == np.uint8 and space.curve != LINEAR:
        return _blended_bytes(first, second, share)
    curve = SRGB_CURVE if space.curve == LINEAR else LINEAR
    start, end = (curve.encode(to_planes(each)) for each in (first, second))
    end -= start
    end *= share.ravel()
    end += start
    # Where the two agree, the first must stay: infinity would become NaN, and a curve may round.
    is_exact = curve == LINEAR and (first.dtype.kind != "f" or np.isfinite(end.sum()))
    for channel, plane in enumerate(to_stored(curve.decode(end), first.dtype).reshape(3, *share.shape)):
        if is_exact:
            first[..., channel] = plane
        else:
            np.copyto(first[..., channel], plane, where=first[..., channel] != second[..., channel])
    return first


def _blended_bytes(first: np.ndarray, second: np.ndarray, share: np.ndarray) -> np.ndarray:
    whole = 1 << _SHARE_BITS
    steps = (share * whole + 0.5).astype(np.int16)
    change = np.subtract(second, first, dtype=np.int16)
    for channel in range(3):
        change[..., channel] *= steps
    change += whole // 2
    change >>= _SHARE_BITS
    first += change.astype(np.uint8)  # wraps around where the change is negative
    return first
