"""Which shift `auto`'s result may still need, as weighted points.

The prior lies around the network's best guess, and is as wide as the error that the network expects.
Most photos hold something gray or white, so the shifts that make a bright surface gray are likelier still.
"""

import numpy as np

from .surfaces import Surfaces, casts

# Not fitted. `python -m tools.accuracy.alternatives` measures the result.
_LEAST_SPREAD, _SPREAD_PER_ERROR = np.array([2.0, 1.2]), np.array([0.9, 0.45])
_DEGREES_OF_FREEDOM = 4  # of Student's t
_NOTHING_GRAY = 0.08  # the share of nearly gray light at which the prior counts as much as the surfaces
_REACH, _STEPS = 3, 9  # of the prior's own points, in spreads and along each axis


def needed_shifts(
    surfaces: Surfaces, shown: np.ndarray, guess: np.ndarray, error: float
) -> tuple[np.ndarray, np.ndarray]:
    """Shifts (N, 2) from the colours `shown`, and their chances. `guess` is the best guess's own shift."""
    spread = _LEAST_SPREAD + _SPREAD_PER_ERROR * error
    steps = np.linspace(-_REACH, _REACH, _STEPS)
    lattice = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    making_gray = -casts(shown)
    by_prior = _prior(lattice)
    by_surface = surfaces.weights * _prior((making_gray - guess) / spread)
    weights = np.append(by_surface, _NOTHING_GRAY * by_prior / by_prior.sum())
    return np.vstack([making_gray, guess + spread * lattice]), weights / weights.sum()


def _prior(offsets: np.ndarray) -> np.ndarray:
    return (1 + np.square(offsets).sum(axis=1) / _DEGREES_OF_FREEDOM) ** -(_DEGREES_OF_FREEDOM / 2 + 1)
