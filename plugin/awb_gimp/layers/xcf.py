"""Finds and exchanges layers' filters in an XCF file's bytes, where GIMP would discard them on loading."""

import struct
from collections.abc import Callable, Iterator
from typing import NamedTuple

OPACITY, ARGUMENT, BLEND_SPACES = 33, 45, (35, 36, 37)  # ids of properties
_END, _FLOATING_SELECTION = 0, 5
_FLOAT_ARGUMENT = 3
_MAGIC, _HEADER_BYTES, _OFFSET_BYTES = b"gimp xcf v", 30, 8
_FIRST_WITH_FILTERS = 22  # GIMP 3.0's; only development versions wrote filters in another form

Property = tuple[int, bytes]


class Effect(NamedTuple):
    name: bytes
    icon: bytes
    operation: bytes
    version: bytes  # of the operation
    properties: list[Property]
    mask: int  # its offset

    def record(self) -> bytes:
        properties = b"".join(struct.pack(">II", id, len(value)) + value for id, value in self.properties)
        return b"".join(map(_text, self[:4])) + properties + struct.pack(">IIQ", _END, 0, self.mask)

    def text_argument(self, name: bytes) -> bytes | None:
        for id, value in self.properties:
            if id == ARGUMENT and value.startswith(_text(name)):
                return _Reader(value, len(_text(name)) + 4).text()
        return None


def float_argument(name: str, value: float) -> Property:
    return ARGUMENT, _text(name.encode()) + struct.pack(">If", _FLOAT_ARGUMENT, value)


def exchange_filters(data: bytearray, exchange: Callable[[Effect], list[Effect] | None]) -> int:
    """Put what `exchange` gives in each filter's place, in the file's order: the topmost first.

    Returns how many were exchanged. Raises `ValueError`, `LookupError` or `struct.error` for a damaged file.
    """
    if not data.startswith(_MAGIC) or int(data[len(_MAGIC) : len(_MAGIC) + 3]) < _FIRST_WITH_FILTERS:
        return 0
    exchanged = 0
    for index in range(len(_tables(data)[0])):
        layer = _layer(data, _offset(data, _tables(data)[0][index]))
        old = [_Reader(data, _offset(data, place)).effect() for place in layer.effects]
        others = [exchange(effect) for effect in old]
        if any(others):
            exchanged += sum(map(bool, others))
            new = [each for effect, some in zip(old, others, strict=True) for each in some or [effect]]
            _rewrite_effects(data, layer.effects[0], new)
    return exchanged


def _rewrite_effects(data: bytearray, table: int, effects: list[Effect]) -> None:
    """GIMP follows offsets only forwards, so the new list and its records are put in, and the rest moves."""
    sizes = [_OFFSET_BYTES * (len(effects) + 1), *(len(effect.record()) for effect in effects)]
    room = sum(sizes)
    for place in list(_all_places(data)):
        if _offset(data, place) > table:
            struct.pack_into(">Q", data, place, _offset(data, place) + room)
    starts = [table + sum(sizes[: index + 1]) for index in range(len(effects))]
    records = (effect._replace(mask=effect.mask and effect.mask + room).record() for effect in effects)
    data[table:table] = struct.pack(f">{len(starts) + 1}Q", *starts, 0) + b"".join(records)


class _Layer(NamedTuple):
    """The places in the file where a layer's offsets stand."""

    pixels: int
    mask: int
    effects: list[int]
    floats_over: list[int]


def _tables(data: bytearray) -> tuple[list[int], list[int], list[int]]:
    """The places of the offsets of the image's layers, channels and paths."""
    image = _Reader(data, _HEADER_BYTES)
    image.properties()
    return image.places(), image.places(), image.places()


def _layer(data: bytearray, start: int) -> _Layer:
    layer = _Reader(data, start + 12)  # past its width, height and type
    layer.text()
    floats_over = []
    while (each := layer.property())[0] != _END:
        if each[0] == _FLOATING_SELECTION:
            floats_over.append(layer.at - _OFFSET_BYTES)
    pixels = layer.at
    layer.at += 2 * _OFFSET_BYTES
    return _Layer(pixels, pixels + _OFFSET_BYTES, layer.places(), floats_over)


def _all_places(data: bytearray) -> Iterator[int]:
    """Where each offset in the file stands."""
    layers, channels, paths = _tables(data)
    yield from layers + paths
    for place in layers:
        layer = _layer(data, _offset(data, place))
        yield from layer.effects + layer.floats_over + _places_of_pixels(data, layer.pixels)
        channels.append(layer.mask)
        for effect in (_Reader(data, _offset(data, each)) for each in layer.effects):
            effect.effect()
            channels.append(effect.at - _OFFSET_BYTES)
    for place in (each for each in channels if _offset(data, each)):
        channel = _Reader(data, _offset(data, place) + 8)  # past its width and height
        channel.text()
        channel.properties()
        yield from [place, *_places_of_pixels(data, channel.at)]


def _places_of_pixels(data: bytearray, place: int) -> list[int]:
    levels = _Reader(data, _offset(data, place) + 12).places()  # past a width, a height and a depth
    tiles = _Reader(data, _offset(data, levels[0]) + 8).places()  # only the first level has any
    return [place, *levels, *tiles]


def _offset(data: bytearray, place: int) -> int:
    return _Reader(data, place).number("Q")


def _text(text: bytes) -> bytes:
    return struct.pack(">I", len(text) + 1) + text + b"\0" if text else bytes(4)


class _Reader:
    def __init__(self, data: bytes | bytearray, at: int) -> None:
        self._data, self.at = data, at

    def number(self, code: str) -> int:
        (value,) = struct.unpack_from(f">{code}", self._data, self.at)
        self.at += struct.calcsize(code)
        return int(value)

    def sized(self) -> bytes:
        size = self.number("I")
        self.at += size
        return bytes(self._data[self.at - size : self.at])

    def text(self) -> bytes:
        return self.sized()[:-1]

    def property(self) -> Property:
        return self.number("I"), self.sized()

    def properties(self) -> list[Property]:
        return list(iter(self.property, (_END, b"")))

    def places(self) -> list[int]:
        """Of the offsets in a list that ends with 0."""
        start = self.at
        while self.number("Q"):
            pass
        return list(range(start, self.at - _OFFSET_BYTES, _OFFSET_BYTES))

    def effect(self) -> Effect:
        return Effect(self.text(), self.text(), self.text(), self.text(), self.properties(), self.number("Q"))
