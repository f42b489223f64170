"""Steps through a JPEG's Huffman codes without making pixels of them (ITU-T T.81, annexes F and G).

Each walk takes the data of one restart interval, and returns the bits that its blocks take up. It raises
`IndexError` if the data runs out, and `BadCode` at what no encoder writes.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

_WINDOW = 16  # bits of the longest code
_COEFFICIENTS = 64
_LONG_RUN = 15  # With a size of 0, this stands for 16 zeros, and any other run for the end of a block.
_ENDED = 128  # The step of a block's end, to tell it from a run past the last coefficient
_LEAP = 16  # Several codes are taken in one step while they stay within so many coefficients.


class BadCode(ValueError):
    pass


def walk_blocks(data: bytes, count: int, tables: Sequence[tuple[bytes, bytes | None]]) -> int:
    """`count` units. For each block in a unit, `tables` has its DC table, and its AC table if it has one."""
    words, position = _words(data), 0
    blocks = [(_dc_steps(dc), *(_ac_steps(ac) if ac else ([], []))) for dc, ac in tables]
    for _ in range(count):
        for dc_steps, steps, leaps in blocks:
            if not (bits := dc_steps[words[position >> 3] >> (16 - (position & 7)) & 0xFFFF]):
                raise BadCode
            position += bits
            index = 1 if steps else _COEFFICIENTS
            while index < _COEFFICIENTS:
                table = leaps if index < _COEFFICIENTS - _LEAP else steps
                bits, advance = table[words[position >> 3] >> (16 - (position & 7)) & 0xFFFF]
                position += bits
                index += advance
            if _COEFFICIENTS < index < _ENDED or not bits:
                raise BadCode
    return position


def walk_band(data: bytes, blocks: range, table: bytes, band: range, known: list[int], refines: bool) -> int:
    """A progressive scan of AC coefficients. `known` has a bit for each that is not zero, and gains some."""
    words, codes, position, ended = _words(data), _codes(table), 0, 0
    in_band = (1 << band.stop) - 1
    for block in blocks:
        index, bits = band.start, known[block]
        while not ended and index < band.stop:
            length, run, size = codes[words[position >> 3] >> (16 - (position & 7)) & 0xFFFF]
            position += length + size
            if not length or (refines and size > 1):
                raise BadCode
            if not size and run != _LONG_RUN:
                ended = 1 << run | words[position >> 3] >> (32 - run - (position & 7)) & ((1 << run) - 1)
                position += run
                break
            step = run
            if refines:  # The run counts zeros alone, and each other coefficient on the way takes a bit.
                zeros = ~bits >> index
                for _ in range(run):
                    zeros &= zeros - 1
                step = (zeros & -zeros).bit_length() - 1
                position += step - run
            index += step + 1
            if size:
                bits |= 1 << index - 1
        if index > band.stop:
            raise BadCode
        if ended:
            ended -= 1
            position += ((bits & in_band) >> index).bit_count() if refines else 0
        known[block] = bits
    return position


def _words(data: bytes) -> memoryview:
    """The 32 bits from each byte on."""
    return np.ndarray(len(data) + 1, ">u4", data + bytes(4), strides=(1,)).astype(np.uint32).data


def _expanded(table: bytes) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For any 16 bits, the length of the code that they start with, or 0, and that code's run and size."""
    lengths = np.repeat(np.arange(1, _WINDOW + 1), list(table[:_WINDOW]))
    rows = np.repeat([lengths, list(table[_WINDOW:])], 1 << (_WINDOW - lengths), axis=1)
    lengths, symbols = np.pad(rows, ((0, 0), (0, 2**_WINDOW)))[:, : 2**_WINDOW].astype(np.int64)
    return lengths, symbols >> 4, symbols & 15


@lru_cache(maxsize=4)
def _codes(table: bytes) -> list[tuple[int, int, int]]:
    return list(zip(*(column.tolist() for column in _expanded(table)), strict=True))


@lru_cache(maxsize=4)
def _dc_steps(table: bytes) -> list[int]:
    lengths, _, sizes = _expanded(table)
    return list((lengths + sizes).tolist())


@lru_cache(maxsize=4)
def _ac_steps(table: bytes) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
    """The bits and the coefficients that the next code covers, and that all codes within 16 bits cover."""
    lengths, runs, sizes = _expanded(table)
    bits, advance = lengths + sizes, np.where((sizes > 0) | (runs == _LONG_RUN), runs + 1, _ENDED)
    all_bits, all_advance, windows = bits.copy(), advance.copy(), np.arange(2**_WINDOW)
    for _ in range(_WINDOW // 3):
        following = windows << all_bits & 0xFFFF
        fits = (all_advance <= _LEAP) & (lengths[following] > 0) & (all_bits + lengths[following] <= _WINDOW)
        all_bits[fits] += bits[following[fits]]
        all_advance[fits] += advance[following[fits]]
    return (
        list(zip(bits.tolist(), advance.tolist(), strict=True)),
        list(zip(all_bits.tolist(), all_advance.tolist(), strict=True)),
    )
