"""Keeps blown highlights from taking on a colour.

A clipped channel was brighter than it says, so lowering it is a guess that turns white pink or
cyan. Near clipping, a channel is therefore lifted back, but only as far as the pixel's brightest
corrected channel, or to white where all three were clipped. Lifting it further would leave orange
patches on lamp-lit skin.
"""

import numpy as np

KNEE = 0.75  # linear light; where the fade begins


def nearness(values: np.ndarray, knee: float) -> np.ndarray:
    """0 at the knee, rising smoothly to 1 at clipping."""
    t = ((values - knee) / (1 - knee)).clip(0, 1)
    return t * t * (3 - 2 * t)


def protect(old: np.ndarray, new: np.ndarray, knee: float) -> np.ndarray:
    """The corrected planar values `new`, with the highlights of `old` kept."""
    weights = nearness(old, knee)
    whiteness = weights.min(axis=0)
    goal = np.minimum(old, np.maximum(new.max(axis=0), whiteness))
    overshoot = np.maximum(new - np.maximum(old, 1), 0)  # floats are not clipped at 1
    return new + weights * np.maximum(goal - new, 0) - whiteness * overshoot


class WholeNumberProtection:
    """`protect` for interleaved integer pixels. It does arithmetic only on the values that it lifts."""

    def __init__(self, knee: float, white: int, channels: int, group: int) -> None:
        dtype = np.min_scalar_type(white)
        self.threshold = int(knee * white)
        self.weights = nearness(np.arange(white + 1) / white, knee).astype(np.float32)
        self.whites = np.rint(self.weights * white).astype(dtype)
        self.reds = np.tile(np.array([white, 0, 0, 0][:channels], dtype), group)

    def __call__(self, old: np.ndarray, new: np.ndarray) -> None:
        """Both are whole groups of pixels. Alpha is equal in the two, so it is never picked."""
        old, new = old.reshape(-1, len(self.reds)), new.reshape(-1, len(self.reds))
        lowered = new < old
        lowered &= old > self.threshold
        bright = np.flatnonzero(lowered.any(axis=1))
        if bright.size:
            lifted = new.take(bright, axis=0)
            self._lift(old.take(bright, axis=0).ravel(), lifted.ravel(), lowered.take(bright, axis=0).ravel())
            new[bright] = lifted

    def _lift(self, old: np.ndarray, new: np.ndarray, lowered: np.ndarray) -> None:
        darkest, brightest = self._over_each_pixel(np.minimum, old), self._over_each_pixel(np.maximum, new)
        lowered &= (new < brightest) | (darkest > self.threshold)
        at = np.flatnonzero(lowered)
        was, now = old.take(at), new.take(at)
        lift = np.minimum(was, np.maximum(brightest.take(at), self.whites.take(darkest.take(at)))) - now
        new[at] = now + (self.weights.take(was) * lift + 0.5).astype(new.dtype)

    def _over_each_pixel(self, choose: np.ufunc, flat: np.ndarray) -> np.ndarray:
        """Each pixel's extreme, in all its three places. Shifted whole arrays beat strided ones tenfold."""
        padded = np.empty(len(flat) + 2, flat.dtype)
        choose(choose(flat[:-2], flat[1:-1]), flat[2:], out=padded[2:-2])
        padded[:2] = 0
        groups = padded[2:].reshape(-1, len(self.reds))
        groups &= self.reds
        return padded[2:] | padded[1:-1] | padded[:-2]
