"""How far a photo's correction is drawn toward its group's.

The light differs from photo to photo even within a group. So each photo keeps the share of its own answer
that the real differences make up of all that is seen, as in James and Stein's estimator (1961).
"""

from collections.abc import Sequence

import numpy as np

from ..capture import Capture
from . import fitted

# The standard deviation of the cast among photos that were taken so many minutes apart, and what each stop
# of deviation in their light value adds. From what photographers changed in 1,528 photos of 110 days.
_MINUTES, _MIREDS = (0, 1, 3, 10, 35, 120), (6.3, 9.2, 11.2, 11.4, 15.6, 18.5)
_MIREDS_PER_STOP = 19
_UNKNOWN_MINUTES = 10
_WARMTH_PER_MIRED = 0.008
_NEGLIGIBLE = 1 / 3  # below this share little is lost, and an even series is worth more
_LEAST_IF_AUTOMATIC = 0.5  # the camera may have chosen anew for each frame


def own_share(warmth: float, captures: Sequence[Capture]) -> float:
    """From 0, where all get one correction, to 1. `warmth` is the group's cast."""
    times = [each.time for each in captures if each.time is not None]
    # Two of evenly spread times lie about one standard deviation apart.
    minutes = np.std(times) / 60 if times else _UNKNOWN_MINUTES
    stops = np.std([each.light_value for each in captures if each.light_value is not None] or [0])
    real = _WARMTH_PER_MIRED * np.hypot(np.interp(minutes, _MINUTES, _MIREDS), _MIREDS_PER_STOP * stops)
    noise = fitted.SCATTER[0] * (1 + fitted.SCATTER_GROWTH * abs(warmth))
    share = float(real**2 / (real**2 + noise**2))
    if captures[0].is_automatic is not False:
        return max(share, _LEAST_IF_AUTOMATIC)
    return share if share >= _NEGLIGIBLE else 0.0
