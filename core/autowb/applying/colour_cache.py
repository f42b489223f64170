"""Remembers what a slow kernel made of each 8-bit colour. A photo has far fewer colours than pixels."""

import numpy as np

from .lookup_tables import GROUP, Kernel

_PACKED = np.dtype("<u4")  # red, green, blue, and a byte for alpha or the tag
_COLOUR_BITS, _COLOUR_MASK = 24, 0xFFFFFF
# Colours that differ by a multiple of this share a slot. Its red and green bytes are near golden
# sections of 256, which keeps such colours far apart, so that few photos hold both.
_SLOTS = 0x08_9E_4B
_FIRST_TAG = 1 << _COLOUR_BITS  # a tag of 0 marks an empty slot
_MOST_AT_ONCE = 1 << 15  # new colours; it bounds the kernel's scratch arrays


def remembering(kernel: Kernel) -> Kernel:
    """`kernel`, for three channels, as one that gives the same bytes for three or four.

    A slot holds a result and the tag of its colour in one word, so threads can share the slots.
    """
    slots = np.zeros(_SLOTS, _PACKED)

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        colours = _packed(source)
        tags = colours // _SLOTS
        places = (colours - tags * _SLOTS).astype(np.intp)
        tags <<= _COLOUR_BITS
        tags += _FIRST_TAG
        results = slots.take(places, mode="wrap")
        results ^= tags  # leaves the result alone where the tag is the right one
        unknown = np.flatnonzero(results > _COLOUR_MASK)
        for start in range(0, len(unknown), _MOST_AT_ONCE):
            some = unknown[start : start + _MOST_AT_ONCE]
            results[some] = fresh = _worked_out(kernel, colours.take(some))
            slots[places.take(some)] = fresh | tags.take(some)
        _unpack(results, target)
        target[:, 3:] = source[:, 3:]

    return correct


def remembering_all(kernel: Kernel) -> Kernel:
    """Like `remembering`, with a slot for every colour: 64 MiB, for half as many calls of `kernel`."""
    slots = np.zeros(1 << _COLOUR_BITS, _PACKED)

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        colours = _packed(source, np.dtype(np.intp))
        results = slots.take(colours, mode="wrap")
        if (unknown := np.flatnonzero(results == 0)).size:
            new = colours.take(unknown)
            slots[new] = results[unknown] = _worked_out(kernel, new.astype(_PACKED)) | _FIRST_TAG
        _unpack(results, target)
        target[:, 3:] = source[:, 3:]

    return correct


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
