"""8-bit colours as one 32-bit word each, so that one operation serves all three channels."""

import numpy as np

WORD = np.dtype("<u4")  # red, green, blue, and a byte that may hold anything
SHARE_STEPS = 256

_RED_AND_BLUE, _GREEN, _HALVES = 0xFF00FF, 0x00FF00, 0x808080


def packed(pixels: np.ndarray, step: int = 1) -> np.ndarray:
    """Of contiguous N×3 or N×4 pixels, or of every so many."""
    colours = np.empty(len(pixels[::step]), WORD)
    colours[:-1] = _words(pixels)[::step][: len(colours) - 1]
    colours[-1] = int.from_bytes(pixels[::step][-1, :3].tobytes(), "little")
    return colours


def unpack(colours: np.ndarray, pixels: np.ndarray) -> None:
    """Spoils alpha. The words go in from first to last, so each covers the spare byte of the one before."""
    _words(pixels)[...] = colours[:-1]
    pixels[-1, :3] = colours[-1:].view(np.uint8)[:3]


def _words(pixels: np.ndarray) -> np.ndarray:
    """Four bytes from the start of each pixel but the last. With three channels, the words overlap."""
    return np.ndarray(len(pixels) - 1, WORD, pixels, strides=pixels.strides[:1])


def blended(starts: np.ndarray, ends: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """So many of `SHARE_STEPS` from the starts toward the ends. It overwrites both."""
    green = _blended_lanes(starts & _GREEN, ends & _GREEN, steps, _GREEN)
    starts &= _RED_AND_BLUE
    ends &= _RED_AND_BLUE
    green |= _blended_lanes(starts, ends, steps, _RED_AND_BLUE)
    return green


def _blended_lanes(starts: np.ndarray, ends: np.ndarray, steps: np.ndarray, lanes: int) -> np.ndarray:
    """Blends the bytes in `lanes` at once, in place. The empty byte above each holds its product."""
    ends -= starts  # may wrap around, which the sum below undoes
    ends *= steps
    starts <<= 8
    starts += ends
    starts += lanes & _HALVES
    starts >>= 8
    starts &= lanes
    return starts
