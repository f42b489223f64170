"""The biases that can be offered on top of `auto`'s result, each named by where it leads."""

import numpy as np

from .surfaces import SHIFT_PER_BIAS, difference, shifted

# Counterclockwise from warmer, through magenta.
_DIRECTIONS = (
    *("warmer", "warmer-less-green", "less-green", "cooler-less-green"),
    *("cooler", "cooler-less-pink", "less-pink", "warmer-less-pink"),
)
_ANGLES = np.radians(np.arange(0, 360, 15))
_LENGTHS = 1.25 ** np.arange(8)  # in shortest steps
_MUCH = 1.9
_TRIAL = 4.0  # a shift by which to tell how readily the photo shows one
_SHORTEST = (2.0, 8.0)


def steps_from(shown: np.ndarray, visible: float) -> tuple[list[str], np.ndarray]:
    """Ids, and shifts (N, 2) that change the colours `shown` by at least the CIEDE2000 `visible`."""
    trials = np.array([shifted(shown, _TRIAL * axis) for axis in np.eye(2)])
    shortest = np.clip(visible * _TRIAL / difference(trials, shown).clip(1e-6), *_SHORTEST)
    ids, shifts = [], []
    for angle in _ANGLES:
        direction = _DIRECTIONS[round(angle / np.radians(45)) % len(_DIRECTIONS)]
        for length in _LENGTHS:
            is_much = length > _MUCH and direction in ("warmer", "cooler")
            ids.append(f"much-{direction}" if is_much else direction)
            shifts.append(length * shortest * (np.cos(angle), np.sin(angle)))
    return ids, np.array(shifts)


def bias_for(shift: np.ndarray) -> dict[str, float]:
    """In whole numbers, as sliders show them."""
    warmth, tint = np.rint(shift / SHIFT_PER_BIAS).tolist()
    return {name: value for name, value in (("warmth", warmth), ("tint", tint)) if value}
