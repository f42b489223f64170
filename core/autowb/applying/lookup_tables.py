"""Fast paths for integer pictures whose channels are corrected each by itself: one table for each."""

from collections.abc import Callable

import numpy as np

from ..colour.pixels import full_scale, to_stored
from .float_path import Transform
from .highlights import KNEE, IntegerProtection, protect

Kernel = Callable[[np.ndarray, np.ndarray], None]  # from contiguous N×3 or N×4 pixels into others

GROUP = 256  # kernels take a multiple of this many pixels
_PAIRS = 1 << 16  # the values of two bytes
_RED, _BLUE = 0, 2
# Look-ups here use mode="wrap": no index is out of range, and it spares NumPy a check and a copy.


def table_kernel(transform: Transform, dtype: np.dtype, channels: int) -> Kernel:
    tables = to_stored(transform.on_values(every_code(dtype)), dtype)
    if dtype != np.uint8:
        return with_protection(_each_channel(tables), transform, dtype, channels)
    # Below the usual knee, how white a pixel was can no longer be told from its brighter result.
    if transform.knee is not None and (transform.formula.knee or 0) >= KNEE:
        lowered = _lowered_highlights(tables, transform.knee)
        if lowered in ([_RED], [_BLUE]):
            return _one_channel_lifted(tables, lowered[0], transform.knee)
    return with_protection(_two_bytes_at_once(tables, channels), transform, dtype, channels)


def every_code(dtype: np.dtype) -> np.ndarray:
    """Three planes of all the values that `dtype` can hold, with white at 1."""
    white = full_scale(dtype)
    return np.tile(np.arange(white + 1) / white, (3, 1))


def with_protection(correct: Kernel, transform: Transform, dtype: np.dtype, channels: int) -> Kernel:
    if transform.knee is None:
        return correct
    protection = IntegerProtection(transform.knee, full_scale(dtype), channels, GROUP)

    def correct_and_protect(source: np.ndarray, target: np.ndarray) -> None:
        correct(source, target)
        protection(source, target)

    return correct_and_protect


def pair_table(first: np.ndarray, second: np.ndarray, word: type[np.unsignedinteger]) -> np.ndarray:
    """For two bytes read as one number, both results as one `word`. It holds on either byte order."""
    both = np.arange(_PAIRS, dtype=np.uint16).view(np.uint8)
    return np.stack([first.take(both[::2]), second.take(both[1::2])], axis=1).view(word).ravel()


def _each_channel(tables: np.ndarray) -> Kernel:
    unchanged = np.arange(tables.shape[1])
    changed = [channel for channel in range(3) if (tables[channel] != unchanged).any()]

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        target[...] = source
        for channel in changed:
            target[:, channel] = tables[channel].take(source[:, channel], mode="wrap")

    return correct


def _two_bytes_at_once(tables: np.ndarray, channels: int) -> Kernel:
    """Neighbouring bytes repeat as RG, BR, GB or, with alpha, as RG, BA. Each such pair has a table."""
    red, green, blue = tables
    alpha = np.arange(256, dtype=np.uint8)
    cycle = [(red, green), (blue, red), (green, blue)] if channels == 3 else [(red, green), (blue, alpha)]
    joined = np.concatenate([pair_table(*pair, np.uint16) for pair in cycle])
    pairs_in_group = GROUP * channels // 2
    table_starts = np.resize(np.arange(len(cycle)) * _PAIRS, pairs_in_group)

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        index = source.reshape(-1, GROUP * channels).view(np.uint16).astype(np.intp)
        index += table_starts
        joined.take(index.ravel(), out=target.ravel().view(np.uint16), mode="wrap")

    return correct


def _lowered_highlights(tables: np.ndarray, knee: float) -> list[int]:
    codes = np.arange(256)
    is_lowered = (tables < codes) & (codes > knee * 255)
    return np.flatnonzero(is_lowered.any(axis=1)).tolist()


def _one_channel_lifted(tables: np.ndarray, lifted: int, knee: float) -> Kernel:
    """Tables with the highlight protection built in, for the usual cast, which lowers red or blue alone.

    That channel then depends only on itself and on the brighter of the other two results, so two
    look-ups do a pixel however many highlights there are.
    """
    others = slice(1, 3) if lifted == _RED else slice(0, 2)
    first_other, second_other = tables[others]
    others_table = pair_table(first_other, second_other, np.uint16)
    lifted_table = _lifted_table(tables[lifted], knee)

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        results = others_table.take(source[:, others].view(np.uint16)[:, 0], mode="wrap")
        target[:, others].view(np.uint16)[:, 0] = results
        index = np.maximum(results, results << 8)  # its high byte is the brighter result
        index &= 0xFF00
        index |= source[:, lifted]
        target[:, lifted] = lifted_table.take(index, mode="wrap")
        if source.shape[1] == 4:
            target[:, 3] = source[:, 3]

    return correct


def _lifted_table(table: np.ndarray, knee: float) -> np.ndarray:
    """A lowered channel's result, by the brighter of the other results and then by its own code."""
    lifted = np.tile(table, (256, 1))
    first_bright = int(knee * 255)
    brighter, own = np.mgrid[:256, first_bright:256].reshape(2, -1)
    old = np.array([own, brighter, brighter], np.float32) / 255
    new = np.array([table[own], brighter, brighter], np.float32) / 255
    lifted[:, first_bright:] = to_stored(protect(old, new, knee)[0], table.dtype).reshape(256, -1)
    return lifted.ravel()
