"""The curves of PQ and HLG (ITU-R BT.2100), between a signal and light, both from 0 to 1."""

import numpy as np

PQ, HLG = TRANSFERS = (16, 18)
# The light of paper white, as a share of each curve's range (ITU-R BT.2408).
_WHITE = {PQ: 203 / 10_000, HLG: 0.265}
_M1, _M2, _C1, _C2, _C3 = 2610 / 16384, 2523 / 32, 3424 / 4096, 2413 / 128, 2392 / 128
_A, _B, _C = 0.17883277, 0.28466892, 0.55991073
# The methods take what lies above 1 for blown, so only this share of the picture is left there.
_HIGHLIGHTS = 0.01


def light_table(stored: np.ndarray, transfer: int) -> tuple[np.ndarray, float]:
    """The light of each whole number, and how many times paper white a light of 1 is in this picture."""
    light = _decode(np.linspace(0, 1, np.iinfo(stored.dtype).max + 1), transfer) / _WHITE[transfer]
    brightest = np.quantile(stored[::4, ::4, :3].max(axis=2), 1 - _HIGHLIGHTS)
    headroom = max(float(light[int(brightest)]), 1)
    return (light / headroom).astype(np.float32), headroom


def signal_of(light: np.ndarray, transfer: int, headroom: float) -> np.ndarray:
    return _encode((light * headroom * _WHITE[transfer]).clip(0, 1), transfer)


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
