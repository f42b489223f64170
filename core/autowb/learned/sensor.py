"""White balance as a camera does it: gains on its sensor's channels, which overlap more than sRGB's."""

import numpy as np

# A typical camera's. Each row sums to 1, so that gray is gray on both sides.
SENSOR_TO_SRGB = np.array([[1.65, -0.63, -0.02], [-0.2, 1.58, -0.38], [0.02, -0.58, 1.56]])
_SRGB_TO_SENSOR = np.linalg.inv(SENSOR_TO_SRGB)
_EMPTIEST = 0.01  # the least that a channel is taken to hold, as a share of the fullest


def with_gains(gains: np.ndarray) -> np.ndarray:
    """The sRGB matrix that stands for three gains on the sensor."""
    return SENSOR_TO_SRGB * gains @ _SRGB_TO_SENSOR


def making_gray(colour: np.ndarray) -> np.ndarray:
    """The sRGB matrix of the white balance that makes `colour` gray."""
    sensed = _SRGB_TO_SENSOR @ colour
    sensed = sensed.clip(_EMPTIEST * np.abs(sensed).max())
    return with_gains(sensed.mean() / sensed)
