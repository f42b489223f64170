"""PQ and HLG pictures (ITU-R BT.2100), which are corrected as linear floats."""

from dataclasses import replace

import numpy as np

from .picture import Picture, Pixels

PQ, HLG = TRANSFERS = (16, 18)
# The light of paper white, as a share of each curve's range (ITU-R BT.2408).
_WHITE = {PQ: 203 / 10_000, HLG: 0.265}
_M1, _M2, _C1, _C2, _C3 = 2610 / 16384, 2523 / 32, 3424 / 4096, 2413 / 128, 2392 / 128
_A, _B, _C = 0.17883277, 0.28466892, 0.55991073
# The methods take what lies above 1 for blown, so only this share of the picture is left there.
_HIGHLIGHTS = 0.01


def to_light(picture: Picture, transfer: int) -> None:
    """Turn whole numbers into floats, and record what `to_signal` needs."""
    stored = picture.pixels
    signal = np.linspace(0, 1, np.iinfo(stored.dtype).max + 1)
    light = _decode(signal, transfer) / _WHITE[transfer]
    brightest = np.quantile(stored[::4, ::4, :3].max(axis=2), 1 - _HIGHLIGHTS)
    headroom = max(float(light[int(brightest)]), 1)
    picture.pixels = (light / headroom).astype(np.float32)[stored]
    picture.pixels[..., 3:] = signal[stored[..., 3:]]
    picture.native["hdr"] = (transfer, headroom)


def to_signal(picture: Picture) -> Picture:
    """With 16-bit pixels in the curve that they came in, if they came in one of these."""
    if "hdr" not in picture.native or picture.pixels.dtype.kind != "f":
        return picture
    transfer, headroom = picture.native["hdr"]
    stored = np.empty(picture.pixels.shape, np.uint16)
    for row, target in zip(picture.pixels, stored, strict=True):
        signal = row.astype(np.float64)
        signal[:, :3] = _encode((signal[:, :3] * headroom * _WHITE[transfer]).clip(0, 1), transfer)
        target[:] = np.rint(signal.clip(0, 1) * 65535)
    return replace(picture, pixels=stored)


def with_white_at_one(picture: Picture) -> Pixels:
    """The pixels as other formats mean their floats."""
    if "hdr" not in picture.native:
        return picture.pixels
    return picture.pixels * np.array([picture.native["hdr"][1]] * 3 + [1] * picture.has_alpha, np.float32)


def _decode(signal: np.ndarray, transfer: int) -> np.ndarray:
    if transfer == HLG:
        return np.where(signal <= 0.5, signal**2 / 3, (np.exp((signal - _C) / _A) + _B) / 12)
    root = signal ** (1 / _M2)
    return (np.maximum(root - _C1, 0) / (_C2 - _C3 * root)) ** (1 / _M1)


def _encode(light: np.ndarray, transfer: int) -> np.ndarray:
    if transfer == HLG:
        return np.where(light <= 1 / 12, np.sqrt(3 * light), _A * np.log(np.maximum(12 * light, 1) - _B) + _C)
    root = light**_M1
    return ((_C1 + _C2 * root) / (1 + _C3 * root)) ** _M2
