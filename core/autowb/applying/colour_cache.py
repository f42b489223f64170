"""Remembers what a slow kernel made of each 8-bit colour. A photo has far fewer colours than pixels."""

import numpy as np

from .lookup_tables import GROUP, Kernel

_PACKED = np.dtype("<u4")  # red, green, blue, and a byte for alpha or the tag
_COLOUR_BITS, _COLOUR_MASK = 24, 0xFFFFFF
# Colours that differ by a multiple of this share a slot. Its red and green bytes are near golden
# sections of 256, which keeps such colours far apart, so that few photos hold both.
_SLOTS = 0x08_9E_4B
_FIRST_TAG = 1 << _COLOUR_BITS  # a tag of 0 marks an empty slot
_MOST_AT_ONCE = 1 << 14  # new colours; it bounds the kernel's scratch arrays
_RED_AND_BLUE, _GREEN, _HALVES = 0xFF00FF, 0x00FF00, 0x808080
_SHARE_BITS = 8


Address = tuple[np.ndarray, ...]  # what a cache looks pixels up by; the same for all caches of one class


class ColourCache:
    """A kernel for three channels, as one that gives the same bytes for three or four.

    A slot holds a result and the tag of its colour in one word, so threads can share the slots.
    """

    size = _SLOTS

    def __init__(self, kernel: Kernel) -> None:
        self._kernel, self._slots = kernel, np.zeros(self.size, _PACKED)

    def __call__(self, source: np.ndarray, target: np.ndarray) -> None:
        _unpack(self.results(self.address(source)), target)
        target[:, 3:] = source[:, 3:]

    def address(self, pixels: np.ndarray) -> Address:
        """Each pixel's packed colour, its slot, and the tag that tells it from the slot's other colours."""
        colours = _packed(pixels)
        tags = colours // _SLOTS
        places = (colours - tags * _SLOTS).astype(np.intp)
        tags <<= _COLOUR_BITS
        tags += _FIRST_TAG
        return colours, places, tags

    def results(self, address: Address, needed: np.ndarray | None = None) -> np.ndarray:
        """The packed results. Those that are not `needed` may be anything."""
        colours, places, tags = address
        results = self._slots.take(places, mode="wrap")
        results ^= tags  # leaves the result alone where the tag is the right one
        unknown = _places_of(results > _COLOUR_MASK, needed)
        for start in range(0, len(unknown), _MOST_AT_ONCE):
            some = unknown[start : start + _MOST_AT_ONCE]
            results[some] = fresh = _worked_out(self._kernel, colours.take(some))
            self._slots[places.take(some)] = fresh | tags.take(some)
        return results


class FullColourCache(ColourCache):
    """With a slot for every colour: 64 MiB, for half as many calls of the kernel."""

    size = 1 << _COLOUR_BITS

    def address(self, pixels: np.ndarray) -> Address:
        return (_packed(pixels, np.dtype(np.intp)),)

    def results(self, address: Address, needed: np.ndarray | None = None) -> np.ndarray:
        (colours,) = address
        results = self._slots.take(colours, mode="wrap")
        if (unknown := _places_of(results == 0, needed)).size:
            new = colours.take(unknown)
            self._slots[new] = results[unknown] = _worked_out(self._kernel, new.astype(_PACKED)) | _FIRST_TAG
        return results


def _places_of(is_unknown: np.ndarray, needed: np.ndarray | None) -> np.ndarray:
    return np.flatnonzero(is_unknown if needed is None else is_unknown & needed)


def blended(first: ColourCache, second: ColourCache, shares: np.ndarray, source: np.ndarray) -> np.ndarray:
    """What two caches make of (N, channels) pixels, mixed by the second's `shares`, which it overwrites."""
    shares *= 1 << _SHARE_BITS
    shares += 0.5
    steps = shares.astype(np.int16).view(np.uint16)
    address = first.address(source)
    starts = first.results(address, needed=steps < 1 << _SHARE_BITS)
    ends = second.results(address, needed=steps > 0)
    del address  # the largest of the scratch arrays
    green = _blended_lanes(starts & _GREEN, ends & _GREEN, steps, _GREEN)
    starts &= _RED_AND_BLUE
    ends &= _RED_AND_BLUE
    green |= _blended_lanes(starts, ends, steps, _RED_AND_BLUE)
    target = np.empty_like(source)
    _unpack(green, target)
    target[:, 3:] = source[:, 3:]
    return target


def _blended_lanes(starts: np.ndarray, ends: np.ndarray, steps: np.ndarray, lanes: int) -> np.ndarray:
    """Blends the bytes in `lanes` at once, in place. The empty byte above each holds its product."""
    ends -= starts  # may wrap around, which the sum below undoes
    ends *= steps
    starts <<= _SHARE_BITS
    starts += ends
    starts += lanes & _HALVES
    starts >>= _SHARE_BITS
    starts &= lanes
    return starts


def _worked_out(kernel: Kernel, colours: np.ndarray) -> np.ndarray:
    count = len(colours)
    source, target = np.zeros((2, count + -count % GROUP, 3), np.uint8)
    _unpack(colours, source[:count])
    kernel(source, target)
    return _packed(target[:count])


def _words(pixels: np.ndarray) -> np.ndarray:
    """Four bytes from the start of each pixel but the last. With three channels, the words overlap."""
    return np.ndarray(len(pixels) - 1, _PACKED, pixels, strides=pixels.strides[:1])


def _packed(pixels: np.ndarray, dtype: np.dtype = _PACKED) -> np.ndarray:
    colours = np.empty(len(pixels), dtype)
    colours[:-1] = _words(pixels)
    colours[-1] = int.from_bytes(pixels[-1, :3].tobytes(), "little")
    colours &= _COLOUR_MASK
    return colours


def _unpack(colours: np.ndarray, pixels: np.ndarray) -> None:
    """The words go in from first to last, so each covers the spare byte of the one before."""
    _words(pixels)[...] = colours[:-1]
    pixels[-1, :3] = colours[-1:].view(np.uint8)[:3]
