"""The biases that can be offered on top of `auto`'s result, each named by where it leads."""

import numpy as np

from .surfaces import SHIFT_PER_BIAS, difference, shifted

# Counterclockwise from warmer, through magenta.
_DIRECTIONS = (
    *("warmer", "warmer-less-green", "less-green", "cooler-less-green"),
    *("cooler", "cooler-less-pink", "less-pink", "warmer-less-pink"),
)
_SPOKES = 24
_LENGTHS = 1.25 ** np.arange(8)  # in shortest steps
_MUCH = 1.9
_TRIAL = 4.0  # a shift by which to tell how readily the photo shows one
_SHORTEST = (2.0, 12.0)


def shortest_steps(shown: np.ndarray, visible: float) -> np.ndarray:
    """The shifts of warmth and of tint that change the colours `shown` by the CIEDE2000 `visible`."""
    trials = np.array([shifted(shown, _TRIAL * axis) for axis in np.eye(2)])
    return np.clip(visible * _TRIAL / difference(trials, shown).clip(1e-6), *_SHORTEST)


def steps_from(shortest: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Ids (N,) and shifts (N, 2)."""
    ids, shifts = [], []
    for turn in np.arange(_SPOKES) / _SPOKES:
        direction = _DIRECTIONS[round(turn * len(_DIRECTIONS)) % len(_DIRECTIONS)]
        has_much = direction in ("warmer", "cooler")
        ids += [f"much-{direction}" if has_much and length > _MUCH else direction for length in _LENGTHS]
        shifts.append(np.outer(_LENGTHS, shortest * (np.cos(2 * np.pi * turn), np.sin(2 * np.pi * turn))))
    return np.array(ids), np.vstack(shifts)


def bias_for(shift: np.ndarray) -> dict[str, float]:
    """In whole numbers, as sliders show them."""
    warmth, tint = np.rint(shift / SHIFT_PER_BIAS).tolist()
    return {name: value for name, value in (("warmth", warmth), ("tint", tint)) if value}
