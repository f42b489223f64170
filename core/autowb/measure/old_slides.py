"""Signs of a slide that has darkened or turned violet. Dusk shows them too, so they are only a hint."""

import numpy as np

# Values are encoded sRGB.
_EVERY = 3  # one cell in so many is enough
_PERCENTILES = (0.5, 5, 50, 99.5)  # black, the shadows, the middle and white
_WEAK_BLACK, _TINTED = 0.06, 0.02  # black's highest channel, and its distance from the lowest
_FLOOR = 0.05  # from black to the shadows, which pile up there
_DIM_WHITE, _DULL_WHITE = 0.72, 0.94
_VIOLET_LEAN = -0.06  # of green from the mean of red and blue, as no daylight leans
_MUCH_RED = 0.8  # against green; a blue light would have taken more
_MOSTLY, _ALL_OVER = 0.5, 0.85  # shares of the picture


def may_be_old_slide(picture: np.ndarray, visible: np.ndarray) -> bool:
    """For a (3, H, W) picture, of which the cells that are `visible` count."""
    values = picture[:, visible][:, ::_EVERY]
    black, shadows, middle, white = np.percentile(values, _PERCENTILES, axis=1)
    if black.max() < _WEAK_BLACK or np.ptp(black) < _TINTED or middle[0] > middle[1]:
        return False
    if white.max() < _DIM_WHITE and (shadows - black).mean() < _FLOOR:
        return True
    red, green, blue = values
    is_violet = (2 * green - red - blue < _VIOLET_LEAN * blue) & (blue > red)
    keeps_red = np.mean(red > _MUCH_RED * green) > _MOSTLY
    return bool(white.max() < _DULL_WHITE and is_violet.mean() > _ALL_OVER and keeps_red)
