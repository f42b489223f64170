"""What an HEVC or AV1 stream says of its own size and colour space. Decoders go by that size."""

from contextlib import suppress
from typing import NamedTuple

from .heif_items import Item

_HEVC_SEQUENCE, _AV1_SEQUENCE = 33, 1  # kinds of unit
_HEAD = 4096  # bytes of a header that are looked at


class Stream(NamedTuple):
    size: tuple[int, int]
    # Primaries, transfer and matrix by ITU-T H.273, and whether the range is full.
    colour: tuple[int, int, int, bool] | None


class _Bits:
    def __init__(self, data: bytes) -> None:
        self._value, self._left = int.from_bytes(data[:_HEAD], "big"), 8 * len(data[:_HEAD])

    def take(self, count: int) -> int:
        """Raises `ValueError` at the end."""
        self._left -= count
        return self._value >> self._left & ((1 << count) - 1)

    def golomb(self) -> int:
        zeros = 0
        while not self.take(1):
            zeros += 1
        return (1 << zeros) - 1 + self.take(zeros)

    def skip_golombs(self, count: int) -> None:
        for _ in range(count):
            self.golomb()

    def colour(self) -> tuple[int, int, int]:
        return self.take(8), self.take(8), self.take(8)


def stream_of(item: Item) -> Stream | None:
    with suppress(ValueError, IndexError):
        for record in item.bodies(b"hvcC"):
            return _hevc(_Bits(_hevc_sequence(record).replace(b"\0\0\3", b"\0\0")))
        if item.kind == b"av01":
            return _av1(_Bits(_av1_sequence(item.data)))
    return None


def _hevc_sequence(record: bytes) -> bytes:
    """ISO/IEC 14496-15, 8.3.3.1"""
    position = 23
    for _ in range(record[22]):
        kind, count = record[position] & 63, int.from_bytes(record[position + 1 : position + 3], "big")
        position += 3
        for _ in range(count):
            start = position + 2
            position = start + int.from_bytes(record[position:start], "big")
            if kind == _HEVC_SEQUENCE:
                return record[start + 2 : position]
    raise ValueError


def _hevc(bits: _Bits) -> Stream:
    """ITU-T H.265, 7.3.2.2"""
    layers = bits.take(8) >> 1 & 7
    bits.take(96)  # profile and level
    if layers:
        present = [bits.take(2) for _ in range(8)][:layers]
        bits.take(sum(88 * (each >> 1) + 8 * (each & 1) for each in present))
    bits.golomb()
    if bits.golomb() == 3:  # 4:4:4
        bits.take(1)
    size = bits.golomb(), bits.golomb()
    with suppress(ValueError):
        return Stream(size, _hevc_colour(bits, layers))
    return Stream(size, None)


def _hevc_colour(bits: _Bits, layers: int) -> tuple[int, int, int, bool] | None:
    """None also for the scaling lists and reference pictures of a film, which lie on the way."""
    bits.skip_golombs(4 * bits.take(1) + 3)  # the crop, the depths, the length of a picture's number
    bits.skip_golombs(3 * (layers + 1 if bits.take(1) else 1) + 6)  # buffers, and the sizes of blocks
    if bits.take(1) and bits.take(1):
        return None
    if bits.take(3) & 1:  # uncoded samples
        bits.take(8)
        bits.skip_golombs(2)
        bits.take(1)
    if bits.golomb() or bits.take(1) or not bits.take(3) & 1:
        return None
    if bits.take(1) and bits.take(8) == 255:  # the shape of a pixel
        bits.take(32)
    if bits.take(1):  # overscan
        bits.take(1)
    if not bits.take(1):
        return None
    is_full_range = bool(bits.take(4) & 1)
    return (*bits.colour(), is_full_range) if bits.take(1) else None


def _av1_sequence(data: bytes) -> bytes:
    """AV1, 5.3"""
    position = 0
    while True:
        header, length, shift = data[position], 0, 0
        position += 2 if header & 4 else 1
        while header & 2:
            length |= (data[position] & 127) << shift
            position, shift = position + 1, shift + 7
            if data[position - 1] < 128:
                break
        if header >> 3 & 15 == _AV1_SEQUENCE:
            return data[position : position + _HEAD]
        position += length


def _av1(bits: _Bits) -> Stream:
    """AV1, 5.5"""
    profile, is_reduced = bits.take(3), bits.take(2) & 1
    if is_reduced:
        bits.take(5)
    else:
        _skip_operating_points(bits)
    width_bits, height_bits = bits.take(4) + 1, bits.take(4) + 1
    size = bits.take(width_bits) + 1, bits.take(height_bits) + 1
    if not is_reduced and bits.take(1):  # numbers for the frames
        bits.take(7)
    bits.take(3)
    if not is_reduced:
        has_order = bits.take(5) & 1
        bits.take(2 * has_order)
        if (bits.take(1) or bits.take(1)) and not bits.take(1):  # tools for screen content
            bits.take(1)
        bits.take(3 * has_order)
    if bits.take(4) & 1 and profile == 2:  # twelve bits
        bits.take(1)
    if profile != 1:  # gray
        bits.take(1)
    return Stream(size, (*bits.colour(), bool(bits.take(1))) if bits.take(1) else None)


def _skip_operating_points(bits: _Bits) -> None:
    delay_bits = 0
    if bits.take(1):  # timing
        bits.take(64)
        bits.skip_golombs(bits.take(1))
        if bits.take(1):
            delay_bits = bits.take(5) + 1
            bits.take(42)
    has_display_delay = bits.take(1)
    for _ in range(bits.take(5) + 1):
        if bits.take(17) & 31 > 7:  # Its level has a tier.
            bits.take(1)
        if delay_bits and bits.take(1):
            bits.take(2 * delay_bits + 1)
        if has_display_delay and bits.take(1):
            bits.take(4)
