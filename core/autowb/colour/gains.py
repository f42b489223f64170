"""Keeps channel gains usable when a channel is empty."""

import numpy as np

ANY_GAIN = 1e4  # stands in for the infinite gain that an empty channel asks for


def proper_gains(gains: np.ndarray) -> np.ndarray:
    """Finite and positive, whatever a division by an empty channel made of them."""
    return np.nan_to_num(np.asarray(gains, float), nan=1.0).clip(1 / ANY_GAIN, ANY_GAIN)
