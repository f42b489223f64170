"""Keeps blown highlights from taking on a colour.

A clipped channel was brighter than it says, so lowering it is a guess that turns white pink or
cyan. Near clipping, a channel is therefore lifted back toward a ceiling, and never past what it was.
Values here are encoded, with white at 1, and planar unless said otherwise.
"""

import numpy as np

KNEE = 0.75  # linear light; where the fade begins


def nearness(values: np.ndarray, knee: float) -> np.ndarray:
    """0 at the knee, rising smoothly to 1 at clipping."""
    t = values - knee
    t /= 1 - knee
    t.clip(0, 1, out=t)
    rest = t * -2
    rest += 3
    t *= t
    t *= rest
    return t


def taken(planes: np.ndarray, places: np.ndarray) -> np.ndarray:
    """`planes[:, places]`, which NumPy does far sooner a plane at a time."""
    result = np.empty((len(planes), len(places)), planes.dtype)
    for plane, out in zip(planes, result, strict=True):
        plane.take(places, out=out, mode="wrap")
    return result


def at_risk(old: np.ndarray, new: np.ndarray, knee: float, keep_hue: bool) -> np.ndarray:
    """The places of the pixels that `protect` may change. Any rising encoding of the values will do."""
    bright = old > knee
    lowered = new < old
    lowered &= bright
    if keep_hue:  # red is lifted no further than green
        lowered[0] &= new[0] < new[1]
    return np.flatnonzero(lowered.any(axis=0) | bright.all(axis=0))


def protect(old: np.ndarray, new: np.ndarray, knee: float, keep_hue: bool = False) -> np.ndarray:
    """The corrected values `new`, with the highlights of `old` kept.

    The ceiling is the pixel's brightest corrected channel, or white where all three were clipped.
    That turns skin purple where blue alone was clipped, and a sky gray. With `keep_hue` it holds only
    for green, and red and blue get ceilings of their own.
    """
    weights = nearness(old, knee)
    whiteness = weights.min(axis=0)
    ceiling = np.maximum(new.max(axis=0), whiteness)
    lifted = _lifted_in_turn(old, new, weights, ceiling) if keep_hue else _lifted(old, new, weights, ceiling)
    white = np.flatnonzero(whiteness > 0)
    if white.size:
        overshoot = new.take(white, axis=1) - np.maximum(old.take(white, axis=1), 1)  # floats pass 1
        lifted[:, white] -= whiteness.take(white) * overshoot.clip(0)
    return lifted


def _lifted(old: np.ndarray, new: np.ndarray, weights: np.ndarray, ceiling: np.ndarray) -> np.ndarray:
    lift = np.minimum(old, ceiling)
    lift -= new
    lift.clip(0, np.inf, out=lift)  # several times as fast as `maximum` with a number
    lift *= weights
    lift += new
    return lift


def _lifted_in_turn(old: np.ndarray, new: np.ndarray, weights: np.ndarray, ceiling: np.ndarray) -> np.ndarray:
    green = _lifted(old[1], new[1], weights[1], ceiling)
    red = _lifted(old[0], new[0], weights[0], green)  # any further would leave orange patches on skin
    # In skin, sand and sky alike, green lies about halfway between red and blue.
    blue = _lifted(old[2], new[2], weights[2], 2 * green - np.minimum(red, 1))
    return np.stack([red, green, blue])


class IntegerProtection:
    """`protect`, without `keep_hue`, for interleaved integer pixels. It works only on the values it lifts."""

    def __init__(self, knee: float, white: int, channels: int, group: int) -> None:
        dtype = np.min_scalar_type(white)
        self._knee_code = int(knee * white)
        self._weights = nearness(np.arange(white + 1) / white, knee).astype(np.float32)
        self._whiteness = np.rint(self._weights * white).astype(dtype)
        only_red = np.array([white, 0, 0, 0][:channels], dtype)
        self._reds_of_a_group = np.tile(only_red, group)

    def __call__(self, old: np.ndarray, new: np.ndarray) -> None:
        """Both are whole groups of pixels. Alpha is equal in the two, so it is never lowered."""
        old, new = (each.reshape(-1, len(self._reds_of_a_group)) for each in (old, new))
        lowered = new < old
        lowered &= old > self._knee_code
        groups = np.flatnonzero(lowered.any(axis=1))
        if groups.size:
            was, now, lowered = (each.take(groups, axis=0) for each in (old, new, lowered))
            self._lift(was.ravel(), now.ravel(), lowered.ravel())
            new[groups] = now

    def _lift(self, old: np.ndarray, new: np.ndarray, lowered: np.ndarray) -> None:
        darkest_old = self._over_each_pixel(np.minimum, old)
        brightest_new = self._over_each_pixel(np.maximum, new)
        has_room = (new < brightest_new) | (darkest_old > self._knee_code)
        at = np.flatnonzero(lowered & has_room)
        was, now = old.take(at), new.take(at)
        ceiling = np.maximum(brightest_new.take(at), self._whiteness.take(darkest_old.take(at)))
        lift = self._weights.take(was) * (np.minimum(was, ceiling) - now)
        new[at] = now + (lift + 0.5).astype(new.dtype)

    def _over_each_pixel(self, choose: np.ufunc, flat: np.ndarray) -> np.ndarray:
        """Each pixel's extreme, in all its three places. Shifted whole arrays beat strided ones tenfold."""
        padded = np.empty(len(flat) + 2, flat.dtype)
        padded[:2] = 0
        at_red, at_green, at_blue = padded[2:], padded[1:-1], padded[:-2]  # one array, seen at three offsets
        # The extreme of three values in a row is a pixel's only where the first is a red: blank the rest.
        choose(choose(flat[:-2], flat[1:-1]), flat[2:], out=at_red[:-2])
        groups = at_red.reshape(-1, len(self._reds_of_a_group))
        groups &= self._reds_of_a_group
        return at_red | at_green | at_blue
