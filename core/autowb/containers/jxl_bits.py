"""The bit fields of a JPEG XL codestream (ISO/IEC 18181-1), which start at each byte's lowest bit."""

from typing import NamedTuple

# The four ways to code a number, of which two bits choose one: an offset, and how many bits add to it.
Choices = tuple[tuple[int, int], ...]
ENUM: Choices = ((0, 0), (1, 0), (2, 4), (18, 6))


class Bits(NamedTuple):
    value: int = 0
    length: int = 0


def joined(*parts: Bits) -> Bits:
    value = length = 0
    for part in parts:
        value, length = value | part.value << length, length + part.length
    return Bits(value, length)


def flag(is_set: bool) -> Bits:
    return Bits(int(is_set), 1)


def chosen(number: int, choices: Choices) -> Bits:
    fitting = [(offset <= number < offset + 2**bits) for offset, bits in choices]
    offset, bits = choices[fitting.index(True)]
    return joined(Bits(fitting.index(True), 2), Bits(number - offset, bits))


class Reader:
    def __init__(self, data: bytes, position: int = 0) -> None:
        self.data, self.position = data, position

    def take(self, count: int) -> int:
        start = self.position
        self.position += count
        if self.position > 8 * len(self.data):
            raise EOFError("its header ends early")
        return self.since(start).value

    def since(self, start: int) -> Bits:
        """The bits that were read from `start` on."""
        value = int.from_bytes(self.data[start // 8 : (self.position + 7) // 8], "little") >> start % 8
        return Bits(value & (1 << self.position - start) - 1, self.position - start)

    def choose(self, choices: Choices) -> int:
        offset, bits = choices[self.take(2)]
        return offset + self.take(bits)

    def long_number(self) -> int:
        kind = self.take(2)
        if kind < 3:
            return (0, 1, 17)[kind] + self.take(4 * kind)
        number, shift = self.take(12), 12
        while shift < 64 and self.take(1):
            number, shift = number | self.take(min(8, 64 - shift)) << shift, shift + 8
        return number

    def scaled(self, exponent_bits: int) -> int:
        """Zero, or a power of two and what lies above it."""
        if not self.take(1):
            return 0
        exponent = self.take(exponent_bits)
        return (1 << exponent) + self.take(exponent)
