"""The curves of PQ and HLG (ITU-R BT.2100), between a signal and light, both from 0 to 1."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .pixels import full_scale, to_stored

PQ, HLG = TRANSFERS = (16, 18)
# The light of paper white, as a share of each curve's range (ITU-R BT.2408).
_WHITE = {PQ: 203 / 10_000, HLG: 0.265}
_M1, _M2, _C1, _C2, _C3 = 2610 / 16384, 2523 / 32, 3424 / 4096, 2413 / 128, 2392 / 128
_A, _B, _C = 0.17883277, 0.28466892, 0.55991073
# The methods take what lies above 1 for blown, so only this share of the picture is left there.
_HIGHLIGHTS = 0.01
_FINEST = np.dtype(np.uint16)  # These curves show no steps from 12 bits on.


@dataclass(frozen=True)
class HdrCoding:
    """Between one picture's stored pixels and linear floats, in which 1 is `headroom` times paper white."""

    transfer: int
    dtype: np.dtype
    headroom: float

    @classmethod
    def fitting(cls, stored: np.ndarray, transfer: int) -> "HdrCoding":
        light = cls(transfer, stored.dtype, 1).to_light(stored[::4, ::4, :3])
        return cls(transfer, stored.dtype, max(float(np.quantile(light.max(axis=2), 1 - _HIGHLIGHTS)), 1))

    def to_light(self, stored: np.ndarray) -> np.ndarray:
        codes = (
            to_stored(np.nan_to_num(stored.astype(np.float32)), _FINEST)
            if stored.dtype.kind == "f"
            else stored
        )
        light = _light_table(self.transfer, self.headroom, full_scale(codes.dtype))[codes]
        light[..., 3:] = stored[..., 3:] / full_scale(stored.dtype)
        return light

    def to_signal(self, light: np.ndarray) -> np.ndarray:
        stored = np.empty(light.shape, self.dtype)
        for row, target in zip(light, stored, strict=True):
            signal = row.astype(np.float64)
            signal[:, :3] = _encode(
                (signal[:, :3] * self.headroom * _WHITE[self.transfer]).clip(0, 1), self.transfer
            )
            target[:] = to_stored(signal, self.dtype)
        return stored


@lru_cache(maxsize=2)
def _light_table(transfer: int, headroom: float, white: int) -> np.ndarray:
    return (_decode(np.linspace(0, 1, white + 1), transfer) / _WHITE[transfer] / headroom).astype(np.float32)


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
